package numbering

import (
	"bytes"
	"unique"
)

const inlineDigits = 23

// Digits is the content of a number: IA5 characters, or the octets of a binary
// number. Like a string it is immutable and compares with ==, but a number of
// any legal length is made without allocating.
type Digits struct {
	long   unique.Handle[string] // in use only beyond inlineDigits
	inline [inlineDigits]byte
	length uint8
}

// DigitsOf copies text as it stands. [Parse] reads numbers as people write them.
func DigitsOf[T string | []byte](text T) Digits {
	var d Digits
	if len(text) > inlineDigits {
		d.long, d.length = unique.Make(string(text)), inlineDigits+1
	} else {
		d.length = uint8(copy(d.inline[:], text))
	}
	return d
}

func (d *Digits) bytes() []byte {
	if d.length > inlineDigits {
		return []byte(d.long.Value())
	}
	return d.inline[:d.length]
}

// Len returns the number of digits.
func (d Digits) Len() int {
	if d.length > inlineDigits {
		return len(d.long.Value())
	}
	return int(d.length)
}

// String returns the digits as they stand, unescaped.
func (d Digits) String() string { return string(d.bytes()) }

// Append appends the digits to b.
func (d Digits) Append(b []byte) []byte { return append(b, d.bytes()...) }

// Concat returns d followed by tail.
func (d Digits) Concat(tail Digits) Digits {
	if d.length+tail.length > inlineDigits {
		return DigitsOf(d.String() + tail.String())
	}
	d.length += uint8(copy(d.inline[d.length:], tail.inline[:tail.length]))
	return d
}

// HasPrefix reports whether d starts with prefix.
func (d Digits) HasPrefix(prefix Digits) bool { return bytes.HasPrefix(d.bytes(), prefix.bytes()) }

// Drop returns d without its first n digits.
func (d Digits) Drop(n int) Digits {
	b := d.bytes()
	return DigitsOf(b[min(max(n, 0), len(b)):])
}

// First returns the first n digits, or all of them if there are fewer.
func (d Digits) First(n int) Digits {
	b := d.bytes()
	return DigitsOf(b[:min(max(n, 0), len(b))])
}

// Last returns the last n digits, or all of them if there are fewer.
func (d Digits) Last(n int) Digits { return d.Drop(d.Len() - n) }

// IsDecimal reports whether every digit is one of 0 to 9.
func (d Digits) IsDecimal() bool {
	for _, c := range d.bytes() {
		if c < '0' || c > '9' {
			return false
		}
	}
	return true
}

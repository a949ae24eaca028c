package numbering

import (
	"strings"
	"unique"
)

// dialable holds the characters of numbers, prefixes and service codes (11571 7.3.2, note 3).
// There are 16, so each packs into half an octet.
const dialable = "0123456789*#ABCD"

const lengthMask = 0xf

// Digits is the content of a number: IA5 characters, or the octets of a binary
// number. Like a string it is immutable and compares with ==. Up to [MaxDigits]
// dialable characters fit one machine word, so handling them never allocates.
type Digits struct {
	packed uint64                // from the top down, a half-octet each; the lowest holds their count
	other  unique.Handle[string] // what does not pack
}

// halves gives the half-octet of each dialable character, plus 1.
var halves = func() (table [256]uint8) {
	for i := range len(dialable) {
		table[dialable[i]] = uint8(i) + 1
	}
	return table
}()

// DigitsOf copies text as it stands. [Parse] reads numbers as people write them.
func DigitsOf[T string | []byte](text T) Digits {
	var packed uint64
	for i := range len(text) {
		half := halves[text[i]]
		if half == 0 || i == MaxDigits {
			return Digits{other: unique.Make(string(text))}
		}
		packed = packed<<4 | uint64(half-1)
	}
	return Digits{packed: packed<<(64-4*uint(len(text))) | uint64(len(text))}
}

func (d Digits) isPacked() bool { return d.other == unique.Handle[string]{} }

// Len returns the number of digits.
func (d Digits) Len() int {
	if d.isPacked() {
		return int(d.packed & lengthMask)
	}
	return len(d.other.Value())
}

// String returns the digits as they stand, unescaped.
func (d Digits) String() string {
	if !d.isPacked() {
		return d.other.Value()
	}
	var room [MaxDigits]byte
	return string(d.Append(room[:0]))
}

// Append appends the digits to b.
func (d Digits) Append(b []byte) []byte {
	if !d.isPacked() {
		return append(b, d.other.Value()...)
	}
	for rest, n := d.packed, d.packed&lengthMask; n > 0; rest, n = rest<<4, n-1 {
		b = append(b, dialable[rest>>60])
	}
	return b
}

// Concat returns d followed by tail.
func (d Digits) Concat(tail Digits) Digits {
	if n, more := d.packed&lengthMask, tail.packed&lengthMask; d.isPacked() && tail.isPacked() && n+more <= MaxDigits {
		return Digits{packed: d.packed + (tail.packed-more)>>(4*n) + more}
	}
	return DigitsOf(d.String() + tail.String())
}

// HasPrefix reports whether d starts with prefix.
func (d Digits) HasPrefix(prefix Digits) bool {
	if n := prefix.packed & lengthMask; d.isPacked() && prefix.isPacked() {
		return n <= d.packed&lengthMask && (d.packed^prefix.packed)>>(64-4*n) == 0
	}
	return strings.HasPrefix(d.String(), prefix.String())
}

// Drop returns d without its first n digits.
func (d Digits) Drop(n int) Digits {
	length := d.Len()
	if n = min(max(n, 0), length); d.isPacked() {
		return Digits{packed: d.packed&^lengthMask<<(4*uint(n)) | uint64(length-n)}
	}
	return DigitsOf(d.other.Value()[n:])
}

// First returns the first n digits, or all of them if there are fewer.
func (d Digits) First(n int) Digits {
	if n = min(max(n, 0), d.Len()); d.isPacked() {
		return Digits{packed: d.packed&^(^uint64(0)>>(4*uint(n))) | uint64(n)}
	}
	return DigitsOf(d.other.Value()[:n])
}

// Last returns the last n digits, or all of them if there are fewer.
func (d Digits) Last(n int) Digits { return d.Drop(d.Len() - n) }

// IsDecimal reports whether every digit is one of 0 to 9.
func (d Digits) IsDecimal() bool {
	if !d.isPacked() {
		return strings.Trim(d.other.Value(), dialable[:10]) == ""
	}
	// A half-octet above 9 has its top bit set, and one of the next two.
	return d.packed&(d.packed<<1|d.packed<<2)&0x8888_8888_8888_8880 == 0
}

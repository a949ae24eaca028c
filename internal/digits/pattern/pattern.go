// Package pattern matches dialled digits against the patterns of a dial plan, such as 9 NXX XXXX.
package pattern

import (
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"pinx/internal/digits/prefix"
	"pinx/internal/files/spelling"
	"pinx/numbering"
)

const (
	keypad = "0123456789*#"
	// longest is more keys than any number has with its prefixes.
	longest = 32
)

// keys is a set of keys, with a bit for each of the keypad.
type keys uint16

const anyDigit keys = 1<<10 - 1

func keyOf(c byte) keys {
	if i := strings.IndexByte(keypad, c); i >= 0 {
		return 1 << i
	}
	return 0
}

// Pattern is what each key may be, in turn. It never looks back, so a match takes linear time.
type Pattern struct {
	places []keys
	open   bool // one or more keys of any kind follow
}

// foreign says what to write in place of the signs of other dial plans.
var foreign = map[rune]string{
	'.': "a dot means different things in different products; write X for one digit, a last ! for the rest, and strip to take digits off",
	'_': "a pattern needs no _ before it; remove that",
	'T': "T is not a sign here; write a last ! for any further keys",
	'+': "+ is not a key, and does not repeat one; write the international prefix, or a last ! for any further keys",
	'@': "there are no built-in national plans; write a rule for each kind of number",
	'?': "a key cannot be optional; write two rules",
	'|': "there are no alternatives in a pattern; write a rule for each, and use strip to take digits off",
	']': "this ] closes nothing; add the [ before it",
}

// Parse reads a pattern. Its error is a [spelling.Slip].
func Parse(text string) (Pattern, error) {
	var p Pattern
	for at := 0; at < len(text); {
		r, size := firstRune(text[at:])
		set := map[rune]keys{'X': anyDigit, 'Z': anyDigit &^ 0b1, 'N': anyDigit &^ 0b11}[r]
		var err error
		switch {
		case isSpacing(r):
		case p.open && r == '#':
			err = spelling.Slipf(at, "a last # always ends dialling, so a pattern need not have it; remove it")
		case p.open:
			err = spelling.Slipf(at, "nothing can follow !, which takes all the other keys; write an X for each digit before this")
		case len(p.places) == longest:
			err = spelling.Slipf(at, "a pattern has at most %d keys; end it with !", longest)
		case r == '!':
			p.open = true
		case r == '[':
			set, size, err = parseSet(text, at)
		case strings.ContainsRune(keypad, r):
			set = keyOf(byte(r))
		case foreign[r] != "":
			err = spelling.Slipf(at, "%s", foreign[r])
		case set == 0:
			err = spelling.Slipf(at, "a pattern cannot hold %q; use 0 to 9, *, #, X, Z, N, a set such as [2-5], and a last !", r)
		}
		if err != nil {
			return Pattern{}, err
		}
		if at += size; set != 0 {
			p.places = append(p.places, set)
		}
	}
	if len(p.places) == 0 && !p.open {
		return p, spelling.Slipf(0, `the pattern is empty; write "!" for all digits`)
	}
	return p, nil
}

// firstRune returns the first character as a pattern spells it, and how many bytes it took.
func firstRune(text string) (rune, int) {
	r, size := utf8.DecodeRuneInString(text)
	if narrow := width.LookupRune(r).Folded(); narrow != 0 {
		r = narrow
	}
	if unicode.Is(unicode.Pd, r) {
		r = '-'
	}
	return unicode.ToUpper(r), size
}

func isSpacing(r rune) bool { return r == '-' || unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// parseSet reads the [2-5] that starts at an offset, and returns its length.
func parseSet(text string, start int) (set keys, size int, err error) {
	var last, from rune // the last digit, and the one before a dash
	for at := start + 1; at < len(text); {
		r, size := firstRune(text[at:])
		switch {
		case from != 0 && (r < from || r > '9'):
			return 0, 0, spelling.Slipf(at, "a range runs from a digit up to another; write it like [2-5]")
		case from != 0:
			set, last, from = set|(keyOf(byte(r))<<1-keyOf(byte(from))), 0, 0
		case r == ']' && set != 0:
			return set, at + size - start, nil
		case r == '-' && unicode.IsDigit(last):
			from = last
		case strings.ContainsRune(keypad, r):
			set, last = set|keyOf(byte(r)), r
		case r != ',' && !unicode.IsSpace(r):
			return 0, 0, spelling.Slipf(at, "%q cannot stand here in a set; list the keys that it holds, like [2-59]", r)
		}
		at += size
	}
	return 0, 0, spelling.Slipf(start, "this [ is not closed; add ]")
}

// agreed returns how many of the first digits fit their places.
func (p Pattern) agreed(digits []byte) (n int) {
	for n < min(len(digits), len(p.places)) && p.places[n]&keyOf(digits[n]) != 0 {
		n++
	}
	return n
}

// Fits reports whether the pattern matches some digits as they stand, and whether it could with more.
func (p Pattern) Fits(d numbering.Digits) (now, later bool) {
	var held [longest]byte
	digits := d.Append(held[:0])
	if p.agreed(digits) < min(len(digits), len(p.places)) {
		return false, false
	}
	return p.hasLength(len(digits)), p.open || len(digits) < len(p.places)
}

func (p Pattern) hasLength(n int) bool {
	return p.open && n > len(p.places) || !p.open && n == len(p.places)
}

// Names reports whether the pattern has a place of its own for each of some digits.
func (p Pattern) Names(d numbering.Digits) bool { return p.agreed(d.Append(nil)) == d.Len() }

// IsOpen reports whether the pattern ends with !.
func (p Pattern) IsOpen() bool { return p.open }

// Len returns the number of keys before any !.
func (p Pattern) Len() int { return len(p.places) }

// Room returns the room of some digits under the question whether they match. See package prefix.
func (p Pattern) Room(d numbering.Digits) uint64 {
	var held [longest]byte
	digits := d.Append(held[:0])
	if !p.hasLength(len(digits)) {
		return prefix.Until(digits, 0, 10)
	}
	place := p.agreed(digits)
	matched := place == len(p.places)
	if matched { // then the last place that is particular decides
		for place--; place >= 0 && p.places[place]&anyDigit == anyDigit; {
			place--
		}
	}
	if place < 0 {
		return prefix.Until(digits, 0, 10)
	}
	end := digits[place] - '0' + 1
	for end < 10 && (p.places[place]>>end&1 == 1) == matched {
		end++
	}
	return prefix.Until(digits, place, end)
}

// Heads returns what may be dialled for the first n keys, or at most limit of those, and whether that is all.
// Under a !, a 0 stands for any key.
func (p Pattern) Heads(n, limit int) (heads []string, all bool) {
	heads, all = []string{""}, true
	for i := range n {
		set := keyOf('0')
		if i < len(p.places) {
			set = p.places[i]
		}
		var longer []string
		for _, head := range heads {
			for rest := set; rest != 0; rest &= rest - 1 {
				longer = append(longer, head+string(keypad[bits.TrailingZeros16(uint16(rest))]))
			}
		}
		heads, all = longer[:min(len(longer), limit)], all && len(longer) <= limit
	}
	return heads, all
}

// Signs returns the lengths at which the digits so far may end with * or #.
func (p Pattern) Signs() (lengths []int) {
	for i, set := range p.places {
		if set&^anyDigit != 0 {
			lengths = append(lengths, i+1)
		}
	}
	return lengths
}

// Rewritten returns the pattern of what is left when some keys are taken off the front and others put there.
func (p Pattern) Rewritten(strip int, prepend numbering.Digits) Pattern {
	var places []keys
	for _, c := range prepend.Append(nil) {
		places = append(places, keyOf(c))
	}
	return Pattern{append(places, p.places[min(strip, len(p.places)):]...), p.open}
}

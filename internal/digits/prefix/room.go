package prefix

import (
	"math"

	"pinx/numbering"
)

// A run is consecutive numbers of one length: they differ only in the decimal digits that
// end them. The room of a number is the length of the run from it on that some test cannot
// tell apart. Whoever knows the room need try only the first number.

// LongestRun is how many last digits a run can count in.
const LongestRun = 19

// Until returns the room of some digits under a test that looks no further than one place,
// and there treats all digits alike from the present one up to end, which may be 10.
func Until(digits []byte, place int, end byte) uint64 {
	if start := len(digits) - tailLength(digits); place < start {
		place, end = start, 10
	}
	if place >= len(digits) {
		return 1
	}
	value, limit := uint64(digits[place]-'0'), uint64(end)
	for _, digit := range digits[place+1:] {
		value, limit = value*10+uint64(digit-'0'), limit*10
	}
	return limit - value
}

func tailLength(digits []byte) (n int) {
	for n < min(len(digits), LongestRun) && digits[len(digits)-1-n]-'0' < 10 {
		n++
	}
	return n
}

// Room returns the room of some digits under the test whether they start with each of some prefixes.
func Room(d numbering.Digits, prefixes ...numbering.Digits) uint64 {
	var held, spare [32]byte
	digits := d.Append(held[:0])
	place, end := 0, byte(10)
	for _, p := range prefixes {
		if p.Len() == 0 || p.Len() > len(digits) {
			continue
		}
		lead, i := p.Append(spare[:0]), 0
		for i < len(lead)-1 && lead[i] == digits[i] {
			i++
		}
		limit := byte(10)
		if lead[i] == digits[i] {
			limit = digits[i] - '0' + 1
		} else if lead[i] > digits[i] {
			limit = min(lead[i]-'0', 10)
		}
		if i > place || i == place && limit < end {
			place, end = i, limit
		}
	}
	return Until(digits, place, end)
}

// IsEmpty reports whether the table has nothing of a number's plan.
func (t *Table[T]) IsEmpty(n numbering.Number) bool {
	return n.NPI != numbering.Binary && t.plans[n.NPI&0xf] == nil
}

// Room returns the room of a number under the question which entries hold it.
func (t *Table[T]) Room(n numbering.Number) uint64 {
	if n.NPI == numbering.Binary {
		return math.MaxUint64 // those that a table holds have no IA5 form, and so are in no run
	}
	var held [32]byte
	digits, at := n.Digits.Append(held[:0]), t.plans[n.NPI&0xf]
	lengths := uint64(1)<<anyLength | 1<<min(len(digits), longest)
	if !at.has(lengths) {
		return Until(digits, 0, 10)
	}
	for place, digit := range digits {
		if below := at.child(digit); below.has(lengths) {
			at = below
			continue
		}
		end := digit - '0' + 1
		for end < 10 && !at.next[end].has(lengths) {
			end++
		}
		return Until(digits, place, end)
	}
	return 1
}

func (n *node[T]) has(lengths uint64) bool { return n != nil && n.lengths&lengths != 0 }

// Advance returns the number that is i further on in a run. It counts a binary number in its IA5 form.
func Advance(n numbering.Number, i uint64) numbering.Number {
	if i == 0 {
		return n
	}
	if n.NPI == numbering.Binary {
		if ia5, err := n.ToIA5(); err == nil && ia5.NPI != numbering.Binary {
			n, _ = Advance(ia5, i).ToBinary()
		}
		return n
	}
	var held [32]byte
	digits := n.Digits.Append(held[:0])
	for place := len(digits) - 1; place >= 0 && i > 0; place-- {
		sum := uint64(digits[place]-'0') + i%10
		digits[place], i = '0'+byte(sum%10), i/10+sum/10
	}
	n.Digits = numbering.DigitsOf(digits)
	return n
}

// Split parts a number into what a run keeps, with zeros for its last digits, and its place in that run.
func Split(n numbering.Number) (start numbering.Number, place uint64) {
	var held [32]byte
	digits := n.Digits.Append(held[:0])
	for i := len(digits) - tailLength(digits); i < len(digits) && n.NPI != numbering.Binary; i++ {
		place, digits[i] = place*10+uint64(digits[i]-'0'), '0'
	}
	n.Digits = numbering.DigitsOf(digits)
	return n, place
}

package numbering

// maxCounted is how many decimal digits a uint64 always holds.
const maxCounted = 19

// Range is Count consecutive numbers of one plan, type and length. A number that
// is not decimal, such as a binary one, makes a range only by itself.
type Range struct {
	First Number
	Count uint64
}

// Index returns the place of n in the range, if it is there.
func (r Range) Index(n Number) (uint64, bool) {
	if n.NPI != r.First.NPI || n.TON != r.First.TON || n.Digits.Len() != r.First.Digits.Len() {
		return 0, false
	}
	if n.Digits == r.First.Digits {
		return 0, r.Count > 0
	}
	first, countable := r.First.value()
	value, alike := n.value()
	return value - first, countable && alike && value > first && value-first < r.Count
}

// At returns the number in place i. It is false past the end of the range, or
// where the number would need another digit.
func (r Range) At(i uint64) (Number, bool) {
	n := r.First
	if i >= r.Count || i > 0 && !n.isCountable() {
		return Number{}, false
	} else if i == 0 {
		return n, true
	}
	var room [maxCounted]byte
	digits := n.Digits.Append(room[:0])
	for place := len(digits) - 1; place >= 0 && i > 0; place-- {
		sum := uint64(digits[place]-'0') + i%10
		digits[place], i = '0'+byte(sum%10), i/10+sum/10
	}
	n.Digits = DigitsOf(digits)
	return n, i == 0
}

func (n Number) isCountable() bool {
	return n.NPI != Binary && n.Digits.Len() <= maxCounted && n.Digits.IsDecimal()
}

func (n Number) value() (value uint64, countable bool) {
	if !n.isCountable() {
		return 0, false
	}
	var room [maxCounted]byte
	for _, c := range n.Digits.Append(room[:0]) {
		value = value*10 + uint64(c-'0')
	}
	return value, true
}

// Mapping pairs two ranges number by number, as direct dialling in (DDI) pairs
// public with private numbers (11571 7.5).
type Mapping struct {
	From, To Number // the first of each range
	Count    uint64
}

// Map returns the number paired with n, if n is in the From range.
func (m Mapping) Map(n Number) (Number, bool) {
	i, ok := Range{m.From, m.Count}.Index(n)
	if !ok {
		return Number{}, false
	}
	return Range{m.To, m.Count}.At(i)
}

// Reverse returns the mapping in the other direction.
func (m Mapping) Reverse() Mapping { return Mapping{From: m.To, To: m.From, Count: m.Count} }

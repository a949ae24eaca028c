// Package prefix looks numbers up by their leading digits. A range of numbers is
// held as a few prefixes of fixed length, so its size costs nothing.
package prefix

import (
	"iter"
	"slices"
	"strings"

	"pinx/numbering"
)

const (
	symbols = "0123456789*#ABCD"
	// anyLength marks an entry that holds every number with its prefix.
	anyLength = 0
	// longest is the longest number that an entry of fixed length can hold.
	longest = 63
)

// Table maps ranges and prefixes to values. Numbers are told apart by plan and
// digits, not by type, so they should all be in their complete form. The zero
// Table is empty. Lookups are safe for concurrent use.
type Table[T any] struct {
	plans  [16]*node[T]
	binary map[numbering.Digits][]T
}

type node[T any] struct {
	next    [len(symbols)]*node[T]
	entries []entry[T]
	lengths uint64 // a bit for each length of entry here or below
}

type entry[T any] struct {
	length int
	value  T
}

func (e *entry[T]) holds(length int) bool { return e.length == length || e.length == anyLength }

func (n *node[T]) child(digit byte) *node[T] {
	if digit >= '0' && digit <= '9' {
		return n.next[digit-'0']
	}
	if i := strings.IndexByte(symbols, digit); i >= 0 {
		return n.next[i]
	}
	return nil
}

// withoutSelector drops the last octet of an NSAP address, which only its end system reads.
func withoutSelector(n numbering.Number) numbering.Digits { return n.Digits.First(n.Digits.Len() - 1) }

// Add enters a range of numbers.
func (t *Table[T]) Add(r numbering.Range, value T) {
	if r.First.NPI == numbering.Binary {
		if t.binary == nil {
			t.binary = map[numbering.Digits][]T{}
		}
		key := withoutSelector(r.First)
		t.binary[key] = append(t.binary[key], value)
		return
	}
	for block := range Blocks(r) {
		t.add(block, entry[T]{min(r.First.Digits.Len(), longest), value})
	}
}

// AddPrefix enters every number that starts with the digits of p.
func (t *Table[T]) AddPrefix(p numbering.Number, value T) { t.add(p, entry[T]{anyLength, value}) }

func (t *Table[T]) add(p numbering.Number, e entry[T]) {
	digits := p.Digits.String()
	if strings.Trim(digits, symbols) != "" {
		return // it cannot be dialled, so no lookup would reach it
	}
	for place := &t.plans[p.NPI&0xf]; ; digits = digits[1:] {
		if *place == nil {
			*place = &node[T]{}
		}
		n := *place
		n.lengths |= 1 << e.length
		if digits == "" {
			n.entries = append(n.entries, e)
			return
		}
		place = &n.next[strings.IndexByte(symbols, digits[0])]
	}
}

// Blocks splits a range into the fewest prefixes that cover it exactly, given the length of its numbers.
func Blocks(r numbering.Range) iter.Seq[numbering.Number] {
	return func(yield func(numbering.Number) bool) {
		for i := uint64(0); ; {
			n, ok := r.At(i)
			if !ok {
				return
			}
			digits, size := n.Digits.String(), uint64(1)
			for strings.HasSuffix(digits, "0") && size <= (r.Count-i)/10 {
				digits, size = digits[:len(digits)-1], size*10
			}
			if n.Digits = numbering.DigitsOf(digits); !yield(n) {
				return
			}
			i += size
		}
	}
}

// Match is what a table knows of a number.
type Match[T any] struct {
	Value T    // of the entry with the longest prefix; the first entered, if there are several
	Found bool // an entry holds the number as it stands
	Opens bool // more digits could lead to another entry
}

// Find looks a number up.
func (t *Table[T]) Find(n numbering.Number) (m Match[T]) {
	if n.NPI == numbering.Binary {
		if values := t.binary[withoutSelector(n)]; len(values) > 0 {
			m.Value, m.Found = values[0], true
		}
		return m
	}
	at := t.plans[n.NPI&0xf]
	if at == nil {
		return m
	}
	var room [32]byte
	digits := n.Digits.Append(room[:0])
	for depth := 0; at != nil; depth++ {
		for i := len(at.entries) - 1; i >= 0; i-- {
			if e := &at.entries[i]; e.holds(len(digits)) {
				m.Value, m.Found = e.value, true
			} else if e.length > len(digits) {
				m.Opens = true
			}
		}
		if depth == len(digits) {
			m.Opens = m.Opens || at.next != [len(symbols)]*node[T]{}
			break
		}
		at = at.child(digits[depth])
	}
	return m
}

// All yields the value of every entry that holds n, shortest prefix first.
func (t *Table[T]) All(n numbering.Number) iter.Seq[T] {
	return func(yield func(T) bool) {
		if n.NPI != numbering.Binary {
			t.visit(n, 1<<anyLength|1<<min(n.Digits.Len(), longest), false, yield)
			return
		}
		for _, value := range t.binary[withoutSelector(n)] {
			if !yield(value) {
				return
			}
		}
	}
}

// From yields the value of every entry that holds n or a number that starts with n.
// A value may come more than once.
func (t *Table[T]) From(n numbering.Number) iter.Seq[T] {
	return func(yield func(T) bool) {
		t.visit(n, 1<<anyLength|^uint64(0)<<min(n.Digits.Len(), longest), true, yield)
	}
}

// Overlapping yields the value of every entry that shares a number with r.
// A value may come more than once.
func (t *Table[T]) Overlapping(r numbering.Range) iter.Seq[T] {
	if r.First.NPI == numbering.Binary {
		return t.All(r.First)
	}
	return func(yield func(T) bool) {
		for block := range Blocks(r) {
			if !t.visit(block, 1<<anyLength|1<<min(r.First.Digits.Len(), longest), true, yield) {
				return
			}
		}
	}
}

// Extending yields the value of every entry of fixed length that has a longer number which starts with one of r.
// A value may come more than once.
func (t *Table[T]) Extending(r numbering.Range) iter.Seq[T] {
	return func(yield func(T) bool) {
		for block := range Blocks(r) {
			if r.First.NPI == numbering.Binary || !t.visit(block, ^uint64(0)<<min(r.First.Digits.Len()+1, longest), true, yield) {
				return
			}
		}
	}
}

// Binary returns the binary numbers of the table, in order, each with the selector 0.
func (t *Table[T]) Binary() (all []numbering.Number) {
	for key := range t.binary {
		all = append(all, numbering.Number{NPI: numbering.Binary, Digits: key.Concat(numbering.DigitsOf("\x00"))})
	}
	slices.SortFunc(all, func(a, b numbering.Number) int { return strings.Compare(a.Digits.String(), b.Digits.String()) })
	return all
}

// visit yields the entries of the given lengths on the way to p, and if below is set, beyond it.
func (t *Table[T]) visit(p numbering.Number, lengths uint64, below bool, yield func(T) bool) bool {
	var room [32]byte
	at := t.plans[p.NPI&0xf]
	for _, digit := range p.Digits.Append(room[:0]) {
		if !at.visit(lengths, false, yield) {
			return false
		}
		if at != nil {
			at = at.child(digit)
		}
	}
	return at.visit(lengths, below, yield)
}

func (n *node[T]) visit(lengths uint64, below bool, yield func(T) bool) bool {
	if n == nil || n.lengths&lengths == 0 {
		return true
	}
	for _, e := range n.entries {
		if lengths>>e.length&1 != 0 && !yield(e.value) {
			return false
		}
	}
	for i := 0; below && i < len(n.next); i++ {
		if !n.next[i].visit(lengths, true, yield) {
			return false
		}
	}
	return true
}

package model

import (
	"pinx/internal/digits/cisco"
	"pinx/numbering"
)

// Rewrite changes numbers as they leave a node, after all other handling.
type Rewrite struct {
	Line    Line
	Role    Role
	Cisco   *cisco.Rule      // in place of all that follows
	Match   numbering.Number // a prefix
	AnyForm bool             // Match says nothing of plan and type
	Strip   int
	Prepend numbering.Digits
	NPI     *numbering.NPI
	TON     *numbering.TON
}

// Apply returns n rewritten, if the rule matches it.
func (r *Rewrite) Apply(role Role, n numbering.Number) (numbering.Number, bool) {
	if r.Cisco != nil && role == r.Role {
		return r.Cisco.Apply(n)
	}
	sameForm := r.AnyForm || n.NPI == r.Match.NPI && n.TON == r.Match.TON
	if role != r.Role || n.IsEmpty() || !sameForm || !n.Digits.HasPrefix(r.Match.Digits) {
		return n, false
	}
	n.Digits = r.Prepend.Concat(n.Digits.Drop(r.Strip))
	if r.NPI != nil {
		n.NPI = *r.NPI
	}
	if r.TON != nil {
		n.TON = *r.TON
	}
	return n, true
}

// Rejects reports whether the rule refuses the calls that it matches.
func (r *Rewrite) Rejects() bool { return r.Cisco != nil && r.Cisco.Reject }

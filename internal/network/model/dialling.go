package model

import (
	"pinx/internal/digits/pattern"
	"pinx/numbering"
)

// DiallingRule gives digits of unknown plan and type a meaning other than the one that prefixes would.
type DiallingRule struct {
	Line     Line
	Match    pattern.Pattern
	Strip    int
	Prepend  numbering.Digits
	As       numbering.Number // the plan and type of the result; with neither, prefixes read it
	From     []*Access        // if it is only for these
	Restrict bool
	Bar      bool
}

// Apply returns what the rule makes of digits that it matches.
func (r *DiallingRule) Apply(dialled numbering.Digits) numbering.Number {
	n := r.As
	n.Digits = r.Prepend.Concat(dialled.Drop(r.Strip))
	return n
}

// DialPlan is the rules for what comes in by an end, in their order. Ends with the same rules share one.
type DialPlan struct{ Rules []*DiallingRule }

// All returns the rules. A nil DialPlan has none.
func (p *DialPlan) All() []*DiallingRule {
	if p == nil {
		return nil
	}
	return p.Rules
}

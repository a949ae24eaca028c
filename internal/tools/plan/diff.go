package plan

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"pinx/internal/network/model"
	"pinx/internal/wording/style"
	"pinx/numbering"
)

// Aspect is what about a call has changed.
type Aspect string

// The aspects. A call counts under the first that differs.
const (
	Caller    Aspect = "caller" // the access is in only one of the plans
	Outcome   Aspect = "outcome"
	Route     Aspect = "route"
	Called    Aspect = "called"
	Connected Aspect = "connected"
	Calling   Aspect = "calling"
)

var aspects = []Aspect{Caller, Outcome, Route, Called, Connected, Calling}

// Change is the calls that change in one way. Old and New are about the example.
type Change struct {
	Aspect Aspect `json:"what"`
	Old    string `json:"old"`
	New    string `json:"new"`
	Example
	Extent
	line model.Line
}

const reaches = "reaches "

// rank puts last the calls that begin to work, since what breaks matters more.
func (c *Change) rank() int {
	if c.Aspect == Outcome && !strings.HasPrefix(c.Old, reaches) && strings.HasPrefix(c.New, reaches) {
		return len(aspects)
	}
	return slices.Index(aspects, c.Aspect)
}

// Comparison is the JSON of `pinx diff`.
type Comparison struct {
	Old     string    `json:"old"`
	New     string    `json:"new"`
	Changes []*Change `json:"changes"`
}

// WriteText writes the changes.
func (c *Comparison) WriteText(page *style.Page) {
	for _, change := range c.Changes {
		page.Wrap(0, style.Bold, fmt.Sprintf("%s: %s -> %s", change.Aspect, change.Old, change.New))
		for _, line := range change.Lines() {
			page.Line("  %s", page.Paint(style.Plain, line))
		}
		if !change.Dial.IsEmpty() {
			page.Line("  %s", page.Paint(style.Dim, change.Command(c.New)))
		}
	}
	page.Line("%s", style.Count(len(c.Changes), "change"))
}

// A pair is the same callers in the old plan and in the new.
type pair [2]Users

type changeKey struct {
	aspect       Aspect
	owner, fates string
}

type changes map[changeKey]*Change

func (cs changes) merge(other changes) {
	for key, c := range other {
		if cs[key] == nil {
			cs[key] = c
		} else {
			cs[key].merge(&c.Extent)
		}
	}
}

// Diff follows every caller to every number that either plan has, in both plans, and returns what differs.
func Diff(ctx context.Context, older, newer *model.Network, options Options) (*Comparison, error) {
	surveys := [2]*survey{newSurvey(older), newSurvey(newer)}
	all := changes{}
	callers := pairCallers(surveys, all)
	type target struct {
		side int
		Users
	}
	var targets []target
	for side, s := range surveys {
		for u := range AllUsers(s.Network) {
			for piece := range s.pieces(u) {
				targets = append(targets, target{side, piece})
			}
		}
	}
	parts, err := inParallel(ctx, len(targets), options, func(i int) changes {
		d := newDiffer(surveys, options)
		d.compareCalls(callers, targets[i].side, targets[i].Users)
		return d.changes
	})
	codes := newDiffer(surveys, Options{})
	for side := range surveys {
		codes.compareCodes(callers, side)
	}
	for _, part := range append(parts, codes.changes) {
		all.merge(part)
	}
	c := &Comparison{Old: older.File, New: newer.File, Changes: slices.AppendSeq([]*Change{}, maps.Values(all))}
	slices.SortFunc(c.Changes, func(a, b *Change) int {
		return cmp.Or(a.rank()-b.rank(), cmp.Compare(a.line, b.line),
			cmp.Compare(a.Old+a.New+a.From+a.Dial.String(), b.Old+b.New+b.From+b.Dial.String()))
	})
	for _, change := range c.Changes {
		change.spell()
	}
	return c, err
}

// namesake returns the users of the same names in another network, or how many of them at least have none.
func namesake(u *Users, other *survey) (same Users, found bool) {
	user, err := other.FindUser(u.String())
	if err != nil || user.Terminal != nil {
		same.Count = u.Count
		if a := other.Access(u.Name); a != nil && a.IsRange && u.Access.IsRange { // its members may begin further on
			same.Count = min(u.Count, max(1, gapBefore(u, a)))
		}
		return same, false
	}
	a := user.Port.Access
	same = Users{numbering.Range{First: user.Port.Number(), Count: a.Count - user.Port.Member}, a.Name, a.Line, a.End.Node, a.Region, a, []*model.End{a.End}, user.Port.Member}
	for _, msn := range a.MSNs {
		if claim := u.claim(); !claim.IsEmpty() && msn.Form == claim {
			same.First = msn.Number
		}
	}
	return same, true
}

func gapBefore(u *Users, a *model.Access) uint64 {
	start := a.Default
	if start.NPI == numbering.Private && u.First.NPI == numbering.Private {
		local, _ := a.Region.Shorten(start)
		start = u.Region.Complete(local.Digits)
	}
	if i, within := u.Index(start); within {
		return i
	}
	return u.Count
}

// pairCallers matches accesses by name, in runs that are alike in both plans. It enters those that only one plan has.
func pairCallers(surveys [2]*survey, all changes) (pairs []pair) {
	for side, s := range surveys {
		for u := range AllUsers(s.Network) {
			for i := uint64(0); i < u.Count && u.Access != nil; {
				run := u.Slice(i, u.Count-i)
				same, found := namesake(&run, surveys[1-side])
				switch run.Count = min(run.Count, same.Count); {
				case !found:
					fates := [2]string{"absent", "absent"}
					fates[side] = u.Name
					all.enter(changeKey{Caller, u.Name, fates[0]}, fates, &run, nil, numbering.Number{}, u.Line)
				case side == 0:
					run.Count = min(firstPiece(s, run), firstPiece(surveys[1], same))
					pairs = append(pairs, pair{run, same.Slice(0, run.Count)})
				}
				i += run.Count
			}
		}
	}
	return pairs
}

func firstPiece(s *survey, u Users) uint64 {
	for piece := range s.pieces(u) {
		return piece.Count
	}
	return u.Count
}

func (cs changes) enter(key changeKey, fates [2]string, from, to *Users, dialled numbering.Number, line model.Line) {
	if cs[key] == nil {
		cs[key] = &Change{Aspect: key.aspect, Old: fates[0], New: fates[1], Example: Example{From: from.String(), Dial: dialled, Calling: from.claim()}, line: line}
	}
	if cs[key].include([]Users{*from}, nil); to != nil {
		cs[key].include(nil, []Users{*to})
	}
}

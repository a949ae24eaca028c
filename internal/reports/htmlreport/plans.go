package htmlreport

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"pinx/emulator"
	"pinx/internal/network/model"
	"pinx/internal/reports/callreport"
	"pinx/internal/tools/plan"
	"pinx/internal/wording/verdict"
	"pinx/topology"
)

// mostReplayed is how many findings or changes have their examples drawn.
const mostReplayed = 1000

// OfFindings reports a check. It places each finding's example.
func OfFindings(ctx context.Context, file *topology.File, checked *plan.Report) *Report {
	r := newReport(checked.File)
	r.Summary = checked.Summary()
	r.mapOf(networkOf(file)) // to be shown even if nothing was found
	for n, f := range checked.Findings {
		i := r.add(&item{
			Title: f.Text, Status: string(f.Severity), Tone: doubt,
			Group: string(f.Kind), Summary: fmt.Sprintf("%s:%d", checked.File, f.Line), Map: r.mapOf(networkOf(file)),
		})
		if f.Severity == verdict.Error {
			i.Tone = bad
		}
		if i.stateExtent(&f.Extent); f.From != "" {
			r.addExample(ctx, i, file, &f.Example, n < mostReplayed)
		}
	}
	r.addUnfollowed(checked.Unfollowed)
	return r
}

// OfChanges reports a comparison. Each effect of a change has its example twice: before and after.
func OfChanges(ctx context.Context, files []*topology.File, compared *plan.Comparison) *Report {
	r := newReport(compared.Old + " to " + compared.New)
	r.Summary = compared.Summary()
	r.mapOf(networkOf(files[1])) // to be shown even if nothing has changed
	for n, c := range compared.Changes {
		for _, effect := range append([]*plan.Effect{&c.Effect}, c.Others...) {
			for _, side := range []int{1, 0} {
				i := r.add(&item{
					Title: fmt.Sprintf("%s: %s -> %s", effect.Aspect, effect.Old, effect.New), Status: []string{"before", "after"}[side], Tone: doubt,
					Group: fmt.Sprintf("%s: %s", c.Place(), c.Edit), Summary: effect.Count(), Map: r.mapOf(networkOf(files[side])),
				})
				i.stateExtent(&effect.Extent)
				if effect.Dial.IsEmpty() {
					break
				}
				r.addExample(ctx, i, files[side], &effect.Example, n < mostReplayed)
			}
		}
	}
	r.addUnfollowed(compared.Unfollowed)
	return r
}

func networkOf(file *topology.File) *model.Network { return model.Open(model.Sealed(*file.Network)) }

func (i *item) stateExtent(e *plan.Extent) {
	const mostListed = 50
	for half, ranges := range [][]string{e.Callers, e.Numbers} {
		text := strings.Join(ranges[:min(len(ranges), mostListed)], ", ")
		if len(ranges) > mostListed {
			text += fmt.Sprintf(" and %d more", len(ranges)-mostListed)
		}
		i.state([]string{"callers", "numbers"}[half], text)
	}
}

// addExample gives an item the command of an example, and if asked, places it. It never opens a socket.
func (r *Report) addExample(ctx context.Context, i *item, file *topology.File, e *plan.Example, place bool) {
	network := networkOf(file)
	if i.state("example", e.Command(network.File)); !place || slices.ContainsFunc(network.Ends, func(e *model.End) bool { return e.Socket != nil }) {
		return
	}
	call, cuts := e.Call()
	if placed, err := emulator.Run(ctx, file.Network, []topology.Call{call}, emulator.Options{Cut: cuts}); err != nil {
		i.state("not placed", err.Error())
	} else {
		i.state("its outcome", callreport.Outcome(&placed.Calls[0]))
		r.addCall(i, &placed.Calls[0])
	}
}

func (r *Report) addUnfollowed(all []plan.Unfollowed) {
	for _, u := range all {
		r.add(&item{Title: u.What, Status: "not followed", Tone: neutral, Group: "not followed", Summary: fmt.Sprintf("%s:%d", u.File, u.Line)})
	}
}

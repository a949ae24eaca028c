package htmlreport

import (
	"context"
	"slices"
	"strings"

	"pinx/emulator"
	"pinx/internal/network/model"
	"pinx/internal/reports/callreport"
	"pinx/internal/tools/plan"
	"pinx/internal/wording/verdict"
	"pinx/topology"
)

// OfFindings reports a check. It places each finding's example, unless that would open a socket.
func OfFindings(ctx context.Context, file *topology.File, checked *plan.Report) *Report {
	const mostReplayed = 1000
	network, list := model.Open(model.Sealed(*file.Network)), checked.List()
	isLive := slices.ContainsFunc(network.Ends, func(e *model.End) bool { return e.Socket != nil })
	r := newReport(checked.File)
	r.Summary = list.Summary()
	r.mapOf(network) // to be shown even if nothing was found
	for n, f := range checked.Findings {
		i := r.add(&item{Title: f.Text, Status: string(f.Severity), Tone: doubt, Group: string(f.Kind), Summary: list[n].Place, Map: r.mapOf(network)})
		if f.Severity == verdict.Error {
			i.Tone = bad
		}
		i.state("callers", strings.Join(f.Callers, ", "))
		i.state("numbers", strings.Join(f.Numbers, ", "))
		if f.From == "" {
			continue
		}
		if i.state("example", f.Command(checked.File)); isLive || n >= mostReplayed {
			continue
		}
		var options emulator.Options
		if f.Cut != "" {
			options.Cut = []string{f.Cut}
		}
		example := topology.Call{From: f.From, Dial: f.Dial, Calling: f.Calling, Restrict: f.Restrict}
		if placed, err := emulator.Run(ctx, file.Network, []topology.Call{example}, options); err != nil {
			i.state("not placed", err.Error())
		} else {
			i.state("its outcome", callreport.Outcome(&placed.Calls[0]))
			r.addCall(i, &placed.Calls[0])
		}
	}
	return r
}

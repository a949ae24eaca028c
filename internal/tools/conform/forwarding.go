package conform

import (
	"pinx/internal/network/model"
	"pinx/internal/network/permit"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/supplementary"
	"pinx/internal/world/sim"
	"pinx/numbering"
	"pinx/q931"
)

// forwardingPurposes ask what numbers a PINX sends when one of its accesses forwards every call.
func forwardingPurposes() []*Purpose {
	complete := purpose("Q", "8.2", "diverting-complete", "the complete number, or E.164", func(t *trial) {
		f := t.forwardedCall(forwarding{way: model.Q})
		t.requireDiverter(f.beyond, f.sent.Last.Identity, f.forwarder)
		level, regional := f.sent.Last.Number.Level()
		t.require(!regional || level == t.subject.Node.PISN.Top.Level(), "%s would mean someone else beyond a transit PINX, which passes it on unopened", f.sent.Last.Number)
	}, "a diverting number means the same at every PINX")
	complete.Advice = true
	return []*Purpose{
		complete,
		purpose("Q", "8.2", "diverting-promoted", anyFormat, func(t *trial) {
			f := t.forwardedCall(forwarding{way: model.Q})
			t.requireDiverter(f.beyond, f.sent.Last.Identity, f.forwarder)
		}, "the diverting number of a forwarded call is promoted as far as its link needs"),
		purpose("Q", "8.2", "diverting-first", anyFormat, func(t *trial) {
			f := t.forwardedCall(forwarding{way: model.Q, before: new(numbering.Allowed)})
			t.requireDiverter(f.beyond, f.sent.First.Identity, f.from)
		}, "a call that is diverted again keeps its first diverting number, as the original called number"),
		purpose("Q", "8.1.2.2", "diverting-kept-secret", "restricted, with or without digits; or no number", func(t *trial) {
			first := t.forwardedCall(forwarding{way: model.Q, before: new(numbering.Restricted)}).sent.First
			t.require(first.Number.IsEmpty() || first.Presentation == numbering.Restricted, "the restricted number went on as %s", first.Identity)
		}, "a restricted diverting number stays restricted when the call is diverted again"),
		purpose("Q", "8.2.2", "diverting-clir", "restricted, with or without digits", func(t *trial) {
			f := t.forwardedCall(forwarding{way: model.Q, withheld: true})
			last := f.sent.Last
			if t.require(last.Presentation == numbering.Restricted, "the diverting number was sent as %s", last.Identity); !last.Number.IsEmpty() {
				t.requireNumber(model.Redirecting, f.beyond, last.Number, f.forwarder)
			}
		}, "the number of a forwarder with permanent CLIR is sent as restricted"),
		purpose("Q", "8.2", "diverted-to", anyFormat, func(t *trial) {
			f := t.forwardedCall(forwarding{way: model.Q, fromQ: true})
			f.respond(call.Identification{})
			t.await(t.timeout, func() bool { return f.in.has(q931.Connect) || f.in.cleared })
			news := t.awaitNews(f.in, func(n *supplementary.News) bool { return n.Diverting != nil })
			t.require(news != nil, "the calling PINX was not told of the diversion")
			t.requireNumber(model.Redirection, f.from, news.Diverting.To.Number, f.beyond)
		}, "the calling PINX is told the new number, in a form that has its meaning there"),
		purpose("Q", "8.2", "diverting-rerouted", anyFormat, func(t *trial) {
			f := t.placeForwarded(forwarding{way: model.Q, rerouted: true})
			news := t.awaitNews(f.in, func(n *supplementary.News) bool { return n.Rerouteing != nil })
			t.require(news != nil, "no rerouteing was asked for")
			t.requireNumber(model.Called, f.from, news.Rerouteing.Called.Number, f.beyond)
			t.requireDiverter(f.from, news.Rerouteing.Last.Identity, f.forwarder)
			t.requireNumber(model.Calling, f.from, news.Rerouteing.Calling.Number, f.from)
		}, "the numbers in a request for rerouteing have their meaning at the calling PINX"),
		purpose("T", "8.2.2.3", "diverting-ddi", "the forwarder's DDI number, or none", func(t *trial) {
			if f := t.forwardedCall(forwarding{way: model.T}); !f.sent.Last.Number.IsEmpty() {
				t.requirePermitted(model.Redirecting, f.beyond, f.sent.Last.Number)
				t.need(f.hasOwnDDI(), "a forwarder with a DDI number of its own")
				t.requireDiverter(f.beyond, f.sent.Last.Identity, f.forwarder)
			}
		}, "the public network is given no private diverting number"),
		purpose("T", "8.2.2.3", "forwarder-as-calling", "the forwarder's DDI number", func(t *trial) {
			f := t.forwardedCall(forwarding{way: model.T})
			t.need(f.hasOwnDDI() && !f.beyond.port.Link.ShowsCaller, "a forwarder with a DDI number, on a link that shows the forwarder")
			t.requireIdentity(model.Calling, f.beyond, t.addressesIn(f.out.setup, model.Calling).Calling, f.forwarder)
		}, "a call that is forwarded to the public network has the forwarder's number"),
	}
}

// A forwarding is the kind of forwarded call that a test wants.
type forwarding struct {
	way      model.Point             // by which the target is reached
	withheld bool                    // the forwarder has permanent CLIR
	before   *numbering.Presentation // if set, the caller's PINX has diverted the call already
	fromQ    bool
	rerouted bool
}

// A forwarded is a call to an access that forwards it to someone beyond a link.
type forwarded struct {
	*flow
	forwarder, beyond *party
	sent              supplementary.Diversion // in the SETUP to there
}

func (f forwarded) hasOwnDDI() bool {
	return hasDDI(f.forwarder, f.beyond) && !f.beyond.port.Link.Shared.Find(f.forwarder.number).Found
}

// target returns whom an access forwards every call to, if that is beyond a link of the subject's PISN that the tester plays.
func (t *trial) target(a *model.Access) *party {
	node := t.subject.Node
	if !(model.Port{End: a.End}).ForwardsOn(model.Always) || a.Interworking { // that has no identity to give
		return nil
	}
	n, known := permit.ReaderAt(a.End).Meaning(a.Forwarding.Targets[model.Always].Dial)
	ways := node.Trunks
	if owner := node.PISN.Directory.Find(n); owner.Found {
		ways = node.Toward(owner.Value.Node)
	} else if n.NPI != numbering.E164 || node.PISN.Aliases.Find(n).Found {
		return nil
	}
	if !known || len(ways) == 0 || node.Routes.Find(n).Found || ways[0].Interworking {
		return nil
	}
	port := model.Port{End: ways[0]}
	if !t.subject.isPlayed(sim.Side{Port: sim.NetworkSide(port), Network: !port.NetworkSide}) {
		return nil
	}
	return &party{port: port, number: n, played: true, network: t.subject.Network}
}

// placeForwarded finds a forwarder and a caller, and sends the call. Of several forwarders it takes the one whose calls go furthest.
func (t *trial) placeForwarded(want forwarding) (f forwarded) {
	for _, a := range t.subject.Node.Accesses {
		beyond := t.target(a)
		if beyond == nil || beyond.port.Point != want.way || a.CLIR != map[bool]model.Restriction{true: model.Permanent}[want.withheld] {
			continue
		}
		if f.beyond == nil || want.way == model.Q && beyond.span().Level() > f.beyond.span().Level() {
			f.beyond, f.forwarder = beyond, &party{port: model.Port{End: a.End}, number: a.Default, region: a.Region, network: t.subject.Network}
		}
	}
	t.need(f.beyond != nil, "an access that always forwards over "+want.way.String()+map[bool]string{true: ", and has permanent CLIR"}[want.withheld])
	for _, from := range t.cast() {
		onQ := from.port.Point == model.Q
		suits := inside(from) && (onQ && from.port.Link.Reroutes) == want.rerouted && (onQ || !want.fromQ && want.before == nil)
		if _, dialable := usualNumber(from, f.forwarder); !suits || !from.played || !dialable {
			continue
		}
		flow, numbers := t.prepare(from, f.forwarder)
		news := supplementary.None
		if want.before != nil {
			news = divertedBy(from, *want.before)
		}
		f.flow, flow.to = flow, f.beyond
		f.placeWith(numbers, news)
		return f
	}
	t.need(false, "a caller for that access"+map[bool]string{true: ", beyond a link with `diversion: reroute`", false: ", whose link does not reroute"}[want.rerouted])
	return f
}

// forwardedCall is placeForwarded, up to the SETUP that the subject sends on.
func (t *trial) forwardedCall(want forwarding) forwarded {
	f := t.placeForwarded(want)
	f.requireOut()
	f.beyond.port.End = f.out.port.End
	if f.out.port.Node != t.subject.Node {
		f.beyond.port.End = f.out.port.Far // of several links, the one that it chose
	}
	f.sent = t.newsIn(f.out.setup).Diversion
	return f
}

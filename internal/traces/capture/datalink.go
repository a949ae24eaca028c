package capture

import (
	"fmt"
	"maps"
	"slices"

	"pinx/internal/signalling/lapd"
)

// A way is one of the two directions of an interface, as its carrier tells them apart. C/R is no guide if the sides are set wrongly.
type way uint8

const (
	unknownWay way = iota
	outward
	inward
)

// A health is what the frames of one interface say of its data link, since it was last seen to work.
type health struct {
	commands            [3][2]int // SABMEs, by way and by C/R
	accepted, refused   int       // UAs and DMs
	teiAsked, teiDenied int
	sameSide            string // what both ends are said to be
	hasWorked           bool
}

func (r *reader) healthOf(link string) *health {
	const mostLinks = 1 << 12
	if r.lastHealth != nil && r.lastLink == link {
		return r.lastHealth
	}
	h := r.health[link]
	if h == nil {
		if h = new(health); len(r.health) < mostLinks {
			r.health[link] = h
		}
	}
	r.lastLink, r.lastHealth = link, h
	return h
}

func (h *health) note(f *lapd.Frame, w way) {
	const request, assigned, denied, typeAt = 1, 2, 3, 3 // Q.921 table 8
	switch {
	case f.SAPI == lapd.Management && len(f.Info) > typeAt:
		switch f.Info[typeAt] {
		case request:
			h.teiAsked++
		case assigned:
			h.teiAsked, h.teiDenied = 0, 0
		case denied:
			h.teiDenied++
		}
	case f.Kind == lapd.SABME && f.CR:
		h.commands[w][1]++
	case f.Kind == lapd.SABME:
		h.commands[w][0]++
	case f.Kind == lapd.UA:
		h.accepted++
	case f.Kind == lapd.DM:
		h.refused++
	case f.Kind == lapd.I || f.Kind == lapd.RR:
		*h = health{hasWorked: true, teiAsked: h.teiAsked, teiDenied: h.teiDenied}
	}
}

// trouble says what keeps the data link down, if that has happened often enough; or "".
func (h *health) trouble(fewest int) string {
	count := func(w way) int { return h.commands[w][0] + h.commands[w][1] }
	sabmes, same := count(unknownWay)+count(outward)+count(inward), h.sameSide
	for bit, side := range []string{"user", "network"} { // a command from the network has C/R set (Q.921 3.3.2)
		if h.commands[outward][bit] > 0 && h.commands[inward][bit] > 0 {
			same = side
		}
	}
	switch sent := times(sabmes); {
	case same != "":
		return fmt.Sprintf("both ends send SABME as the %s side. Make one the network side and the other the user side. A line that is looped back looks the same", same)
	case h.teiDenied > 0:
		return "the request for a TEI is denied. The network side has no TEI free, or the line is point-to-point and wants TEI 0"
	case h.teiAsked >= fewest:
		return fmt.Sprintf("a TEI is requested %s, with no reply. The line may be point-to-point, which wants TEI 0; or the network side does not hear this terminal", times(h.teiAsked))
	case sabmes < fewest:
		return ""
	case h.accepted == 0 && h.refused > 0:
		return fmt.Sprintf("SABME is sent %s, and refused with DM. The other end hears it, and has this D channel or TEI out of service", sent)
	case h.accepted == 0 && (count(outward) > 0 && count(inward) > 0):
		return fmt.Sprintf("both ends send SABME, %s in all, and neither answers with UA. Check that both use the same TEI and the same D channel", sent)
	case h.accepted == 0 && count(inward) > 0:
		return fmt.Sprintf("SABME is received %s, and never answered with UA. Check that this end has the D channel in service, with that TEI, and is not set as the same side", sent)
	case h.accepted == 0:
		return fmt.Sprintf("SABME is sent %s, and never answered with UA. Check the cable and the framing, that the other end has the D channel in service, and that one end is the network side and the other the user side", sent)
	case sabmes > 2 && h.accepted > 2:
		return fmt.Sprintf("SABME comes %s although UA answers it. Its sender does not hear the answer: check the pair that carries it", sent)
	default:
		return ""
	}
}

func times(n int) string {
	if n == 1 {
		return "once"
	}
	return fmt.Sprint(n, " times")
}

// diagnose words the trouble of each interface. Where there are no messages, any trouble counts, and so does the lack of it.
func (r *reader) diagnose() (all []string) {
	const mostListed, usualTries = 20, 3
	for _, link := range slices.Sorted(maps.Keys(r.health)) {
		h, where := r.health[link], "the data link"
		if link != "" {
			where += " of " + link
		}
		switch trouble := h.trouble(1); {
		case len(all) == mostListed:
		case r.found > 0 && h.trouble(usualTries) == "":
		case trouble != "":
			all = append(all, where+" is down: "+trouble)
		case h.hasWorked || h.accepted > 0:
			all = append(all, where+" is up, and no call was made over it")
		}
	}
	return all
}

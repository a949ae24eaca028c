package pasted

import (
	"bytes"

	"pinx/ie"
	"pinx/internal/signalling/lapd"
	"pinx/q931"
)

// A walk goes through the elements of one message, and offers each place where it could end.
type walk struct {
	*splitter
	start     int
	role      role
	kind      q931.Type
	own       int
	framed    bool // an FCS may follow
	strict    bool // nothing but its elements speaks for it, so they must be sound
	mandatory ie.ID
	lacking   bool
	last      ie.ID
	shifted   bool
}

func (w *walk) from(at int) {
	for range mostElements {
		if at > w.start {
			w.endAt(at)
		}
		if at == len(w.octets) || w.own > tooCostly {
			return
		}
		length := elementLength(w.octets[at:])
		cost := w.costOf(at, length)
		if w.strict && cost >= costOfStranger {
			return
		}
		whole := cost + w.offerCuts(at, length, cost)
		if w.own, at = w.own+whole, at+length; at > len(w.octets) {
			return
		}
	}
}

// offerCuts ends the message within an element, wherever a line or a message starts. It returns the cost of going on instead.
func (w *walk) offerCuts(at, length, cost int) (swallowed int) {
	isUnsound := cost >= costOfStranger && isKnownElement(ie.ID(w.octets[at]))
	if isUnsound {
		cost = costOfBreak // what is wrong with it may lie past the cut
	}
	for k := at + 1; k < at+length && k <= len(w.octets); k++ {
		if (w.startsLine(k) || w.places[k].parting == space && w.isSound(k)) && !w.strict {
			w.offer(w.start, piece{role: w.role, end: k, own: w.own + cost + swallowed + costOfCut, cut: true})
		}
		if k < len(w.octets) && w.startsLine(k) && (w.isSound(k) || isUnsound && w.startsKnown(k)) && w.startsLine(w.pieces[k].end) {
			swallowed = costOfSwallow
		}
	}
	return swallowed
}

func (w *walk) endAt(at int) {
	p := piece{role: w.role, end: at, own: w.own}
	if w.lacking {
		p.own += costOfLack
	}
	if _, _, isShift := w.last.Shift(); isShift && w.role == message {
		p.own += costOfOddity
	}
	if !w.strict || w.startsLine(at) || w.role == elements {
		w.offer(w.start, p)
	}
	if p.end += lapd.FCSLength; !w.framed || p.end > len(w.octets) {
		return
	}
	if (w.startsLine(p.end) || w.octets[p.end] == flag || startsFrame(w.octets[p.end:])) && w.hasFCS(w.start, p.end) {
		p.checked = true
		w.offer(w.start, p)
	}
}

func (w *walk) costOf(at, length int) (cost int) {
	id, contents := ie.ID(w.octets[at]), w.octets[min(at+2, len(w.octets), at+length):min(at+length, len(w.octets))]
	_, _, isShift := id.Shift()
	switch {
	case isShift:
		w.shifted = true
	case id == ie.SendingCompleteID:
	case id.IsSingleOctet():
		if cost = costOfOddity; id == 0xa0 || id == repeatIndicator|1 || id == repeatIndicator|2 {
			cost = costOfBreak
		}
	case id == 0:
		if w.kind != q931.Segment {
			cost = costOfCut
		}
	case w.shifted:
		cost = costOfBreak
	case !isKnownElement(id) || !isSoundElement(id, contents, length-2) || id == ie.CauseID && !takesCause(w.kind):
		cost = costOfStranger
	case id < w.last && !w.last.IsSingleOctet():
		cost = costOfDisorder
	}
	if at > w.start && w.isSound(at) && w.places[at].parting != inWord && (!w.lacking || id != w.mandatory) {
		cost += costOfLack
	}
	if at > w.start && w.startsLine(at) {
		if cost += costOfBreak; cost > costOfStranger {
			cost += costOfOddity
		}
	}
	w.last, w.lacking = id, w.lacking && id != w.mandatory
	return cost
}

// isSoundElement makes the checks that tell an element from other octets. The contents may be cut short.
func isSoundElement(id ie.ID, contents []byte, length int) bool {
	const longestCause, longestBearer = 30, 12
	switch {
	case len(contents) < 2:
		return length > 0 || id == ie.FacilityID
	case id == ie.CauseID, id == ie.ProgressID:
		return length <= longestCause && contents[1]&extension != 0 && contents[0]&0x10 == 0
	case id == ie.BearerID:
		return length <= longestBearer
	case isNumber(id):
		return !bytes.ContainsFunc(contents[min(3, len(contents)):], func(r rune) bool { return r < ' ' && r != 0 || r > '~' })
	default:
		return true
	}
}

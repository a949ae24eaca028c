package pasted

import (
	"bytes"
	"encoding/binary"

	"pinx/ie"
	"pinx/internal/signalling/lapd"
	"pinx/q931"
)

// A run can often be read in several ways: 08 02 starts both a message and a Cause,
// and the third line of a wrapped Facility may look like a frame. Each reading has
// a cost for all that is unusual in it, and the cheapest for the whole run is taken.
const (
	costOfBreak     = 1  // an element starts a line
	costOfLack      = 2  // a mandatory element is missing, or an optional one could start a message
	costOfElements  = 2  // they have no header
	costOfDisorder  = 3  // an element comes too late
	costOfStranger  = 4  // an element is unknown, or wrongly coded
	costOfStray     = 7  // a word of prose happens to be hex
	costOfOddity    = 8  // an unknown message type or single octet, or a line that starts with a stranger
	costOfSwallow   = 9  // an element takes in a line that is a message
	costOfCut       = 10 // an element runs past the end
	costOfForeign   = 13 // a line is no Q.931
	tooCostly       = 80
	impossible      = 1 << 30
	mostElements    = 64
	shortestMessage = 3
)

// A role is what a piece of a run is taken for.
type role uint8

const (
	foreign role = iota
	stray
	message
	control  // a frame without a message
	elements // of a message that began earlier
)

// A piece is the best reading of a run from one of its octets on.
type piece struct {
	role      role
	end       int
	own, cost int  // of the piece itself, and of all up to the end of the run
	cut       bool // within an element
	checked   bool // it ends in an FCS
}

// A splitter cuts runs into pieces. It keeps its memory from one to the next.
type splitter struct {
	run
	pieces    []piece
	endsLine  bool // no prose follows the run on its line
	shortened bool // dots do
}

// split fills in the pieces, last first.
func (s *splitter) split() {
	n := len(s.octets)
	s.pieces = append(s.pieces[:0], make([]piece, n+1)...)
	lineEnd := n
	for i := n - 1; i >= 0; i-- {
		s.pieces[i].cost = impossible
		parting := s.places[i].parting
		if parting != inDump || s.octets[i-1] == flag {
			s.tryMessage(i)
			s.tryControl(i)
		}
		if isSure := s.pieces[i].role == message && parting != inWord && s.startsKnown(i); !isSure && parting == newLine {
			s.offer(i, piece{role: foreign, end: lineEnd, own: costOfForeign})
		} else if !isSure {
			s.offer(i, piece{role: foreign, end: lineEnd, own: costOfForeign + costOfStray + lineEnd - i})
		}
		if parting >= space {
			s.tryElements(i)
			s.tryStray(i, lineEnd)
		}
		if parting == newLine {
			s.tryBadHeader(i, lineEnd)
			lineEnd = i
		}
	}
}

func (s *splitter) offer(i int, p piece) {
	if p.cost = p.own + s.pieces[p.end].cost; p.cost <= s.pieces[i].cost {
		s.pieces[i] = p
	}
}

func (s *splitter) startsLine(i int) bool {
	return i == len(s.octets) || s.places[i].parting == newLine
}

// isSound reports whether a message with nothing much wrong with it starts at an octet.
func (s *splitter) isSound(i int) bool {
	return i < len(s.octets) && s.pieces[i].role == message && s.pieces[i].own < costOfStranger
}

const (
	flag        = 0x7e // of HDLC
	linuxHeader = 16   // before a frame of link type 177
)

// carrierLength returns the length of what comes before the message, if the octets start with a frame or a packet.
func carrierLength(b []byte) int {
	if _, ok := lapd.TPKTLength(b); ok {
		return lapd.TPKTHeaderLength
	}
	if len(b) > linuxHeader && string(b[2:4]) == "\x20\xfd" && string(b[14:16]) == "\x00\x30" {
		return linuxHeader + frameHeader(b[linuxHeader:])
	}
	return frameHeader(b)
}

func frameHeader(b []byte) int {
	var f lapd.Frame
	if !startsFrame(b) || f.Decode(b) != nil || !f.HasMessage() {
		return 0
	}
	return len(b) - len(f.Info)
}

// isAddress reports whether two octets are the LAPD address of call control or of TEI management.
func isAddress(b []byte) bool { return (b[0]&^2 == 0 || b[0]&^2 == 0xfc) && b[1]&1 == 1 }

func startsFrame(b []byte) bool { return len(b) > 2 && isAddress(b) }

// headerLength returns 0 if octets do not start with a whole header of Q.931.
func headerLength(b []byte) int {
	if len(b) < shortestMessage || b[0] != 0x08 || b[1] > 2 || len(b) < shortestMessage+int(b[1]) {
		return 0
	}
	return shortestMessage + int(b[1])
}

func startsHeader(b []byte) bool { return len(b) > 1 && b[0] == 0x08 && (b[1] == 1 || b[1] == 2) }

// isKnownHeader is strict with the dummy call reference, since 08 00 45 starts every IP packet on Ethernet.
func isKnownHeader(b []byte) bool {
	const register = 0x64
	n := headerLength(b)
	if n == 0 {
		return false
	}
	t := q931.Type(b[n-1])
	return isKnownType(t) && (n > shortestMessage || t == q931.Facility || t == q931.Information || t == q931.Notify || t == register)
}

func (s *splitter) startsKnown(i int) bool {
	return isKnownHeader(s.octets[i+carrierLength(s.octets[i:]):])
}

func isWhole(b []byte) bool { return new(q931.Message).Decode(b[carrierLength(b):]) == nil }

func (s *splitter) tryMessage(i int) {
	b := s.octets[i:]
	carrier := carrierLength(b)
	header := headerLength(b[carrier:])
	if header == 0 {
		return
	}
	w := walk{splitter: s, start: i, role: message, kind: q931.Type(b[carrier+header-1]), framed: carrier > 0}
	if !isKnownHeader(b[carrier:]) {
		if w.own, w.strict = costOfOddity, carrier == 0; !s.startsLine(i) {
			return
		}
	}
	if s.places[i].parting == inWord {
		w.own += costOfBreak
	}
	for at := i + 1; at < i+carrier+header; at++ {
		if at != i+carrier && s.startsLine(at) && s.pieces[at].role == message {
			w.own += costOfStranger
		}
	}
	if length, ok := lapd.TPKTLength(b); ok && length <= len(b) && length >= carrier+header {
		s.offer(i, piece{role: message, end: i + length, own: w.own})
		return
	}
	w.mandatory, w.lacking = (&q931.Message{Type: w.kind}).Missing()
	w.from(i + carrier + header)
}

// tryBadHeader takes a line that ends within its header, or has too long a call reference, for lint to judge.
func (s *splitter) tryBadHeader(i, lineEnd int) {
	const longestReference = 4
	line, isLast := s.octets[i:lineEnd], lineEnd == len(s.octets)
	switch b := line[carrierLength(line):]; {
	case len(b) < 2 || b[0] != 0x08 || headerLength(b) > 0:
	case isLast && s.shortened && startsHeader(b):
		s.pieces[i] = piece{role: foreign, end: lineEnd} // not a Cause, for all one can tell
	case isLast && !s.endsLine, s.dump:
	case startsHeader(b) && len(b) >= shortestMessage, b[1] <= longestReference && len(b) > 2+int(b[1]) && b[1] > 2 && isKnownType(q931.Type(b[2+b[1]])):
		s.offer(i, piece{role: message, end: lineEnd, own: costOfOddity})
	}
}

func (s *splitter) tryElements(i int) {
	b := s.octets[i:]
	isPacked := len(b) > 1 && s.places[i+1].parting == inWord && s.places[i].decimal
	if s.startsLine(i) && isKnownElement(ie.ID(b[0])) && !isPacked {
		w := walk{splitter: s, start: i, role: elements, kind: q931.Status, own: costOfElements, strict: true}
		w.from(i)
	}
}

func (s *splitter) tryControl(i int) {
	const teiMessage = 5
	var f lapd.Frame
	b := s.octets[i:]
	if s.places[i].parting == inWord || !startsFrame(b) || f.Decode(b) != nil || !f.Kind.IsKnown() || f.Kind == lapd.I {
		return
	}
	end := len(s.octets) - len(f.Info)
	if f.Kind == lapd.UI {
		if end += teiMessage; f.SAPI != lapd.Management || end > len(s.octets) {
			return
		}
	}
	if end == len(s.octets) || s.places[end].parting >= space {
		s.offer(i, piece{role: control, end: end})
	}
	if end += lapd.FCSLength; end <= len(s.octets) && (s.startsLine(end) && !s.startsLine(end-lapd.FCSLength) || s.hasFCS(i, end)) {
		s.offer(i, piece{role: control, end: end, own: costOfBreak, checked: true})
	}
}

func (s *splitter) hasFCS(start, end int) bool {
	return len(lapd.WithoutFCS(s.octets[start:end])) < end-start
}

// tryStray takes a word for prose: a number before a sound message, as in "len 34", or one that prose follows.
func (s *splitter) tryStray(i, lineEnd int) {
	const longest = 8
	n, end := len(s.octets), i+1
	for end < n && end-i <= longest && s.places[end].parting == inWord {
		end++
	}
	if end-i > longest || s.dump || s.places[i].masked {
		return
	}
	isNumber, next := s.places[i].decimal, s.pieces[end]
	leads := end < n && (s.isSound(end) || next.role == control && s.startsLine(i) && end < lineEnd)
	endsWord := i == 0 && end == 1 && s.octets[0] >= 0xaa && s.octets[0] != 0xff // such as the "ce" of a wrapped "interface"
	endsProse := isNumber && i == 0 && end < n && s.startsLine(end) && next.role != foreign && !s.startsKnown(i)
	isFirstOfTwo := isNumber && s.startsLine(i) && s.octets[i] >= 0x10 && next.role == stray && next.end < n
	isUnlike := isNumber && i > 0 && end-i > 1 && s.places[1].parting != inWord // a long number after octets that stand apart
	switch {
	case end == i+1 && s.isFlag(i):
		s.offer(i, piece{role: stray, end: end})
	case leads && (isNumber || endsWord):
		s.offer(i, piece{role: stray, end: end, own: costOfStray})
	case endsProse, isFirstOfTwo:
		s.offer(i, piece{role: stray, end: end, own: costOfBreak})
	case end == n && (!s.endsLine || isUnlike):
		s.offer(i, piece{role: stray, end: end, own: costOfStray})
	}
}

// isFlag reports whether an octet opens a frame, or closes the last of a run that opened so.
func (s *splitter) isFlag(i int) bool {
	rest := s.octets[i+1:]
	if len(rest) == 0 {
		return i > 0 && s.octets[i] == flag && s.octets[0] == flag
	}
	return s.octets[i] == flag && (rest[0] == flag || startsFrame(rest)) && s.pieces[i+1].role != foreign
}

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

// elementLength counts the identifier and the length too. H.225 gives User-user a length of two octets.
func elementLength(b []byte) int {
	const asn1 = 5
	switch {
	case ie.ID(b[0]).IsSingleOctet():
		return 1
	case len(b) == 1:
		return 2
	case len(b) > 3 && ie.ID(b[0]) == ie.UserUserID && b[3] == asn1 && (b[1] == 0 || 3+int(binary.BigEndian.Uint16(b[1:])) <= len(b)):
		return 3 + int(binary.BigEndian.Uint16(b[1:]))
	default:
		return 2 + int(b[1])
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

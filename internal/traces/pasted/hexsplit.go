package pasted

import (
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

func (s *splitter) startsKnown(i int) bool {
	return isKnownHeader(s.octets[i+carrierLength(s.octets[i:]):])
}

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

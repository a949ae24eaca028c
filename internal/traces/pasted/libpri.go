package pasted

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"pinx/internal/files/spelling"
	"pinx/internal/signalling/lapd"
	"pinx/q931"
)

var (
	prompt        = regexp.MustCompile(`[A-Za-z][\w.-]*\*CLI> ?|\*CLI> ?`)
	spanPrefix    = regexp.MustCompile(`PRI Span: (\d+)|^(\d+) [<>]`)
	discriminator = regexp.MustCompile(`([<>])\s*Protocol Discriminator: .*\((\d+)\)\s+len=\s*(\d+)`)
	callReference = regexp.MustCompile(`Call Ref: len=\s*(\d)(?: \(reference (\d+)/\w+\) \(([^)]*)\))?`)
	messageType   = regexp.MustCompile(`Message [Tt]ype: .*\((\d+)\)`)
	bracketedHex  = regexp.MustCompile(`(?:^\s*|([<>])\s*)\[( ?)([0-9a-f]{2}(?: +[0-9a-f]{2})*) *(\]?)\s*$`)
	continuedHex  = regexp.MustCompile(`^[\s<>]*([0-9a-f]{2}(?: +[0-9a-f]{2})*)? *(\]?)\s*$`)
)

// libpri prints a message up to three times: its header when it is queued, the
// whole frame if debugging is intense, and header and elements as text.
type libpri struct {
	spans   map[string]*span
	wrapped *wrappedHex
}

type span struct {
	queued bool // the next text is only the notice of a message that will be sent
	text   *textual
	// The last message, and how it was shown, until it is shown the other way too.
	lastHeader []byte
	lastFramed bool
}

type textual struct {
	*Item
	header   q931.Message
	typed    bool
	elements []byte
	length   int
	skip     bool
}

// wrappedHex is a bracket that a narrow window has spread over several lines.
type wrappedHex struct {
	link, marker string
	isFrame      bool
	digits       string
}

func (t *trace) span(link string) *span {
	const mostSpans = 1 << 10
	if t.libpri.spans == nil || len(t.libpri.spans) == mostSpans {
		t.flushLibpri()
		t.libpri.spans = map[string]*span{}
	}
	if t.libpri.spans[link] == nil {
		t.libpri.spans[link] = new(span)
	}
	return t.libpri.spans[link]
}

// withoutPrompts takes out Asterisk's prompts. One that lands straight after a hex
// digit swallows that digit, if it is a letter, so up to two are put back.
func withoutPrompts(line string) string {
	if !strings.Contains(line, "*CLI>") {
		return line
	}
	for keep := range 3 {
		mended := prompt.ReplaceAllStringFunc(line, func(found string) string { return found[:keep] })
		if parts := bracketedHex.FindStringSubmatch(mended); parts != nil {
			if octets, _ := spelling.Hex(parts[3]); parts[2] != "" || len(octets) == 1 || int(octets[1]) == len(octets)-2 {
				return mended
			}
		}
	}
	return prompt.ReplaceAllString(line, "")
}

func (t *trace) readLibpri(line string) bool {
	if t.libpri.wrapped == nil && !strings.ContainsAny(line, "<>[") {
		return false
	}
	line = withoutPrompts(line)
	if w := t.libpri.wrapped; w != nil {
		if t.libpri.wrapped = nil; continuedHex.MatchString(line) && len(w.digits) < longestLine {
			parts := continuedHex.FindStringSubmatch(line)
			w.digits += parts[1]
			return t.takeBracket(w, parts[2] != "")
		}
		t.takeBracket(w, true)
	}
	link := ""
	if parts := spanPrefix.FindStringSubmatch(line); parts != nil {
		link = "span " + parts[1] + parts[2]
	}
	if parts := bracketedHex.FindStringSubmatch(line); parts != nil && (parts[1] != "" || t.debugging) {
		return t.takeBracket(&wrappedHex{link, parts[1], parts[2] != "", parts[3]}, parts[4] != "")
	}
	return t.readHeader(link, line)
}

func (t *trace) readHeader(link, line string) bool {
	s := t.span(link)
	if strings.Contains(line, "DL-DATA request") || strings.Contains(line, "DL-UNIT-DATA request") {
		s.queued = true
		return true
	}
	if parts := discriminator.FindStringSubmatch(line); parts != nil {
		t.flushSpan(s)
		s.text = &textual{Item: t.start(link, parts[1] == ">"), length: number(parts[3], 10), skip: s.queued || parts[2] != "8"}
		s.queued = false
		return true
	}
	if s.text == nil {
		return false
	}
	if parts := callReference.FindStringSubmatch(line); parts != nil {
		r := &s.text.header.Reference
		if r.Length = uint8(number(parts[1], 10)); r.Length > 0 {
			r.Value = uint16(number(parts[2], 10)) & (1<<(8*r.Length-1) - 1)
			r.ToOriginator = parts[3] == "Sent to originator" || parts[3] == "Terminator"
		}
		return true
	}
	if parts := messageType.FindStringSubmatch(line); parts != nil {
		s.text.header.Type, s.text.typed = q931.Type(number(parts[1], 10)), true
		t.flushIfWhole(s)
		return true
	}
	return false
}

func (t *trace) takeBracket(w *wrappedHex, closed bool) bool {
	if !closed {
		t.libpri.wrapped = w
		return true
	}
	octets, _ := spelling.Hex(w.digits)
	s := t.span(w.link)
	if !w.isFrame {
		if s.text != nil {
			s.text.elements = append(s.text.elements, octets...)
			t.flushIfWhole(s)
		}
		return s.text != nil || t.debugging
	}
	t.flushSpan(s)
	var frame lapd.Frame
	if frame.Decode(octets) != nil || !frame.HasMessage() || !s.isEcho(frame.Info, true) {
		item := t.start(w.link, w.marker == ">")
		item.Octets = octets
		t.finish(item)
	}
	return true
}

// isEcho reports whether a message has just been shown in the other way.
func (s *span) isEcho(message []byte, framed bool) bool {
	header := message[:min(len(message), 3+int(message[min(1, len(message)-1)]))]
	if framed != s.lastFramed && bytes.Equal(header, s.lastHeader) {
		s.lastHeader = nil
		return true
	}
	s.lastHeader, s.lastFramed = header, framed
	return false
}

func (t *trace) flushIfWhole(s *span) {
	if x := s.text; x.typed && 3+int(x.header.Reference.Length)+len(x.elements) >= min(x.length, longestLine) {
		t.flushSpan(s)
	}
}

func (t *trace) flushSpan(s *span) {
	x := s.text
	if s.text = nil; x == nil || x.skip {
		return
	}
	header, err := x.header.AppendBinary(nil)
	if !x.typed || err != nil {
		t.notice(x.Line, "this message lacks a usable call reference or message type line")
		return
	}
	if x.Octets = slices.Concat(header, x.elements); len(x.Octets) != x.length {
		x.Remark = fmt.Sprintf("the trace says len=%d, and shows %d octets", x.length, len(x.Octets))
	}
	if !s.isEcho(x.Octets, false) {
		t.finish(x.Item)
	}
}

func (t *trace) flushLibpri() {
	if w := t.libpri.wrapped; w != nil {
		t.libpri.wrapped = nil
		t.takeBracket(w, true)
	}
	for _, link := range slices.Sorted(maps.Keys(t.libpri.spans)) {
		t.flushSpan(t.libpri.spans[link])
	}
}

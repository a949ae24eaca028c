package pasted

import (
	"bytes"
	"slices"
	"strings"
	"time"
)

// A margin is what stands between two words of a trace, and is no part of it:
// space, the marks of quoting, and what a log puts before each line.
type margin struct {
	newLine bool // it holds a line break, or a time, which starts a line even if the break is gone
	wide    bool // it parts columns
	mark    byte // its last < or >
	span    int  // Asterisk's
	bare    bool // the span is only a number before a mark
	timed   bool
	clock   time.Duration
}

// gap takes a margin.
func (c *cursor) gap() margin { return c.takeMargin(false) }

// lead takes the margin before a cue, where a number and a mark, as in "1 <", name a span.
func (c *cursor) lead() margin { return c.takeMargin(true) }

func (c *cursor) takeMargin(withSpan bool) (m margin) {
	const longest = 1 << 12
	m.newLine = c.at == 0
	wrapped := false // between a mark and its line, so that a later > only quotes
	for end := min(len(c.text), c.at+longest); c.at < end; {
		switch b := c.peek(); {
		case isBreak(b):
			m.newLine, wrapped = true, wrapped || m.mark == '<' && (!m.newLine || m.timed || m.span > 0)
			c.at++
		case isSpace(b):
			m.wide = m.wide || b == '\t' || c.ahead(1) == ' ' && c.ahead(2) == ' '
			c.at++
		case b == '[' && c.stamp(&m): // an old Asterisk logs each piece of a line by itself
		case !isSpace(c.behind()) && !m.newLine:
			return m
		case b == '>', b == '<' && (isSpace(c.ahead(1)) || strings.IndexByte("<[PTCM", c.ahead(1)) >= 0):
			if c.at++; !wrapped {
				m.mark = b
			}
		case c.stamp(&m), c.spanPrefix(&m, withSpan):
			wrapped = false
		case m.newLine && c.decoration(m.timed):
		default:
			return m
		}
	}
	return m
}

// digits takes a decimal number of no more than so many digits.
func (c *cursor) digits(most int) (n int, ok bool) {
	if count := c.span(isDigit); count == 0 || count > most {
		return 0, false
	}
	for _, digit := range c.skip(isDigit) {
		n = n*10 + digitValue(digit)
	}
	return n, true
}

func (c *cursor) spaces() bool { return len(c.skip(isSpace)) > 0 }

func (c *cursor) oneOf(characters string) bool {
	found := !c.ended() && strings.IndexByte(characters, c.peek()) >= 0
	if found {
		c.at++
	}
	return found
}

// pattern takes text of a shape, in which 9 is one digit, # a number, and - any mark that parts a date.
func (c *cursor) pattern(shape string) bool {
	next := *c
	for i := range len(shape) {
		var ok bool
		switch shape[i] {
		case '9':
			ok = next.oneOf("0123456789")
		case '#':
			_, ok = next.digits(9)
		case '-':
			ok = next.oneOf("-/.")
		default:
			ok = next.oneOf(shape[i : i+1])
		}
		if !ok {
			return false
		}
	}
	*c = next
	return true
}

func (c *cursor) spanPrefix(m *margin, bare bool) bool {
	next := *c
	named := next.exactly("PRI") && next.spaces() && next.exactly("Span:") && next.spaces()
	if !named && (next.at != c.at || !bare || !m.newLine || next.peek() == '0') {
		return false
	}
	span, ok := next.digits(3)
	if ok = ok && (named || next.peek() == ' ' && (next.ahead(1) == '<' || next.ahead(1) == '>') && next.ahead(2) == ' '); ok {
		*c, m.span, m.bare = next, span, !named
	}
	return ok
}

// stamp takes a time of day, with the sequence number and date before it and the zone after it.
func (c *cursor) stamp(m *margin) bool {
	next := *c
	if b := next.peek(); !isDigit(b) && !isUpper(b) && strings.IndexByte("<*.[(", b) < 0 {
		return false
	}
	next.pattern("<#>") // syslog's priority
	for range 2 {
		if numbered := next; numbered.pattern("#:") && numbered.spaces() {
			next = numbered
		}
	}
	next.oneOf("*.[(")
	next.date()
	clock, ok := next.timeOfDay()
	if !ok {
		return false
	}
	if zoned := next; zoned.oneOf(" ") && zoned.span(isUpper) >= 3 && len(zoned.skip(isUpper)) <= 4 && zoned.oneOf(":]") && isZone(c.text[next.at+1:zoned.at-1]) {
		next = zoned
	}
	_ = next.oneOf("Z") || next.pattern("+99:99") || next.pattern("+9999") || next.peek() == '-' && (next.pattern("-99:99") || next.pattern("-9999"))
	next.oneOf("])")
	next.oneOf(":")
	*c, m.clock, m.timed, m.newLine, m.mark = next, clock, true, true, 0
	return true
}

func isZone(name []byte) bool {
	return string(name) == "UTC" || name[len(name)-1] == 'T' && string(name) != "SENT" && string(name) != "OUT"
}

func (c *cursor) date() {
	const months = "JanFebMarAprMayJunJulAugSepOctNovDec"
	next := *c
	if next.span(isLetter) == 3 && isUpper(next.peek()) {
		if !strings.Contains(months, string(next.skip(isLetter))) || !next.spaces() || !next.pattern("#") {
			return
		}
		_ = next.pattern(" 9999") || next.pattern(", 9999")
	} else if !next.pattern("#-#-#") {
		return
	}
	if next.oneOf("T_") || next.spaces() {
		*c = next
	}
}

// timeOfDay takes hours, minutes and seconds, though a line break may come among them.
func (c *cursor) timeOfDay() (time.Duration, bool) {
	const length = len("23:59:59.999")
	start := c.text[c.at:min(len(c.text), c.at+length)]
	if !isDigit(c.peek()) || bytes.IndexByte(start, ':') < 0 {
		return 0, false
	}
	whole := *c
	clock, ok := whole.unbrokenTime()
	if at, end := bytes.IndexByte(start, '\n'), min(len(c.text), c.at+4*length); at >= 0 {
		mended := cursor{text: slices.Concat(start[:at], bytes.TrimLeft(c.text[c.at+at:end], "\n> "))}
		if longer, isTime := mended.unbrokenTime(); isTime && mended.at > at && (!ok || mended.at == length) {
			c.at = end - len(mended.text) + mended.at
			return longer, true
		}
	}
	*c = whole
	return clock, ok
}

func (c *cursor) unbrokenTime() (time.Duration, bool) {
	next := *c
	hours, ok := next.digits(2)
	if !ok || hours > 23 || !next.pattern(":99:99") || isAlphanumeric(next.peek()) && next.peek() != 'Z' {
		return 0, false
	}
	pair := func(back int) int { return 10*digitValue(next.ahead(back)) + digitValue(next.ahead(back+1)) }
	minutes, seconds := pair(-5), pair(-2)
	clock := time.Duration((hours*60+minutes)*60+seconds) * time.Second
	switch fraction := (cursor{next.text, next.at + 1}); {
	case minutes > 59 || seconds > 59:
		return 0, false
	case (next.peek() == '.' || next.peek() == ',') && isDigit(fraction.peek()), next.peek() == ':' && fraction.span(isDigit) == 3:
		unit := time.Second
		for _, digit := range fraction.skip(isDigit) {
			unit /= 10
			clock += unit * time.Duration(digitValue(digit))
		}
		next = fraction
	case next.peek() == ':' && fraction.span(isAlphanumeric) == 2: // hex with colons
		return 0, false
	}
	*c = next
	return clock, true
}

// decoration takes what may start a line: a bar, a bullet, a comment mark, an uptime, or the tags of a log.
func (c *cursor) decoration(stamped bool) bool {
	next := *c
	if (next.exactly("|") || next.exactly("•") || next.exactly("#") || next.exactly("//") || next.pattern("#d#h:") || next.pattern("#w#d:") || next.pattern("#y#w:") ||
		next.pattern("9999-99-99")) && isSpace(next.peek()) {
		*c = next
		return true
	}
	next = *c
	word := next.word()
	if after := next; bytes.Contains(word, []byte(".c:")) && isDigit(next.behind()) && after.spaces() { // "chan_dahdi.c:2816 in dahdi_pri_message:"
		if after.exactly("in "); bytes.HasSuffix(after.word(), []byte(":")) {
			*c = after
			return true
		}
	}
	if isTag(word) {
		*c = next
		return true
	}
	// Syslog puts a host's name before the tag, or before the router's own count of its lines.
	isHost := stamped && c.ahead(-2) != ':' && len(word) > 2 && next.behind() != ':' && next.exactly(" ")
	if after := next; isHost && (next.pattern("#: ") || isTag(after.word())) {
		*c = next
		return true
	}
	return false
}

// isTag knows "VERBOSE[2231][C-01]", "asterisk[77]:", "chan_dahdi.c:" and "full.log:12:".
func isTag(word []byte) bool {
	if len(word) < 4 || !isLetter(word[0]) {
		return false
	}
	if name, rest, ok := bytes.Cut(word, []byte("[")); ok {
		return len(name) > 2 && len(rest) > 1 && isDigit(rest[0]) && bytes.HasSuffix(bytes.TrimSuffix(rest, []byte(":")), []byte("]"))
	}
	name := bytes.TrimRight(word, "0123456789:")
	return word[len(word)-1] == ':' && (bytes.HasSuffix(name, []byte(".c")) || bytes.HasSuffix(name, []byte(".log")) || bytes.HasSuffix(name, []byte(".txt")))
}

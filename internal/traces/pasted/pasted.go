// Package pasted rebuilds messages from the debugging output that people paste:
// that of libpri and Asterisk, that of Cisco, and hex.
package pasted

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/transform"

	"pinx/internal/files/textfile"
)

// longestLine is far beyond any message. A longer line is read in pieces.
const longestLine = 1 << 16

// Item is the octets of one message or frame.
type Item struct {
	Octets    []byte
	Line      int
	At        time.Duration // since the midnight before the trace starts
	Timed     bool
	Interface string
	From, To  string // "local" and "remote", if the trace says which way it went
	Remark    string
}

type trace struct {
	emit   func(*Item) error
	notice func(line int, text string)
	err    error

	line  int
	at    time.Duration
	timed bool

	libpri    libpri
	cisco     cisco
	dump      *Item // an offset dump in the making
	run       run
	debugging bool // libpri or Cisco has been seen, so loose hex is part of that
}

var (
	terminalCode = regexp.MustCompile(`(?:\x1b|\^\[|\\e|\\033)\[[0-9;?]*[A-Za-z]|\x1b\][^\a\x1b]*(?:\a|\x1b\\)`)
	timeOfDay    = regexp.MustCompile(`(?:^|[\sT\[*(])([012]?\d):([0-5]\d):([0-5]\d(?:[.,]\d+)?)(?:$|[\s\])Z+-]|:(?:\s|$))`)
)

// Read reads a trace, and returns how many lines it had that were not blank.
func Read(in *bufio.Reader, notice func(line int, text string), emit func(*Item) error) (lines int, err error) {
	var text io.Reader = in
	head, _ := in.Peek(4)
	if wide := textfile.Wide(head); wide != nil {
		text = transform.NewReader(in, wide.NewDecoder())
	}
	t := &trace{emit: emit, notice: notice}
	scanner := bufio.NewScanner(text)
	scanner.Buffer(nil, 2*longestLine)
	for scanner.Split(splitLines); t.err == nil && scanner.Scan(); {
		t.line++
		line := clean(scanner.Text())
		if t.line == 1 && strings.Count(line, "\x00") > 2 {
			return 0, errors.New("this is neither a pcap or pcapng capture nor text")
		}
		if strings.TrimSpace(line) != "" {
			lines++
			t.readLine(line)
		}
	}
	t.flush()
	if err := scanner.Err(); err != nil && t.err == nil {
		return lines, fmt.Errorf("after line %d: %w", t.line, err)
	}
	return lines, t.err
}

// splitLines takes LF, CR or CRLF for the end of a line.
func splitLines(data []byte, atEnd bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end >= 0 && data[end] == '\r' && end+1 == len(data) && !atEnd && end < longestLine:
		return 0, nil, nil // an LF may follow
	case end >= 0 && bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	case end >= 0:
		return end + 1, data[:end], nil
	case len(data) >= longestLine || atEnd && len(data) > 0:
		return len(data), data, nil
	default:
		return 0, nil, nil
	}
}

var typography = strings.NewReplacer("\uFEFF", "", "\u200b", "", "\u00a0", " ", "‘", "'", "’", "'", "&lt;", "<", "&gt;", ">", "&#39;", "'", "--More--", "", "\b", "")

// clean undoes what terminals, browsers and mail clients do to a line.
func clean(line string) string {
	if strings.ContainsAny(line, "\x1b^\\") {
		line = terminalCode.ReplaceAllString(line, "")
	}
	return typography.Replace(line)
}

func (t *trace) readLine(line string) {
	t.readTime(line)
	switch {
	case t.debugging && t.libpri.wrapped == nil && isBareMessage(line):
		t.flush()
		t.readHex(line)
		t.flushHex()
	case t.readCisco(line), t.readLibpri(line):
		t.flushHex()
		t.debugging = true
	case !t.debugging:
		t.readHex(line)
	}
}

// isBareMessage reports whether a line is one message in hex, and nothing else.
func isBareMessage(line string) bool {
	if line = strings.TrimSpace(line); !strings.HasPrefix(line, "08 ") {
		return false
	}
	octets, ok := hexWord(line)
	return ok && isWholeMessage(octets)
}

func (t *trace) readTime(line string) {
	if strings.Count(line, ":") < 2 {
		return
	}
	parts := timeOfDay.FindStringSubmatch(line)
	if parts == nil {
		return
	}
	at, _ := time.ParseDuration(fmt.Sprintf("%sh%sm%ss", parts[1], parts[2], strings.Replace(parts[3], ",", ".", 1)))
	const day = 24 * time.Hour
	if at += t.at.Truncate(day); at < t.at-day/2 {
		at += day
	}
	t.at, t.timed = at, true
}

// start begins an item on this line.
func (t *trace) start(link string, sent bool) *Item {
	item := &Item{Line: t.line, At: t.at, Timed: t.timed, Interface: link, From: "remote", To: "local"}
	if sent {
		item.From, item.To = item.To, item.From
	}
	return item
}

func (t *trace) finish(item *Item) {
	if t.err == nil {
		t.err = t.emit(item)
	}
}

func (t *trace) flush() {
	t.flushHex()
	t.flushCisco()
	t.flushLibpri()
}

// number reads digits that a pattern has matched. Too many of them read as a number that nothing accepts.
func number(digits string, base int) int {
	n, _ := strconv.ParseInt(digits, base, 32)
	return int(n)
}

package pasted

import (
	"encoding/hex"
	"regexp"
	"strings"
)

var (
	offsetLine = regexp.MustCompile(`(?:^|[\s>])(?:0x)?([0-9A-Fa-f]{4,8}:?|[0-9A-Fa-f]{2,3}:)\s+(?:- )?([0-9A-Fa-f]{2}.*)`)
	dumpText   = regexp.MustCompile(`(?:\s{3,}|\s\|).*`) // the column of characters
	stamp      = regexp.MustCompile(`^.*?(?:^|[\sT\[*(])\d?\d:\d\d:\d\d(?:[.,]\d+)?\S*\s`)
	date       = regexp.MustCompile(`^\s*(?:19|20)\d\d-\d\d-\d\d\s`)
	remark     = regexp.MustCompile(`(?:^|\s)(?:#|//|/\*|--\s).*`)
	halfRows   = regexp.MustCompile(`^((?:[0-9A-Fa-f]{2} ){8}) {2,3}([0-9A-Fa-f]{2}(?: |$))`)
	dotted     = regexp.MustCompile(`(?:^|\W)\d\.\w|\w\.\d(?:$|\W)`) // a clause, a version or an IP address
)

// hexWord reads one word of a line: octets, perhaps joined by punctuation, in any usual spelling.
func hexWord(word string) (octets []byte, ok bool) {
	if strings.Contains(word, ".") && dotted.MatchString(word) {
		return nil, false
	}
	word = strings.NewReplacer("0x", " ", `\x`, " ", "$", " ").Replace(strings.ToLower(word))
	for _, group := range strings.FieldsFunc(word, func(r rune) bool { return strings.ContainsRune(" :,;.-_[]{}()\"'`", r) }) {
		if group = strings.TrimSuffix(group, "h"); len(group) == 1 {
			group = "0" + group
		}
		var err error
		if octets, err = hex.AppendDecode(octets, []byte(group)); err != nil {
			return nil, false
		}
	}
	return octets, true
}

func (t *trace) readHex(line string) {
	if at := stamp.FindStringIndex(line); at != nil && timeOfDay.MatchString(line[:at[1]]) {
		line = line[at[1]:]
	}
	if line = date.ReplaceAllString(line, ""); t.readDump(line) {
		return
	}
	const shortestFrame = 3
	line = remark.ReplaceAllString(line, "")
	if first, _, isTable := strings.Cut(strings.TrimSpace(line), "\t"); isTable && len(first) >= 2*shortestFrame {
		if _, ok := hexWord(first); ok {
			line = first // the other columns say something about it
		}
	}
	words := strings.Fields(line)
	label, octets, rest := splitHex(words)
	if len(label)+len(rest) == 0 && t.continueRun(octets) || t.dump != nil && len(words) == 1 && t.isEndOfDump(words[0]) {
		return
	}
	t.flushHex()
	if messageIn(octets) == nil && !startsFrame(octets) {
		label, octets, rest = pastNumbers(words, label, octets, rest)
	}
	_, more, _ := splitHex(rest)
	switch {
	case len(octets) >= shortestFrame && (len(more) > 1 || len(rest) > 0 && isNearlyHex(rest[0])), len(octets) > 0 && len(more) >= shortestFrame:
		t.notice(t.line, "the hex is broken by "+rest[0])
	case len(octets) >= shortestFrame:
		t.run = run{t.labelled(label, octets), len(octets), t.line}
	case len(label) == 1 && len(label[0]) > 2*shortestFrame && isNearlyHex(label[0]):
		t.notice(t.line, "the hex has an odd count of digits, or a character that is not one")
	}
}

// splitHex finds the first run of hex words. A word that ends in a colon, such as "1:", is a label.
func splitHex(words []string) (before []string, octets []byte, after []string) {
	start := 0
	for i, word := range words {
		more, ok := hexWord(word)
		switch isLabel := strings.HasSuffix(word, ":") || strings.HasSuffix(word, ".") || strings.HasSuffix(word, ")"); {
		case len(octets) < 2 && isLabel && len(word) < 8, !ok && len(octets) == 0:
			start, octets = i+1, nil
		case !ok:
			return words[:start], octets, words[i:]
		default:
			octets = append(octets, more...)
		}
	}
	return words[:start], octets, nil
}

// pastNumbers takes into the label a number or two that only look like hex, as in "span 1 RX" or "len 34".
func pastNumbers(words, label []string, octets []byte, rest []string) (_ []string, _ []byte, _ []string) {
	const mostWords = 3
	for i := len(label) + 1; i < len(words) && i <= len(label)+mostWords; i++ {
		isLabel := len(label) > 0 || len(rest) >= len(words)-i+1
		if before, found, after := splitHex(words[i:]); isLabel && len(before)+len(after) == 0 && isWholeMessage(messageIn(found)) {
			return words[:i], found, nil
		}
	}
	return label, octets, rest
}

// isNearlyHex reports whether a word looks like hex with a slip in it.
func isNearlyHex(word string) bool {
	strays := 0
	for _, r := range strings.ToLower(word) {
		if !strings.ContainsRune("0123456789abcdefx:", r) {
			strays++
		}
	}
	return strays <= 1 && strings.ContainsAny(word, "0123456789")
}

func (t *trace) labelled(label []string, octets []byte) *Item {
	item := &Item{Line: t.line, At: t.at, Timed: t.timed}
	for _, word := range label {
		switch strings.Trim(strings.ToLower(word), ":[]") {
		case "tx", "sent", "->":
			item = t.start("", true)
		case "rx", "received", "<-":
			item = t.start("", false)
		}
	}
	item.Octets = octets
	return item
}

// readDump takes a line of an offset dump, in which offset 0 starts each frame.
func (t *trace) readDump(line string) bool {
	parts := offsetLine.FindStringSubmatch(line)
	if parts == nil {
		return false
	}
	if before, _, _ := strings.Cut(line, parts[0]); strings.Trim(before, " \t>IO") != "" {
		return false
	}
	digits := strings.TrimSuffix(parts[1], ":")
	switch offset := number(digits, 16); {
	case offset == 0:
		t.flushHex()
		t.dump = &Item{Line: t.line, At: t.at, Timed: t.timed}
	case t.dump == nil || len(t.dump.Octets) > longestLine:
		return false
	case t.isEndOfDump(digits):
	case len(digits) < 4: // it numbers a line
		return false
	case offset <= len(t.dump.Octets):
		t.dump.Octets = t.dump.Octets[:offset] // any more was the column of characters
	case offset%8 == 0 && len(t.dump.Octets)%8 == 0:
		t.dump.Remark = "the dump lacks the octets before offset " + digits
		return true
	default:
		return false
	}
	words := strings.Fields(dumpText.ReplaceAllString(halfRows.ReplaceAllString(parts[2], "$1$2"), ""))
	for _, word := range words {
		octets, err := hex.DecodeString(word)
		if err != nil || len(word) > len(words[0]) {
			break
		}
		t.dump.Octets = append(t.dump.Octets, octets...)
	}
	return true
}

// isEndOfDump reports whether an offset is that of the next octet. od writes it as seven octal digits.
func (t *trace) isEndOfDump(offset string) bool {
	return number(offset, 16) == len(t.dump.Octets) || len(offset) == 7 && number(offset, 8) == len(t.dump.Octets)
}

func (t *trace) flushHex() {
	if t.run.item != nil {
		t.finish(t.run.item)
		t.run.item = nil
	}
	if t.dump != nil {
		t.finish(t.dump)
		t.dump = nil
	}
}

package cisco

import (
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"pinx/internal/files/spelling"
)

const (
	literals = "0123456789ABCD#"
	// escapable are the characters that stand for themselves after a backslash.
	escapable = "*+#-"
	longest   = 256 // of a pattern or a replacement
)

var set = regexp.MustCompile(`^\[\^?(?:[0-9]-[0-9]|[0-9A-D#*+]|\\[*+#-])+\]`)

// unexplained names the syntax whose meaning on a router is not known, with what to write instead.
var unexplained = map[byte]string{
	'(': `a bare parenthesis has no known meaning; write a group as \( and \)`,
	')': `a bare parenthesis has no known meaning; write a group as \( and \)`,
	'|': "alternation with | has no known meaning; write a rule for each alternative",
	'{': "a count in braces has no known meaning; write a dot for each digit",
	'%': "% belongs to dial peers, and has no known meaning here; write *",
	'T': "T belongs to dial peers, and has no known meaning here; write .*",
	'[': "this set is not closed, or has no known meaning; write it like [135], [1-35] or [^1-35]",
}

// compile turns a pattern into Go's syntax, which differs only in its groups.
func (r *Rule) compile(t token) error {
	if len(t.text) > longest {
		return spelling.Slipf(t.offset, "a pattern has at most %d characters; shorten it", longest)
	}
	var expression strings.Builder
	var open []int // the offsets of the groups
	repeatable := false
	for i := 0; i < len(t.text); {
		c, at := t.text[i], t.offset+i
		written := t.text[i : i+1]
		switch c {
		case '\\':
			written = t.text[i : i+2]
		case '[':
			written = set.FindString(t.text[i:])
		}
		translated, repeats := written, strings.IndexByte("*+?", c) >= 0
		switch {
		case written == `\(`:
			translated, open = "(", append(open, at)
		case written == `\)` && len(open) == 0:
			return spelling.Slipf(at, `this \) closes no group; add \( before it`)
		case written == `\)`:
			translated, open = ")", open[:len(open)-1]
		case repeats && !repeatable:
			return spelling.Slipf(at, `here %c has nothing to repeat, and no known meaning; for the character itself write \%[1]c`, c)
		case c == '\\' && strings.IndexByte(escapable, written[1]) >= 0, c == '[' && written != "":
		case !repeats && strings.IndexByte(literals+".^$", c) < 0:
			return unknown(t, i, "pattern")
		}
		expression.WriteString(translated)
		i, repeatable = i+len(written), !repeats && translated != "(" && c != '^' && c != '$'
	}
	if len(open) > 0 {
		return spelling.Slipf(open[0], `this group is not closed; add \)`)
	}
	parsed, err := syntax.Parse(expression.String(), syntax.Perl)
	if err != nil { // all else has been checked
		return spelling.Slipf(t.offset, "a range in a set runs backwards; put the lower digit first")
	}
	r.pattern = regexp.MustCompile(expression.String())
	r.program, err = syntax.Compile(parsed.Simplify())
	return err
}

func unknown(t token, i int, where string) error {
	if text := unexplained[t.text[i]]; text != "" && where == "pattern" {
		return spelling.Slipf(t.offset+i, "%s", text)
	}
	_, size := utf8.DecodeRuneInString(t.text[i:])
	if t.text[i] == '\\' {
		_, escaped := utf8.DecodeRuneInString(t.text[i+1:])
		size += escaped
	}
	allowed := map[string]string{"pattern": "digits, a dot for any character, or a set such as [0-9]", "replacement": `digits, \1 for a group, or & for the match`}
	return spelling.Slipf(t.offset+i, "`%s` has no known meaning in a %s; use %s", t.text[i:i+size], where, allowed[where])
}

// readReplacement reads one digit after a backslash, so \1444 is group 1 and then 444.
func (r *Rule) readReplacement(t token) error {
	if len(t.text) > longest {
		return spelling.Slipf(t.offset, "a replacement has at most %d characters; shorten it", longest)
	}
	for i := 0; i < len(t.text); i++ {
		var p piece
		switch c := t.text[i]; {
		case c == '&':
		case c == '+' || strings.HasPrefix(t.text[i:], `\+`):
			return spelling.Slipf(t.offset+i, "on ISDN a + is no digit, but the type of the number; leave it out, and add: type any international")
		case strings.IndexByte(literals+"*", c) >= 0:
			p.literal = c
		case c == '\\' && strings.IndexByte(escapable, t.text[i+1]) >= 0:
			p.literal, i = t.text[i+1], i+1
		case c == '\\' && t.text[i+1]-'0' < 10:
			if p.group, i = int(t.text[i+1]-'0'), i+1; p.group > r.pattern.NumSubexp() {
				return spelling.Slipf(t.offset+i-1, `the pattern has no group %d; mark one with \( and \)`, p.group)
			}
		default:
			return unknown(t, i, "replacement")
		}
		r.replacement = append(r.replacement, p)
	}
	return nil
}

package yamlfile

import (
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

var (
	parserError   = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)$`)
	unknownAnchor = regexp.MustCompile(`unknown anchor '(.*)' referenced`)
	// The parser numbers the lines of some complaints from 0, and for some names only where the block starts.
	countedFromZero = regexp.MustCompile(`did not find expected (key|'|node|<)`)
	blamesBlock     = regexp.MustCompile(`did not find expected (key|'-')`)
	quotedText      = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'[^']*'`)
	comment         = regexp.MustCompile(`(?:^|\s)#(?:$|[^0-9*#]|#+(?:\s|$)).*`)
	// An unquoted service code, which YAML takes for an alias or a comment.
	bareCode      = regexp.MustCompile(`(?:[:,-]\s+|[\[{]\s*|^\s*)(\*[0-9]*[*#][0-9*#]*|#[*#]*[0-9][0-9*#]*)`)
	commentedCode = regexp.MustCompile(`^\s*(#[*#]*[0-9]+[*#][0-9*#]*):\s`)
	indentingTab  = regexp.MustCompile(`^ *(?:- *)?(\t)\s*[^\s#]`)
	spacedForm    = regexp.MustCompile(`:\s+([^\s{\[,]+: .*)`)
)

// mends puts the parser's complaints in the user's terms.
var mends = []struct{ complaint, mend string }{
	{"mapping values are not allowed", "a key cannot start here; line it up with the keys beside it, or quote the value if the colon belongs to it"},
	{"did not find expected key", "this is out of place; line it up with the keys beside it, and check the quotes and brackets"},
	{"did not find expected '-'", "this is out of place in a list; start it with a dash, or line it up with the keys above"},
	{"did not find expected ',' or '}'", "a { is not closed, or a comma is missing"},
	{"did not find expected ',' or ']'", "a [ is not closed, or a comma is missing"},
	{"did not find expected node content", "a value is missing, or a bracket is not closed"},
	{"could not find expected ':'", "a key lacks its colon, or the space after it"},
	{"unexpected end of stream", "a quote is not closed"},
	{"cannot start any token", "a value cannot start with this character; put it in quotes"},
	{"unknown escape character", `a backslash in double quotes starts an escape; use 'single quotes'`},
	{"exceeded max depth", "nesting passes the limit of 32 levels; check the brackets"},
}

// checkCharacters reports whether the file is text that YAML admits.
func (d *Document) checkCharacters() bool {
	for i, line := range d.lines {
		forbidden := func(r rune) bool { return unicode.IsControl(r) && r != '\t' || r == 0xfffe || r == 0xffff }
		if at := strings.IndexFunc(line, forbidden); at >= 0 {
			r, _ := utf8.DecodeRuneInString(line[at:])
			d.complain(i+1, column(line, at), "character %U is not text; remove it, or check that this is the right file", r)
			return false
		}
	}
	return true
}

// explainSyntax reports why the parser stopped. The parser gives one complaint,
// often lines away from its cause, so the usual causes are looked for first.
func (d *Document) explainSyntax(err error) {
	for i, line := range d.lines {
		if len(d.problems) > maxReported {
			return
		}
		if at := indentingTab.FindStringSubmatchIndex(line); at != nil {
			d.complain(i+1, at[2]+1, "a tab indents this line, which YAML forbids; use spaces")
		} else if strings.HasPrefix(line, "```") {
			d.complain(i+1, 1, "this is a Markdown fence, not YAML; remove the line")
		} else if strings.ContainsAny(line, "*#") && !strings.HasPrefix(strings.TrimSpace(line), "#") {
			d.reportBareCode(i + 1)
		}
	}
	if len(d.problems) > 0 {
		return
	}
	line, complaint := 1, err.Error()
	if parts := parserError.FindStringSubmatch(complaint); parts != nil {
		line, _ = strconv.Atoi(parts[1])
		if complaint = parts[2]; countedFromZero.MatchString(complaint) {
			line++
		}
		line = min(max(line, 1), len(d.lines))
	}
	if blamesBlock.MatchString(complaint) {
		line = d.firstLineFailing(line, err)
	}
	if name := unknownAnchor.FindStringSubmatch(complaint); name != nil {
		alias := "*" + name[1]
		i := max(0, slices.IndexFunc(d.lines, func(line string) bool { return strings.Contains(code(line), alias) }))
		d.complain(i+1, column(d.lines[i], strings.Index(d.lines[i], alias)),
			"YAML reads %s as an alias, and there is no anchor &%s above it; if it is a value, put it in quotes", alias, name[1])
		return
	}
	text := d.lines[line-1]
	at := len(text) - len(strings.TrimLeft(text, " "))
	if value := spacedForm.FindStringSubmatchIndex(code(text)); value != nil && strings.Contains(complaint, "mapping values") {
		at = value[2]
	}
	d.complain(line, column(text, at), "%s", mend(complaint))
}

// firstLineFailing finds by bisection how much of the file it takes to draw the same complaint.
func (d *Document) firstLineFailing(from int, err error) int {
	const mostLines = 20_000 // beyond which it would be slow
	if len(d.lines) > mostLines {
		return from
	}
	more := sort.Search(len(d.lines)-from, func(more int) bool {
		got := yaml.Unmarshal([]byte(strings.Join(d.lines[:from+more], "\n")), new(yaml.Node))
		return got != nil && blamesBlock.FindString(got.Error()) == blamesBlock.FindString(err.Error())
	})
	return from + more
}

func mend(complaint string) string {
	for _, m := range mends {
		if strings.Contains(complaint, m.complaint) {
			return m.mend
		}
	}
	return "this is not valid YAML (" + complaint + "); check the indentation, and quote values that hold punctuation"
}

// reportBareCode complains of an unquoted service code on a line, if it has one.
func (d *Document) reportBareCode(line int) bool {
	if line < 1 || line > len(d.lines) {
		return false
	}
	text := d.lines[line-1]
	at := bareCode.FindStringSubmatchIndex(code(text))
	if at == nil {
		return false
	}
	value, takenFor := text[at[2]:at[3]], "a comment"
	if value[0] == '*' {
		takenFor = "an alias"
	}
	d.complain(line, column(text, at[2]), "YAML reads %s as %s; put it in quotes: %q", value, takenFor, value)
	return true
}

// checkCommentedCodes finds keys such as #31#, which would vanish as comments.
func (d *Document) checkCommentedCodes() {
	for i, line := range d.lines {
		if strings.Contains(line, "#") && commentedCode.MatchString(line) {
			d.reportBareCode(i + 1)
		}
	}
}

// code blanks out a line's quoted text and cuts off its comment, keeping all offsets.
func code(line string) string {
	line = quotedText.ReplaceAllStringFunc(line, func(quoted string) string { return strings.Repeat("_", len(quoted)) })
	return comment.ReplaceAllString(line, "")
}

func column(line string, offset int) int { return utf8.RuneCountInString(line[:max(offset, 0)]) + 1 }

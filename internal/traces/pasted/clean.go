package pasted

import (
	"bufio"
	"bytes"
	"io"
	"mime/quotedprintable"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"

	"pinx/internal/files/textfile"
)

// softBreak stands for a line break that was escaped, and so starts no line of the file.
const softBreak = '\v'

// A cleaner undoes what terminals, browsers, mail and syslog do to text. It keeps the count of lines.
type cleaner struct {
	in       io.Reader
	err      error
	isBinary bool

	raw     []byte // read, and not yet cleaned
	started bool
	host    []byte // the name in Asterisk's prompt
	prefix  []byte // what every line starts with
	number  int    // the number that the next line starts with, if lines are numbered
}

func newCleaner(in *bufio.Reader) *cleaner {
	head, _ := in.Peek(4)
	if wide := textfile.Wide(head); wide != nil {
		return &cleaner{in: transform.NewReader(in, wide.NewDecoder())}
	}
	return &cleaner{in: in}
}

// appendMore cleans the next piece, which ends with a line or at least with a word.
func (c *cleaner) appendMore(text []byte) []byte {
	const size = 1 << 16
	for len(c.raw) < size && c.err == nil {
		var n int
		c.raw = slices.Grow(c.raw, 1<<10)
		n, c.err = c.in.Read(c.raw[len(c.raw):min(cap(c.raw), size)])
		c.raw = c.raw[:len(c.raw)+n]
	}
	end := len(c.raw)
	for _, after := range []byte{'\n', ' '} {
		if at := bytes.LastIndexByte(c.raw, after); at >= size/2 && c.err == nil {
			end = at + 1
			break
		}
	}
	piece := c.withoutPrompts(respell(withoutEscapes(c.raw[:end])))
	if !c.started {
		first, _, _ := bytes.Cut(c.raw, []byte("\n"))
		c.started, c.isBinary = true, bytes.Count(first, []byte{0}) > 2
		c.learnPrefixes(piece)
	}
	text, c.raw = c.appendBare(text, piece), append(c.raw[:0], c.raw[end:]...)
	return text
}

var (
	terminalCode = regexp.MustCompile(`(?:\x1b|\^\[|\\e|\\0?33|#033|\\u001b|\\x1[bB])\[[0-9;?]*[A-Za-z]|\x1b\][^\a\x1b\n]*(?:\a|\x1b\\)`)
	bold         = regexp.MustCompile(`(?m)(^|[ \t']|0x)\*\*([\w'][^*#\n]*)\*\*`) // of Markdown
	softlyBroken = regexp.MustCompile(`(?m)^(.{60,}(?: [0-9A-Fa-f]{2}){2}(?: [0-9A-Fa-f]?)?)=\r?$`)
	mailLink     = regexp.MustCompile(` ?<(?:tel|callto):[^>\n]*>`)
)

func holdsAny(piece []byte, signs ...string) bool {
	for _, sign := range signs {
		if bytes.Contains(piece, []byte(sign)) {
			return true
		}
	}
	return false
}

func withoutEscapes(piece []byte) []byte {
	// Mail archives keep quoted-printable, in which = is =3D, or else ends a line that is too long.
	if escaped := bytes.Count(piece, []byte("=3D")); 3*escaped > bytes.Count(piece, []byte("=")) || holdsAny(piece, " =3D ") {
		kept := bytes.ReplaceAll(bytes.ReplaceAll(piece, []byte("=\r\n"), []byte("=\n")), []byte("=\n"), []byte("\n"))
		if plain, err := io.ReadAll(quotedprintable.NewReader(bytes.NewReader(kept))); err == nil {
			piece = plain
		}
	} else if holdsAny(piece, "=\n", "=\r") {
		piece = softlyBroken.ReplaceAll(piece, []byte("$1"))
	}
	if holdsAny(piece, "**") {
		piece = bold.ReplaceAll(piece, []byte("$1$2"))
	}
	if holdsAny(piece, "\x1b", "^[", `\e[`, "33[", "1b[", "1B[") {
		piece = terminalCode.ReplaceAll(piece, nil)
	}
	return piece
}

// spellings pairs what text may hold with what it stands for. Of two that start alike, the longer comes first.
var spellings = func() (byInitial [0x100][][2]string) {
	for plain, others := range map[string]string{
		"":   "\uFEFF \u200b \u200e \u00ad \b \x00 --More-- #015 \\r",
		"\v": "#012 \\n <br> <br/> \u2028 \f",
		"\t": "#011 \\t",
		" ":  "\u00a0 \u2002 \u2003 \u2009 \u202f \u3000 &nbsp;",
		"'":  "` ´ ‘ ’ ‚ ′ &#39; &#039; &#x27; &apos; &#8216; &#8217;",
		`"`:  `“ ” „ ″ &quot; \"`,
		"-":  "‐ ‑ ‒ – — − &#8211;",
		"->": "→ ⟶ ⇒ ➔", "<-": "← ⟵ ⇐",
		"<": `‹ &lt; &amp;lt; \< \u003c`, ">": `› » &gt; &amp;gt; \> \u003e`,
		"[": `\[`, "]": `\]`, "_": `\_`, "*": `\*`, "...": "…", "x": "×", "fi": "ﬁ",
	} {
		for other := range strings.SplitSeq(others, " ") {
			byInitial[other[0]] = append(byInitial[other[0]], [2]string{other, plain})
		}
	}
	byInitial['\r'] = [][2]string{{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}}
	byInitial['^'] = [][2]string{{"^M\n", "\n"}, {"^M\r\n", "\n"}}
	return byInitial
}()

var quotedKeys = regexp.MustCompile(`^[0-9*#]*'`)

func respell(piece []byte) []byte {
	plain := make([]byte, 0, len(piece))
	for at := 0; at < len(piece); {
		b := piece[at]
		if b < utf8.RuneSelf && spellings[b] == nil {
			plain, at = append(plain, b), at+1
			continue
		}
		rest := piece[at:]
		_, size := utf8.DecodeRune(rest)
		if size == 1 && b >= utf8.RuneSelf {
			rest = utf8.AppendRune(nil, charmap.Windows1252.DecodeByte(b))
		}
		other, meant := spellingOf(rest)
		switch {
		case other == "", b == '#' && isInQuotedKeys(plain, rest): // '*21#012' is what a user dialled
			plain = append(plain, piece[at:at+size]...)
		case b < utf8.RuneSelf:
			plain, size = append(plain, meant...), len(other)
		default:
			plain = append(plain, meant...)
		}
		at += size
	}
	if holdsAny(plain, "<tel:", "<callto:") {
		return mailLink.ReplaceAll(plain, nil)
	}
	return plain
}

func spellingOf(text []byte) (other, meant string) {
	for _, pair := range spellings[text[0]] {
		if bytes.HasPrefix(text, []byte(pair[0])) {
			return pair[0], pair[1]
		}
	}
	return "", ""
}

func isInQuotedKeys(before, rest []byte) bool {
	const longest = 40
	return bytes.HasSuffix(bytes.TrimRight(before[max(0, len(before)-longest):], "0123456789*#"), []byte(" '")) && quotedKeys.Match(rest[:min(len(rest), longest)])
}

// withoutPrompts takes out Asterisk's prompts, which land anywhere, even straight after a digit of hex.
func (c *cleaner) withoutPrompts(piece []byte) []byte {
	const prompt = "*CLI>"
	plain := piece[:0]
	for {
		before, after, found := bytes.Cut(piece, []byte(prompt))
		if !found {
			return append(plain, piece...)
		}
		start := len(before)
		for start > 0 && (isAlphanumeric(before[start-1]) || strings.IndexByte("._-", before[start-1]) >= 0) {
			start--
		}
		switch word := before[start:]; {
		case len(c.host) > 0 && bytes.HasSuffix(word, c.host):
			start = len(before) - len(c.host)
		case start == 0 || before[start-1] == '\n':
			c.host = bytes.Clone(word)
		case len(word) > 2 && isHex(word[0]) && isHex(word[1]):
			start += 2
		default:
			start = len(before) - len(bytes.TrimLeft(word, "0123456789"))
		}
		plain, piece = append(plain, before[:start]...), bytes.TrimPrefix(after, []byte(" "))
	}
}

var (
	lineNumber = regexp.MustCompile(`^ *0*([1-9]\d{0,6})(?:[.:)|]?[ \t]|[.:)|]?\s*$)`)
	linePrefix = regexp.MustCompile(`^[^<>=]*[g-zG-Z][^<>=]*[:|\])] `)
	meaningful = regexp.MustCompile(`(?i)isdn|span|[tr]x|se?n[dt]|rec[ev]|\d:\d\d`)
)

// learnPrefixes finds out whether the lines are numbered, or all start alike, as those of grep and of containers' logs do.
func (c *cleaner) learnPrefixes(piece []byte) {
	const fewest = 3
	var shared []byte
	count, first, last, numbered := 0, 0, 0, true
	for line := range bytes.Lines(piece) {
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		n, _ := numberOf(line)
		if count == 0 {
			shared, first = line, n
		}
		for shared = shared[:min(len(shared), len(line))]; !bytes.HasPrefix(line, shared); {
			shared = shared[:len(shared)-1]
		}
		follows := count == 0 || count >= fewest || n == last+1 || n == last+2 // a blank line may count
		numbered, last, count = numbered && n > 0 && follows, n, count+1
	}
	switch prefix := linePrefix.Find(shared); {
	case count < fewest:
	case numbered:
		c.number = first
	case !meaningful.Match(prefix):
		c.prefix = bytes.Clone(prefix)
	}
}

func numberOf(line []byte) (n, length int) {
	if parts := lineNumber.FindSubmatch(bytes.TrimSuffix(line, []byte("\n"))); parts != nil {
		n, _ = strconv.Atoi(string(parts[1]))
		length = len(parts[0])
	}
	return n, length
}

func (c *cleaner) appendBare(text, piece []byte) []byte {
	if c.number == 0 && c.prefix == nil {
		return append(text, piece...)
	}
	for line := range bytes.Lines(piece) {
		if c.number == 0 {
			line = bytes.TrimPrefix(line, c.prefix)
		} else if n, length := numberOf(line); n >= c.number {
			line, c.number = line[length:], n+1
		}
		text = append(text, line...)
	}
	return text
}

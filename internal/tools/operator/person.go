package operator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"pinx/internal/wording/style"
)

const keys = "s skips the test, r repeats it, b goes back to the one before, c says that the phone cannot do that, and q or Ctrl-C stops with the verdicts so far"

var (
	outcomeWords = map[string]Outcome{"c": Cannot, "cannot": Cannot, "s": Skip, "skip": Skip, "r": Repeat, "repeat": Repeat, "b": Back, "back": Back}
	ringingWords = map[string]bool{"y": true, "yes": true, "n": false, "no": false}
)

// Person is an operator at a keyboard.
type Person struct {
	input   *lines
	page    *style.Page
	echoed  bool // what is typed shows by itself
	greeted bool
}

// NewPerson returns an operator who is asked on a page.
func NewPerson(input io.Reader, page *style.Page) *Person {
	screen, _ := input.(io.Writer)
	return &Person{input: newLines(input), page: page, echoed: style.IsTerminal(screen)}
}

// Tell implements [Operator].
func (p *Person) Tell(remark string) {
	if !strings.HasPrefix(remark, " ") {
		p.page.Line("")
	}
	p.page.Wrap(len(remark)-len(strings.TrimLeft(remark, " ")), style.Plain, remark)
}

// Ask implements [Operator]. It asks until it has an answer that it understands.
func (p *Person) Ask(ctx context.Context, r *Request) (Reply, error) {
	if !p.greeted {
		p.greeted = true
		p.page.Wrap(2, style.Dim, "At any request, "+keys+".")
	}
	for {
		p.page.Wrap(2, style.Bold, r.Text())
		_, _ = fmt.Fprint(p.page.Writer, "  ", p.page.Paint(style.Dim, hint(r)), " > ")
		line, err := p.input.next(ctx)
		if !p.echoed || err != nil {
			p.page.Line("%s", p.page.Paint(style.Plain, line))
		}
		if errors.Is(err, io.EOF) || strings.EqualFold(line, "q") || strings.EqualFold(line, "quit") {
			err = errors.New("the operator stopped")
		}
		if err != nil {
			return Reply{}, err
		}
		reply, err := understand(r, line)
		if err == nil {
			return reply, nil
		}
		p.page.Wrap(2, style.Yellow, err.Error())
	}
}

func hint(r *Request) string {
	switch {
	case r.Action == Listen:
		return "y or n"
	case r.Action == Finish:
		return "Enter for the report, or b"
	case r.Action != Read && r.Action != HangUp && r.Needs() != 0:
		return "then Enter, or c if it cannot"
	case r.Action != Read:
		return "then Enter"
	case r.Fact.IsSubaddress():
		return "as in ia5:123, or none, or c if it never shows one"
	default:
		return "the digits, or none, or c if it never shows that"
	}
}

// understand never takes a bare Enter for an observation, since one may be left over from the request before.
func understand(r *Request, line string) (reply Reply, err error) {
	word := strings.ToLower(line)
	if outcome, isControl := outcomeWords[word]; isControl {
		return Reply{Outcome: outcome}, nil
	}
	ringing, isYesOrNo := ringingWords[word]
	switch {
	case r.Action == Read && line != "" && word != "?":
		err = reply.read(r.Fact, line)
	case r.Action == Listen && isYesOrNo:
		reply.Ringing = ringing
	case r.IsQuestion() || line != "" && !ringing && word != "ok" && word != "done":
		err = errors.New("answer as the prompt says; or " + keys)
	}
	return reply, err
}

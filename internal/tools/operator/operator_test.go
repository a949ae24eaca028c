package operator

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"pinx/internal/testkit"
	"pinx/internal/wording/style"
	"pinx/numbering"
)

var (
	dial       = &Request{Test: "t", Action: Dial, User: "ben", Phone: "200", Number: testkit.Must(numbering.Parse("81100")), Grouped: "8 1 100"}
	listen     = &Request{Action: Listen, Phone: "201"}
	read       = &Request{Action: Read, Phone: "201", Fact: Calling}
	subaddress = &Request{Action: Read, Phone: "201", Fact: CalledSubaddress}
)

func gist(r *Request, reply Reply, err error) string {
	if err != nil {
		return err.Error()
	}
	return [...]string{Done: reply.Words(r), Cannot: "cannot", Skip: "skip", Repeat: "repeat", Back: "back"}[reply.Outcome] + reply.Why
}

func TestAPersonIsAskedUntilUnderstood(t *testing.T) {
	for _, c := range []struct {
		request     *Request
		typed, want string
	}{
		{dial, "\n", "done"}, {dial, "\ufeffOK\r\n", "done"}, {dial, "n\nS\n", "skip"}, {dial, "c\n", "cannot"}, {dial, "q\n", "the operator stopped"},
		{listen, "\n\nno\n", "no"}, {listen, " Yes \n", "yes"}, {listen, "b\n", "back"}, {listen, "\n", "the operator stopped"},
		{read, "\ny\n8 1-100\n", "81100"}, {read, "Anonymous\n", "restricted"}, {read, "none\n", "none"}, {read, "+49 30 1\n", "+49301"}, {read, "r\n", "repeat"},
		{subaddress, "123\nia5:123\n", "ia5:123"},
	} {
		reply, err := NewPerson(strings.NewReader(c.typed), &style.Page{Writer: io.Discard, Width: 80}).Ask(t.Context(), c.request)
		if got := gist(c.request, reply, err); got != c.want {
			t.Errorf("%q to %q gives %q, and not %q", c.typed, c.request.Text(), got, c.want)
		}
	}
}

func TestAProgramsReplyIsNeverGuessedAt(t *testing.T) {
	for _, c := range []struct {
		request    *Request
		line, want string
	}{
		{dial, `{}`, "done"}, {dial, `{"cannot": true}`, "cannot"}, {dial, `{"skip": " busy"}`, "skip busy"},
		{listen, `{"ringing": false}`, "no"}, {read, `{"shows": "level1:1100"}`, "level1:1100"}, {read, `{"shows": ""}`, `say "none"`}, {dial, `{"skip": ""}`, "skip"},
		{listen, `{}`, "listen needs"}, {read, `{"shows": null}`, "read needs"}, {dial, `{"shows": "1"}`, "the reply to another request"},
		{read, `{"shows": "Ann"}`, `"Ann"`}, {read, `{"shows": 100}`, "one JSON object"},
		{dial, `{"error": "x"}`, "one JSON object"}, {dial, `null`, "one JSON object"}, {dial, `{} {}`, "one JSON object"}, {dial, `ready`, "one JSON object"},
	} {
		reply, err := decode(c.request, c.line)
		if got := gist(c.request, reply, err); !strings.Contains(got, c.want) {
			t.Errorf("%s to %q gives %q, and not %q", c.line, c.request.Text(), got, c.want)
		}
	}
}

func TestAProgramIsGivenALineOfJSON(t *testing.T) {
	testkit.Need(t, "sh")
	var heard strings.Builder
	program := testkit.Must(Start(`read -r line; echo "$line" >&2; echo; echo '{}'`, &heard))
	_, first := program.Ask(t.Context(), dial)
	_, second := program.Ask(t.Context(), dial)
	program.Close()
	const want = `{"test":"t","action":"dial","user":"ben","phone":"200","number":"81100","text":"From 200, dial 8 1 100"}` + "\n"
	if heard.String() != want || first != nil || fmt.Sprint(second) != "the operator command has ended" {
		t.Errorf("it heard %s, and gave %v and %v", &heard, first, second)
	}
}

package callreport

import (
	"encoding/hex"

	"pinx/emulator"
	"pinx/ie"
	"pinx/numbering"
	"pinx/topology"
)

// The types in this file are the JSON of `pinx run` and `pinx call`. Fields may be added, never changed.

// RunJSON is a whole run.
type RunJSON struct {
	Passed int        `json:"passed"`
	Failed int        `json:"failed"`
	Calls  []callJSON `json:"calls"`
}

type callJSON struct {
	File       string           `json:"file"`
	Line       int              `json:"line,omitempty"`
	Name       string           `json:"name"`
	From       string           `json:"from"`
	Dial       numbering.Number `json:"dial"`
	Passed     bool             `json:"passed"`
	Answered   bool             `json:"answered"`
	AnsweredBy string           `json:"answered_by,omitempty"`
	Cause      ie.CauseValue    `json:"cause"`
	Route      []string         `json:"route"`
	Misses     []missJSON       `json:"misses"`
	Hops       []hopJSON        `json:"hops"`
	Messages   []messageJSON    `json:"messages"`
}

type missJSON struct {
	Line   int           `json:"line,omitempty"`
	Link   string        `json:"link,omitempty"`
	Fact   topology.Fact `json:"fact"`
	Wanted string        `json:"wanted"`
	Got    string        `json:"got"`
}

type hopJSON struct {
	Link                string               `json:"link"`
	Point               string               `json:"point"`
	From                string               `json:"from"`
	To                  string               `json:"to"`
	Called              numbering.Number     `json:"called,omitzero"`
	Calling             *identityJSON        `json:"calling,omitempty"`
	Connected           *identityJSON        `json:"connected,omitempty"`
	Subaddress          numbering.Subaddress `json:"subaddress,omitzero"`
	CallingSubaddress   numbering.Subaddress `json:"calling_subaddress,omitzero"`
	ConnectedSubaddress numbering.Subaddress `json:"connected_subaddress,omitzero"`
	Redirecting         *identityJSON        `json:"redirecting,omitempty"`
	OriginalCalled      *identityJSON        `json:"original_called,omitempty"`
	CallingName         string               `json:"calling_name,omitempty"`
	ConnectedName       string               `json:"connected_name,omitempty"`
}

type identityJSON struct {
	Number       numbering.Number `json:"number,omitzero"`
	Presentation string           `json:"presentation"`
	Screening    string           `json:"screening"`
}

type messageJSON struct {
	Time    float64      `json:"time"`
	Link    string       `json:"link"`
	From    string       `json:"from"`
	To      string       `json:"to"`
	Message string       `json:"message"`
	Frame   string       `json:"frame,omitempty"`
	Meaning string       `json:"meaning,omitempty"`
	Lost    bool         `json:"lost,omitempty"`
	Reasons []reasonJSON `json:"reasons,omitempty"`
}

type reasonJSON struct {
	Node       string `json:"node"`
	Subject    string `json:"subject"`
	Before     string `json:"before"`
	After      string `json:"after"`
	Why        string `json:"why"`
	Clause     string `json:"clause,omitempty"`
	Background string `json:"-"`
}

// JSON returns the runs in the form that --json writes.
func JSON(runs []Run) RunJSON {
	var all RunJSON
	all.Passed, all.Failed = count(runs)
	for _, run := range runs {
		for i := range run.Calls {
			all.Calls = append(all.Calls, callToJSON(run.File, &run.Calls[i]))
		}
	}
	return all
}

// mapped converts each item. Its result is never nil, so JSON has [] and not null.
func mapped[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func callToJSON(file string, r *emulator.Result) callJSON {
	return callJSON{
		File: file, Line: r.Call.Line, Name: r.Call.String(), From: r.Call.From, Dial: r.Call.Dial,
		Passed: r.Passed(), Answered: r.Answered, AnsweredBy: r.AnsweredBy, Cause: r.Cause,
		Route:    append([]string{}, r.Route...),
		Misses:   mapped(r.Misses, func(m emulator.Miss) missJSON { return missJSON{m.Line, m.Link, m.Fact, m.Want, m.Got} }),
		Hops:     mapped(r.Hops, hopToJSON),
		Messages: mapped(r.Messages, messageToJSON),
	}
}

func hopToJSON(h *emulator.Hop) hopJSON {
	return hopJSON{
		h.Interface, h.Point, h.From, h.To, h.Called, identityToJSON(h.Calling), identityToJSON(h.Connected),
		h.Subaddress, h.CallingSubaddress, h.ConnectedSubaddress,
		identityToJSON(h.Redirecting), identityToJSON(h.OriginalCalled), h.CallingName, h.ConnectedName,
	}
}

func identityToJSON(id numbering.Identity) *identityJSON {
	if id.IsZero() {
		return nil
	}
	return &identityJSON{id.Number, id.Presentation.String(), id.Screening.String()}
}

func messageToJSON(f *emulator.Frame) messageJSON {
	m := messageJSON{
		Time: float64(f.Time.Microseconds()) / 1e6, Link: f.Interface, From: f.From, To: f.To, Message: stepFor(f).Label, Lost: f.Lost,
		Reasons: mapped(f.Reasons, func(r emulator.Reason) reasonJSON { return reasonJSON(r) }),
	}
	if f.Signal == nil {
		m.Frame = hex.EncodeToString(f.Octets)
	} else {
		m.Meaning = f.Signal.Meaning
	}
	return m
}

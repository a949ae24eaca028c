// Package expectation is what a user can state about the numbers in a message: how it
// is written in YAML, and how it is read off the message, as texts that compare equal.
package expectation

import (
	"fmt"
	"strings"

	"pinx/ie"
	"pinx/internal/files/yamlfile"
	"pinx/internal/network/schema"
	"pinx/internal/signalling/call"
	"pinx/internal/wording/msgtext"
	"pinx/numbering"
	"pinx/q931"
)

// Keys names the facts.
var Keys = strings.Fields("called calling presentation screening connected subaddress calling_subaddress connected_subaddress")

// Numbers is the addresses in a message, or in all those of one call on one link.
type Numbers struct {
	Called             numbering.Number
	Subaddress         numbering.Subaddress
	Calling, Connected call.Identification
}

// Of reads the addresses in a message.
func Of(m *q931.Message) Numbers {
	return Numbers{
		Called:     msgtext.Number(m, ie.CalledNumberID).Number,
		Subaddress: msgtext.Subaddress(m, ie.CalledSubaddressID),
		Calling:    call.Identification{Identity: msgtext.Number(m, ie.CallingNumberID), Subaddress: msgtext.Subaddress(m, ie.CallingSubaddressID)},
		Connected:  call.Identification{Identity: msgtext.Number(m, ie.ConnectedNumberID), Subaddress: msgtext.Subaddress(m, ie.ConnectedSubaddressID)},
	}
}

// AddTo adds the addresses to a message, in their order.
func (n *Numbers) AddTo(m *q931.Message) {
	add := func(number, subaddress ie.ID, id call.Identification) {
		if !id.Identity.IsZero() {
			m.Add(number, ie.Number{Identity: id.Identity})
		}
		if !id.Subaddress.IsZero() {
			m.Add(subaddress, ie.Subaddress{Subaddress: id.Subaddress})
		}
	}
	add(ie.ConnectedNumberID, ie.ConnectedSubaddressID, n.Connected)
	add(ie.CallingNumberID, ie.CallingSubaddressID, n.Calling)
	add(ie.CalledNumberID, ie.CalledSubaddressID, call.Identification{Identity: numbering.Identity{Number: n.Called}, Subaddress: n.Subaddress})
}

// Get returns a fact as text.
func (n *Numbers) Get(key string) string {
	value, known := map[string]fmt.Stringer{
		"called": numbering.Identity{Number: n.Called}, "subaddress": n.Subaddress,
		"calling": n.Calling.Identity, "presentation": n.Calling.Presentation, "screening": n.Calling.Screening,
		"calling_subaddress": n.Calling.Subaddress, "connected": n.Connected.Identity, "connected_subaddress": n.Connected.Subaddress,
	}[key]
	if !known {
		return "no such fact"
	}
	return value.String()
}

// Read returns a fact that a user has stated, as Get would write it.
func Read(key string, v yamlfile.Value) (text string) {
	switch {
	case key == "presentation":
		return yamlfile.Choice(v, 0, schema.Presentations).String()
	case key == "screening":
		return yamlfile.Choice(v, 0, schema.Screenings).String()
	case strings.HasSuffix(key, "_name"):
		return readName(v)
	case strings.HasSuffix(key, "subaddress"):
		subaddress, _ := yamlfile.Parsed(v, ParseSubaddress)
		return subaddress.String()
	default:
		identity, _ := yamlfile.Parsed(v, ParseIdentity)
		return identity.String()
	}
}

// ParseSubaddress reads a subaddress, or "none".
func ParseSubaddress(text string) (numbering.Subaddress, error) {
	if strings.EqualFold(text, "none") {
		return numbering.Subaddress{}, nil
	}
	return numbering.ParseSubaddress(text)
}

// ParseIdentity reads what [numbering.Identity.String] writes.
func ParseIdentity(text string) (id numbering.Identity, err error) {
	for _, p := range schema.Presentations[1:] {
		if number, found := strings.CutSuffix(strings.ToLower(text), p.Word); found {
			text, id.Presentation = number, p.Value
		}
	}
	if !strings.EqualFold(text, "none") && (text != "" || id.Presentation == numbering.Allowed) {
		id.Number, err = numbering.Parse(text)
	}
	return id, err
}

// Package schema is the one declaration of the topology format: its keys (keys.go) and their choices
// (choices.go). The loader, the JSON Schema for editors and the tables of docs/topology.md all come from it.
package schema

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"pinx/internal/files/yamlfile"
)

// Shape is a kind of map in the format.
type Shape struct {
	ID   string
	Name string // as the loader's complaints have it
	Keys []Key
}

// Key is one key of a shape.
type Key struct {
	Name     string
	Type     Type
	About    string
	Required bool

	only string // the kind of node or link that has it, if not all do
}

// Find returns the shape of an id, which must exist.
func Find(id string) *Shape {
	return &shapes()[slices.IndexFunc(shapes(), func(s Shape) bool { return s.ID == id })]
}

// Names returns the keys as the loader compares them.
func Names(keys []Key) []string {
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = yamlfile.Keyword(key.Name)
	}
	return names
}

// Only returns the names of the keys that are for one kind of node or link.
func (s *Shape) Only(kind string) []string {
	return Names(slices.DeleteFunc(slices.Clone(s.Keys), func(k Key) bool { return k.only != kind }))
}

// Type is what a key takes.
type Type struct {
	text string // for the docs
	json *node
}

// A node is a JSON Schema.
type node struct {
	Schema      string           `json:"$schema,omitempty"`
	Ref         string           `json:"$ref,omitempty"`
	Title       string           `json:"title,omitempty"`
	Description string           `json:"description,omitempty"`
	Type        []string         `json:"type,omitempty"`
	Enum        []string         `json:"enum,omitempty"`
	Pattern     string           `json:"pattern,omitempty"`
	AnyOf       []*node          `json:"anyOf,omitempty"`
	Items       *node            `json:"items,omitempty"`
	Properties  map[string]*node `json:"properties,omitempty"`
	Patterns    map[string]*node `json:"patternProperties,omitempty"`
	Others      *json.RawMessage `json:"additionalProperties,omitempty"`
	Required    []string         `json:"required,omitempty"`
	Definitions map[string]*node `json:"definitions,omitempty"`
}

func scalar(text string, types ...string) Type { return Type{text: text, json: &node{Type: types}} }

// YAML reads unquoted digits as a number, so whatever may be digits admits both.
var (
	name       = scalar("name", "string", "number")
	digits     = scalar("digits", "string", "number")
	number     = scalar("number", "string", "number")
	subaddress = scalar("subaddress", "string")
	socket     = Type{text: "socket", json: &node{Type: []string{"string"}, Pattern: "^(unix|udp|tcp|l1oip|dahdi|misdn|e1d):"}}
	duration   = Type{text: "time", json: &node{Type: []string{"string", "integer"}, Pattern: `^[0-9.]`}}
	share      = scalar("share", "string", "number")
	count      = scalar("count", "integer")
	boolean    = scalar("true or false", "boolean")
)

func words(all []string) Type {
	return Type{text: "`" + strings.Join(all, "`, `") + "`", json: &node{Enum: all}}
}

// oneOf takes true and false for what YAML does.
func oneOf[T any](choices Choices[T]) Type {
	plain := slices.DeleteFunc(yamlfile.Words(choices), func(word string) bool { return word == "true" || word == "false" })
	if len(plain) < len(choices) {
		return either(words(plain), boolean)
	}
	return words(plain)
}

func shape(id string) Type {
	return Type{text: fmt.Sprintf("[%s](#%[1]s)", id), json: &node{Ref: "#/definitions/" + id}}
}

func either(a, b Type) Type {
	return Type{text: a.text + " or " + b.text, json: &node{AnyOf: []*node{a.json, b.json}}}
}

// listOf admits a single item too, as the loader does.
func listOf(t Type) Type {
	return Type{text: "list of " + t.text, json: &node{AnyOf: []*node{{Type: []string{"array"}, Items: t.json}, t.json}}}
}

func named(t Type) Type {
	return Type{text: "names, each with " + t.text, json: &node{Type: []string{"object", "null"}, Patterns: map[string]*node{"": t.json}}}
}

func (s *Shape) json() *node {
	n := &node{
		Type: []string{"object", "null"}, Properties: map[string]*node{},
		Patterns: map[string]*node{"^x[-_]": {}, "^<<$": {}}, Others: new(json.RawMessage("false")),
	}
	for _, key := range s.Keys {
		property := *key.Type.json
		if property.Ref != "" { // in draft 7, nothing counts beside a $ref
			property = node{AnyOf: []*node{key.Type.json}}
		}
		property.Description, n.Properties[key.Name] = key.About, &property
		if key.Required {
			n.Required = append(n.Required, key.Name)
		}
	}
	return n
}

// WriteJSON writes the JSON Schema, in draft 7, which editors know best.
func WriteJSON(w io.Writer) error {
	all := shapes()
	root := all[0].json()
	root.Schema, root.Title, root.Definitions = "http://json-schema.org/draft-07/schema#", "pinx topology", map[string]*node{}
	for _, s := range all[1:] {
		root.Definitions[s.ID] = s.json()
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(root)
}

// Markdown returns a table for each shape.
func Markdown() string {
	var text strings.Builder
	for _, s := range shapes() {
		fmt.Fprintf(&text, "\n### %s\n\n| Key | Takes | Meaning |\n|---|---|---|\n", s.ID)
		for _, key := range s.Keys {
			if key.Required {
				key.About = "Required. " + key.About
			}
			fmt.Fprintf(&text, "| `%s` | %s | %s |\n", key.Name, key.Type.text, key.About)
		}
	}
	return text.String()
}

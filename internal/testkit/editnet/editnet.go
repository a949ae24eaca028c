// Package editnet makes small networks that use the whole topology format, and edits them one value at a time.
// It finds the keys, and the words that they take, in the JSON Schema.
package editnet

import (
	"bytes"
	"encoding/json"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"gopkg.in/yaml.v3"

	"pinx/internal/network/schema"
	"pinx/internal/testkit"
	"pinx/topology"
)

// Key is a key of a shape, such as link.format.
type Key struct{ Shape, Name string }

func (k Key) String() string { return k.Shape + "." + k.Name }

// A rule is as much of a JSON Schema as says what a key takes.
type rule struct {
	Ref         string           `json:"$ref"`
	Type        []string         `json:"type"`
	Enum        []string         `json:"enum"`
	AnyOf       []*rule          `json:"anyOf"`
	Properties  map[string]*rule `json:"properties"`
	Patterns    map[string]*rule `json:"patternProperties"`
	Definitions map[string]*rule `json:"definitions"`
}

var shapes = sync.OnceValue(func() map[string]*rule {
	var text bytes.Buffer
	var root rule
	if err := schema.WriteJSON(&text); err != nil || json.Unmarshal(text.Bytes(), &root) != nil {
		panic("the schema is not JSON")
	}
	root.Definitions["topology"] = &root
	return root.Definitions
})

// takes returns the words that a rule admits, and the shape of any map within it.
func (r *rule) takes() (words []string, shape string) {
	words, shape = r.Enum, strings.TrimPrefix(r.Ref, "#/definitions/")
	if slices.Contains(r.Type, "boolean") {
		words = []string{"true", "false"}
	}
	for _, inner := range slices.Concat(r.AnyOf, slices.Collect(maps.Values(r.Patterns))) {
		more, within := inner.takes()
		words, shape = slices.Concat(words, more), max(shape, within)
	}
	return words, shape
}

func (r *rule) hasNames() bool { return r.Patterns[""] != nil }

// Keys returns every key in the schema, and for each, the key that holds its shape.
func Keys() (all []Key, holders map[string][]Key) {
	holders = map[string][]Key{}
	for _, shape := range slices.Sorted(maps.Keys(shapes())) {
		for _, name := range slices.Sorted(maps.Keys(shapes()[shape].Properties)) {
			_, within := shapes()[shape].Properties[name].takes()
			all, holders[within] = append(all, Key{shape, name}), append(holders[within], Key{shape, name})
		}
	}
	return all, holders
}

// Network is a topology that can be edited.
type Network struct {
	random *rand.Rand
	Text   []byte
	File   *topology.File
}

// New returns a network of random parts, after some random edits of the given keys.
func New(random *rand.Rand, keys []Key) *Network {
	n := testkit.Must(load(random, parse(assemble(random))))
	for range random.IntN(4) * random.IntN(4) {
		if edited := n.Edit(keys[random.IntN(len(keys))]); edited != nil {
			n = edited
		}
	}
	return n
}

func parse(text string) *yaml.Node {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		panic(err)
	}
	return document.Content[0]
}

// load writes a value on each line.
func load(random *rand.Rand, root *yaml.Node) (*Network, error) {
	var unfold func(*yaml.Node)
	unfold = func(n *yaml.Node) {
		n.Style &^= yaml.FlowStyle
		for _, child := range n.Content {
			unfold(child)
		}
	}
	unfold(root)
	text := testkit.Must(yaml.Marshal(root))
	file, err := topology.Parse("random.yaml", text)
	return &Network{random, text, file}, err
}

// Edit returns the network with one value of a key set, changed or removed; or nil if it finds no such edit that loads.
func (n *Network) Edit(key Key) *Network {
	const tries = 12
	for range tries {
		root := parse(string(n.Text))
		places := instances(root, "topology", key.Shape)
		if len(places) == 0 {
			return nil
		}
		n.change(pick(n.random, places), key)
		if edited, err := load(n.random, root); err == nil && !bytes.Equal(edited.Text, n.Text) {
			return edited
		}
	}
	return nil
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

// instances returns the maps of one shape within a map of another.
func instances(n *yaml.Node, shape, wanted string) (all []*yaml.Node) {
	if n.Kind != yaml.MappingNode {
		return nil
	}
	if shape == wanted {
		all = append(all, n)
	}
	for pair := range slices.Chunk(n.Content, 2) {
		r, items := shapes()[shape].Properties[pair[0].Value], []*yaml.Node{pair[1]}
		if r.hasNames() || pair[1].Kind == yaml.SequenceNode {
			items = pair[1].Content
		}
		if _, within := r.takes(); within != "" {
			for _, item := range items {
				all = append(all, instances(item, within, wanted)...)
			}
		}
	}
	return all
}

// Values returns what a key is set to in an edit. It has none if nobody has thought of any.
func Values(key Key) []string {
	words, _ := shapes()[key.Shape].Properties[key.Name].takes()
	return slices.Concat(words, strings.FieldsFunc(values[key.String()], func(r rune) bool { return r == '|' }))
}

func (n *Network) change(place *yaml.Node, key Key) {
	fresh, at := parse(pick(n.random, Values(key))), -1
	for i := 0; i < len(place.Content); i += 2 {
		if place.Content[i].Value == key.Name {
			at = i
		}
	}
	if at < 0 {
		place.Content = append(place.Content, parse(key.Name), fresh)
		return
	}
	old, width := place.Content[at+1], 1
	if old.Kind == yaml.MappingNode {
		width = 2
	}
	items := len(old.Content) / width
	switch choice := n.random.IntN(5); {
	case choice == 0:
		place.Content = slices.Delete(place.Content, at, at+2)
	case choice == 1 && items > 0:
		i := width * n.random.IntN(items)
		old.Content = slices.Delete(old.Content, i, i+width)
	case choice == 2 && items > 1:
		old.Content = slices.Concat(old.Content[width:], old.Content[:width])
	case choice == 3 && items > 0 && old.Kind == fresh.Kind:
		old.Content = slices.Insert(old.Content, width*n.random.IntN(items+1), fresh.Content...)
	default:
		place.Content[at+1] = fresh
	}
}

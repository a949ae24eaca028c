package topology

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"pinx/internal/files/yamlfile"
	"pinx/internal/network/model"
	"pinx/internal/network/schema"
	"pinx/internal/testkit"
	"pinx/internal/wording/expectation"
)

// spelt returns words as the loader compares them, without those that it admits only as other spellings.
func spelt(words []string) (normal []string) {
	for _, word := range words {
		if word != "true" && word != "false" && !strings.HasPrefix(word, "87") {
			normal = append(normal, yamlfile.Keyword(word))
		}
	}
	slices.Sort(normal)
	return slices.Compact(normal)
}

func TestTheSchemaHasTheLoadersKeysAndWords(t *testing.T) {
	shapes := []yamlfile.Shape{
		fileShape, pisnShape, regionShape, prefixesShape, diallingShape, serviceCodeShape, nodeShape, serviceShape, supportsShape, groupShape, routeShape, shipShape, accessShape, forwardShape, msnShape, terminalShape,
		linkShape, ddiShape, presentShape, mappingShape, rewriteShape, causesShape, subaddressShape, faultsShape, periodShape, timersShape, callShape, expectShape, expectLinkShape,
	}
	words := map[string][]string{
		"plans": yamlfile.Words(planOptions), "kind": yamlfile.Words(kindOptions), "ocean": yamlfile.Words(oceanOptions()),
		"node.misbehave": yamlfile.Words(misbehaviourOptions(model.Catalogue)), "terminal.misbehave": yamlfile.Words(misbehaviourOptions(model.TerminalCatalogue)),
		"node.condition": yamlfile.Words(centreConditionOptions), "ship.condition": yamlfile.Words(shipConditionOptions),
		"group_calls": yamlfile.Words(groupCallOptions), "congestion_signal": yamlfile.Words(congestionOptions), "answer": yamlfile.Words(answerOptions),
		"msn_format": yamlfile.Words(msnFormatOptions), "msn.format": yamlfile.Words(msnFormatOptions), "identification": yamlfile.Words(identificationOptions),
		"clir": yamlfile.Words(clirOptions), "colr": yamlfile.Words(colrOptions), "channel_numbers": yamlfile.Words(channelNumberOptions),
		"link.format": yamlfile.Words(qFormatOptions), "ddi_format": yamlfile.Words(ddiFormatOptions), "calling_format": yamlfile.Words(ddiFormatOptions),
		"called_format": yamlfile.Words(calledFormatOptions), "indicator": yamlfile.Words(indicatorOptions), "asks": yamlfile.Words(askOptions),
		"dialling.as": yamlfile.Words(diallingAsOptions), "bearer": yamlfile.Words(model.Bearers), "bearers": yamlfile.Words(model.Bearers),
		"link.diversion": yamlfile.Words(diversionOptions), "forwarded_calling": yamlfile.Words(forwardedCallingOptions),
		"rewrite.number": yamlfile.Words(roleOptions), "ton": yamlfile.Words(tonOptions), "npi": yamlfile.Words(npiOptions),
		"expect": yamlfile.Words(outcomeOptions), "outcome": yamlfile.Words(outcomeOptions),
		"expect.presentation": yamlfile.Words(expectation.Presentations), "carried.presentation": yamlfile.Words(expectation.Presentations),
		"expect.screening": yamlfile.Words(expectation.Screenings), "carried.screening": yamlfile.Words(expectation.Screenings),
	}
	described := schema.Shapes()
	if len(described) != len(shapes) {
		t.Fatalf("the schema has %d shapes, and the loader %d", len(described), len(shapes))
	}
	for i, s := range described {
		var keys []string
		for _, key := range s.Keys {
			keys = append(keys, key.Name)
			if got, want := spelt(key.Type.Words), spelt(slices.Concat(words[key.Name], words[s.ID+"."+key.Name])); !slices.Equal(got, want) {
				t.Errorf("%s.%s takes %v in the schema, and %v in the loader", s.ID, key.Name, got, want)
			}
		}
		if s.Name != shapes[i].Name || !slices.Equal(spelt(keys), spelt(shapes[i].Keys)) {
			t.Errorf("%s has %v in the schema; in the loader, %s has %v", s.Name, spelt(keys), shapes[i].Name, spelt(shapes[i].Keys))
		}
	}
}

func TestTheSchemaJudgesFilesAsTheLoaderDoes(t *testing.T) {
	var text bytes.Buffer
	compiler := jsonschema.NewCompiler()
	if err := schema.WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	if err := compiler.AddResource("pinx.json", testkit.Must(jsonschema.UnmarshalJSON(&text))); err != nil {
		t.Fatal(err)
	}
	compiled := compiler.MustCompile("pinx.json")
	files := map[string]bool{
		"nodes: {a: }": true, "x-note: 1\nnodes: {a: {accesses: {x: {msn: 10}}}}": true,
		"links: []": false, "nodes: {a: {acesses: {}}}": false, "nodes: {a: {kind: pbx}}": false, "nodes: [a]": false,
		"nodes: {a: {accesses: {x: {number: [1]}}}}": false, "nodes: {a: {}}\nlinks: [{name: l}]": false,
	}
	for _, pattern := range []string{"examples/*.yaml", "emulator/testdata/*/*.yaml", "internal/tools/conform/builtin.yaml", "tools/libpri/*.yaml"} {
		for _, path := range testkit.Must(filepath.Glob(testkit.Root(pattern))) {
			files[string(testkit.Must(os.ReadFile(path)))] = true
		}
	}
	for file, valid := range files {
		var document map[string]any
		if err := yaml.Unmarshal([]byte(file), &document); err != nil {
			t.Fatal(err)
		}
		_, refusal := Parse("file", []byte(file))
		if objection := compiled.Validate(document); (objection == nil) != valid || (refusal == nil) != valid {
			t.Errorf("%.80s\nschema: %v\nloader: %v", file, objection, refusal)
		}
	}
}

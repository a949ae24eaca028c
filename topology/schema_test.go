package topology

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"pinx/internal/network/schema"
	"pinx/internal/signalling/timer"
	"pinx/internal/testkit"
	"pinx/internal/wording/expectation"
)

// Two lists of keys belong to other packages, which give them their values.
func TestEachTimerAndFactHasAKey(t *testing.T) {
	if timers := slices.Sorted(maps.Keys(new(timer.Values).ByName())); !slices.Equal(timersShape.Keys, timers) {
		t.Errorf("the keys are %v, and the timers %v", timersShape.Keys, timers)
	}
	ofAWholeCall := []string{"redirecting", "original_called", "calling_name", "connected_name"}
	if facts := slices.Concat(expectation.Keys, ofAWholeCall); !slices.Equal(expectLinkShape.Keys, facts) {
		t.Errorf("the keys are %v, and the facts %v", expectLinkShape.Keys, facts)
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

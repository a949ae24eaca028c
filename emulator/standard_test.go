package emulator_test

import (
	"path/filepath"
	"slices"
	"testing"

	"pinx/emulator"
	"pinx/internal/testkit"
	"pinx/q931"
	"pinx/topology"
)

func runFile(t *testing.T, path string) *emulator.Report {
	t.Helper()
	file, err := topology.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return testkit.Must(emulator.Run(t.Context(), file.Network, file.Calls, emulator.Options{}))
}

func runText(t *testing.T, text string) *emulator.Report {
	t.Helper()
	file, err := topology.Parse("test", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return testkit.Must(emulator.Run(t.Context(), file.Network, file.Calls, emulator.Options{}))
}

// checkFiles makes a subtest of each call in the files.
func checkFiles(t *testing.T, pattern string) {
	t.Helper()
	paths := testkit.Must(filepath.Glob(pattern))
	if len(paths) == 0 {
		t.Fatalf("there is no %s", pattern)
	}
	for _, path := range paths {
		for _, result := range runFile(t, path).Calls {
			t.Run(result.Call.String(), func(t *testing.T) {
				for _, miss := range result.Misses {
					t.Errorf("%s:%d: %s", path, miss.Line, miss)
				}
			})
		}
	}
}

func TestStandard(t *testing.T) { checkFiles(t, "testdata/*/*.yaml") }

func TestExamples(t *testing.T) { checkFiles(t, "../examples/*.yaml") }

func TestEachKindOfExpectationCanMiss(t *testing.T) {
	report := runText(t, `
nodes: {a: {accesses: {x: {number: 1}}}, b: {accesses: {y: {number: 2}, z: {number: 3}}}}
links: [{ends: [a, b]}]
calls:
  - from: x
    dial: 2
    expect:
      outcome: failed
      cause: 17
      answered_by: z
      route: [b]
      called: 2
      calling: restricted
      presentation: restricted
      screening: user
      connected: none
      subaddress: "ia5:1"
      calling_subaddress: "ia5:1"
      connected_subaddress: "ia5:1"
      links: {a-b: silent, z: {called: none}}
  - {from: x, dial: 9, expect: {calling: none}}`)
	var got []string
	for _, result := range report.Calls {
		for _, miss := range result.Misses {
			got = append(got, miss.String())
		}
	}
	want := []string{
		"outcome: wanted failed, got answered", "cause: wanted 17, got 16", "answered_by: wanted z, got y", "route: wanted b, got a, b",
		"called: wanted 2, got none", "calling: wanted restricted, got local:1", "presentation: wanted restricted, got allowed",
		"screening: wanted user, got network", "connected: wanted none, got local:2", "subaddress: wanted ia5:1, got none",
		"calling_subaddress: wanted ia5:1, got none", "connected_subaddress: wanted ia5:1, got none",
		"a-b setup: wanted silent, got sent", "z called: wanted none, got no call",
		"outcome: wanted answered, got failed with cause 1, unallocated number", "calling: wanted none, got no call",
	}
	if !slices.Equal(got, want) || report.Passed() {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestAnEmptyRunIsNotAPass(t *testing.T) {
	if runText(t, "nodes: {a: {}}").Passed() {
		t.Error("it passed")
	}
}

// sent returns a call's messages of one type on an interface.
func sent(r *emulator.Result, link string, kind q931.Type) (frames []*emulator.Frame) {
	for _, f := range r.Messages {
		if f.Interface == link && f.Message.Type == kind {
			frames = append(frames, f)
		}
	}
	return frames
}

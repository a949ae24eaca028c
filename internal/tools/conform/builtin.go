package conform

import (
	_ "embed"

	"pinx/internal/network/model"
	"pinx/topology"
)

//go:embed builtin.yaml
var builtinTopology []byte

// Builtin returns emulated subjects among which every purpose applies to one.
func Builtin() ([]Subject, error) {
	file, err := topology.Parse("builtin", builtinTopology)
	if err != nil {
		return nil, err
	}
	names := []string{"hub", "explicit-only", "implicit-only", "plain", "bus.numbered", "bus.both", "subaddressed"}
	subjects := make([]Subject, len(names))
	for i, name := range names {
		if subjects[i], err = FindSubject(model.Open(model.Sealed(*file.Network)), name); err != nil {
			return nil, err
		}
	}
	return subjects, nil
}

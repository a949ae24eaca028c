// Package pinx holds the example topologies that are built into the command.
// To place calls from Go, start with packages topology and emulator.
package pinx

import (
	"embed"
	"io/fs"
)

//go:embed examples/*.yaml
var files embed.FS

// Examples returns the example topologies, each as NAME.yaml.
func Examples() fs.FS {
	examples, _ := fs.Sub(files, "examples") // the name is valid
	return examples
}

// Package outfile writes output files that appear whole or not at all, and never replace an input.
package outfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Set is the files that one command reads and writes.
type Set struct {
	inputs []string
	files  []*File
}

// NewSet returns a set that protects the given inputs.
func NewSet(inputs ...string) *Set { return &Set{inputs: inputs} }

// File is an output in the making.
type File struct {
	*bufio.Writer
	name      string // as the user gave it
	target    string
	file      *os.File
	temporary bool
}

// Create starts an output file, which takes its name only at [Set.Commit]. A
// growing one has its name from the start, so that others can follow it.
func (s *Set) Create(name string, growing bool) (*File, error) {
	f := &File{name: name, target: resolve(name)}
	existing, statErr := os.Stat(name)
	special := statErr == nil && !existing.Mode().IsRegular() // a pipe or a device cannot be replaced
	if err := s.checkUnused(f, existing, special); err != nil {
		return nil, err
	}
	var err error
	if f.temporary = !growing && !special; f.temporary {
		f.file, err = os.OpenFile(filepath.Join(filepath.Dir(f.target), ".pinx-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	} else {
		f.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	}
	if err != nil {
		return nil, f.explain(err)
	}
	f.Writer, s.files = bufio.NewWriterSize(f.file, 1<<16), append(s.files, f)
	if f.temporary && statErr == nil {
		err = f.file.Chmod(existing.Mode().Perm())
	}
	return f, f.explain(err)
}

// resolve follows links, so that it is the file behind a link that is replaced.
func resolve(name string) string {
	if behind, err := filepath.EvalSymlinks(name); err == nil {
		name = behind
	}
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	return name
}

func (s *Set) checkUnused(f *File, existing fs.FileInfo, special bool) error {
	if special {
		return nil
	}
	for _, input := range s.inputs {
		info, err := os.Stat(input)
		if input == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && existing != nil && os.SameFile(info, existing) {
			return fmt.Errorf("%s is an input, and would be overwritten; choose another name for the output", f.name)
		}
	}
	for _, other := range s.files {
		if other.target == f.target {
			return fmt.Errorf("%s is named for two outputs; give each its own file", f.name)
		}
	}
	return nil
}

// explain words an error in terms of the name that the user gave.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if inner := errors.Unwrap(err); inner != nil {
		err = inner
	}
	return fmt.Errorf("cannot write %s: %w", f.name, err)
}

// Commit finishes every file, and only if all are whole, gives them their names.
func (s *Set) Commit() error {
	for _, f := range s.files {
		err := f.Flush()
		if err == nil && f.temporary {
			err = f.file.Sync()
		}
		if err == nil {
			err = f.file.Close()
		}
		if err != nil {
			return f.explain(err)
		}
	}
	for _, f := range s.files {
		if f.temporary {
			if err := os.Rename(f.file.Name(), f.target); err != nil {
				return f.explain(err)
			}
		}
	}
	s.files = nil
	return nil
}

// Discard removes whatever has not been committed.
func (s *Set) Discard() {
	for _, f := range s.files {
		_ = f.file.Close() // it may be closed already
		if f.temporary {
			_ = os.Remove(f.file.Name()) // or renamed
		}
	}
}

package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"pinx/internal/files/spelling"
	"pinx/internal/wording/style"
)

// parsedFlag is a flag whose value has its own notation.
type parsedFlag[T any] struct {
	value *T
	parse func(string) (T, error)
}

func (f parsedFlag[T]) String() string { return "" }
func (f parsedFlag[T]) Type() string   { return "value" }

func (f parsedFlag[T]) Set(text string) (err error) {
	*f.value, err = f.parse(text)
	return err
}

func defineParsed[T any](flags *pflag.FlagSet, value *T, parse func(string) (T, error), name, usage string) {
	flags.Var(parsedFlag[T]{value, parse}, name, usage)
}

// defineFormat declares --format, whose value is empty unless it is given.
func defineFormat(flags *pflag.FlagSet, what string, formats []style.DrawingFormat) *style.DrawingFormat {
	format, options, words := new(style.DrawingFormat), map[string]style.DrawingFormat{}, []string(nil)
	for _, f := range formats {
		options[string(f)], words = f, append(words, string(f))
	}
	parse := func(word string) (style.DrawingFormat, error) { return choose("format", word, options) }
	defineParsed(flags, format, parse, "format", "draw "+what+" in a `FORMAT`: "+strings.Join(words, ", "))
	flags.Lookup("format").Annotations = map[string][]string{choices: words}
	return format
}

// choose looks a word up, in any case.
func choose[T any](what, word string, options map[string]T) (T, error) {
	value, ok := options[strings.ToLower(word)]
	if !ok {
		return value, fmt.Errorf("there is no %s %q%s", what, word, spelling.Hint(word, slices.Sorted(maps.Keys(options))))
	}
	return value, nil
}

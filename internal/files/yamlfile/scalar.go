package yamlfile

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"gopkg.in/yaml.v3"

	"pinx/internal/files/spelling"
)

// MaxDuration is the longest time that a file may state.
const MaxDuration = 1000 * time.Hour

// Text returns a single value as it was typed, and whether there is one.
func (v Value) Text() (string, bool) {
	switch {
	case v.node == nil:
	case v.node.Kind != yaml.ScalarNode:
		v.Errorf("%s takes a single value, and this is %s; if that was meant as text, put it in quotes", v.what, v.shape())
	case !isNull(v.node) || v.node.Value != "" && v.node.Value != "~":
		return strings.TrimSpace(v.node.Value), true
	case !v.doc.reportBareCode(v.node.Line):
		v.Errorf("%s has no value; give it one, or remove it", v.what)
	}
	return "", false
}

// Parsed reads a single value with a parser, whose error becomes the complaint.
func Parsed[T any](v Value, parse func(string) (T, error)) (value T, ok bool) {
	text, ok := v.Text()
	if !ok {
		return value, false
	}
	parsed, err := parse(text)
	if slip, ok := errors.AsType[spelling.Slip](err); ok {
		line, column := v.Locate(slip.Offset)
		v.doc.complain(line, column, "%v", err)
		return value, false
	} else if err != nil {
		v.Errorf("%v", err)
		return value, false
	}
	return parsed, true
}

// Option is one of the words that a key admits.
type Option[T any] struct {
	Word  string
	Value T
}

// Literally returns options that stand for their own words.
func Literally(words ...string) (options []Option[string]) {
	for _, word := range words {
		options = append(options, Option[string]{word, word})
	}
	return options
}

// Words lists the words of some options.
func Words[T any](options []Option[T]) []string {
	words := make([]string, len(options))
	for i, o := range options {
		words[i] = o.Word
	}
	return words
}

// Choice reads one of the options, in any case.
func Choice[T any](v Value, otherwise T, options []Option[T]) T {
	text, ok := v.Text()
	if !ok {
		return otherwise
	}
	for _, o := range options {
		if spelling.Compact(Keyword(text)) == o.Word {
			return o.Value
		}
	}
	v.Errorf("%s cannot be %.40q%s", v.what, text, spelling.Hint(text, Words(options)))
	return otherwise
}

// Bool reads true or false, also as yes, no, on or off.
func (v Value) Bool(otherwise bool) bool {
	return Choice(v, otherwise, []Option[bool]{{"true", true}, {"false", false}, {"yes", true}, {"no", false}, {"on", true}, {"off", false}})
}

// Int reads a decimal whole number from least to most.
func (v Value) Int(otherwise, least, most int64) int64 {
	text, ok := v.Text()
	if !ok {
		return otherwise
	}
	n, err := strconv.ParseInt(strings.NewReplacer("_", "", " ", "").Replace(text), 10, 64)
	if err != nil || n < least || n > most {
		v.Errorf("%s cannot be %.40q; use a whole number from %d to %d", v.what, text, least, most)
		return otherwise
	}
	return n
}

// Duration reads a time with its unit, such as 20ms or 1m30s.
func (v Value) Duration(otherwise time.Duration) time.Duration {
	text, ok := v.Text()
	if !ok {
		return otherwise
	}
	d, err := time.ParseDuration(strings.NewReplacer(" ", "", "min", "m", "sec", "s").Replace(strings.ToLower(text)))
	if err != nil || d < 0 || d > MaxDuration {
		v.Errorf("%s cannot be %.40q; use a time with its unit, such as 20ms, 4s or 3m, up to %.0fh", v.what, text, MaxDuration.Hours())
		return otherwise
	}
	return d
}

// Share reads a fraction from 0 to 1, or a percentage.
func (v Value) Share() float64 {
	text, ok := v.Text()
	if !ok {
		return 0
	}
	number, percent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if percent {
		share /= 100
	}
	if err == nil && share >= 0 && share <= 1 {
		return share
	}
	v.Errorf("%s cannot be %.40q; use a percentage such as 5%%, or a fraction such as 0.05", v.what, text)
	return 0
}

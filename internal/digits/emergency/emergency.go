// Package emergency knows the emergency numbers of each country.
//
// numbers.txt is drawn from the short-number data of Google's libphonenumber (Apache License 2.0) by
// this package's test. The library itself takes tens of milliseconds to start, so the program does not link it.
package emergency

import (
	_ "embed"
	"strings"

	"pinx/numbering"
)

//go:embed numbers.txt
var table string

// Numbers returns the emergency numbers under a country code. Where countries share a code, they are those of the main one.
func Numbers(country numbering.Digits) (numbers []numbering.Digits) {
	_, rest, _ := strings.Cut(table, "\n+"+country.String()+" ")
	row, _, _ := strings.Cut(rest, "\n")
	for number := range strings.FieldsSeq(row) {
		numbers = append(numbers, numbering.DigitsOf(number))
	}
	return numbers
}

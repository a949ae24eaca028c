package mgt

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"pinx/internal/files/spelling"
	"pinx/internal/files/textfile"
	"pinx/internal/files/yamlfile"
)

var (
	required = []string{"mcc", "mnc", "cc", "nc"}
	optional = []string{"msin_prefix", "name"}
)

// Load reads a table from a CSV file.
func Load(path string) (*Table, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return parse(path, data)
}

type loader struct {
	name     string
	mistakes []error
}

func (l *loader) complain(line int, format string, args ...any) {
	const most = 100
	if len(l.mistakes) < most {
		l.mistakes = append(l.mistakes, fmt.Errorf("%s:%d: %s", l.name, line, fmt.Sprintf(format, args...)))
	}
}

// parse reads a table as spreadsheets save it. The error lists every mistake.
func parse(name string, data []byte) (*Table, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	l := &loader{name: name}
	var networks []*Network
	if rows, columns, skipped := l.findHeader(text); rows != nil {
		networks = l.readRows(rows, columns, skipped)
	}
	table := l.index(networks)
	return table, errors.Join(l.mistakes...)
}

func newReader(text string, separator rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.TrimLeadingSpace = separator, -1, separator != '\t'
	return r
}

// findHeader passes over any title rows, and tells the separator by which one makes the header's columns appear.
func (l *loader) findHeader(text string) (rows *csv.Reader, columns []string, skipped int) {
	const mostTitleRows = 50
	nearest, nearestLine := required, 1
	for rest := text; rest != "" && skipped < mostTitleRows; {
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		skipped++
		for _, separator := range ",;\t|" {
			cells, _ := newReader(line, separator).Read()
			for i := range cells {
				cells[i] = yamlfile.Keyword(cells[i])
			}
			missing := slices.DeleteFunc(slices.Clone(required), func(c string) bool { return slices.Contains(cells, c) })
			if len(missing) == 0 {
				l.checkHeader(cells, skipped)
				return newReader(rest, separator), cells, skipped
			} else if len(missing) < len(nearest) {
				nearest, nearestLine = missing, skipped
			}
		}
	}
	l.complain(nearestLine, "there is no column %s; the header row must name mcc, mnc, cc and nc", strings.Join(nearest, ", "))
	return nil, nil, 0
}

func (l *loader) checkHeader(columns []string, line int) {
	for i, column := range columns {
		known := slices.Contains(required, column) || slices.Contains(optional, column)
		if known && slices.Index(columns, column) < i {
			l.complain(line, "there are two columns %s; remove one", column)
		} else if !known && strings.HasPrefix(column, "msin") && !slices.Contains(columns, "msin_prefix") {
			l.complain(line, "column %q would be passed over; if it is meant, call it msin_prefix", column)
		}
	}
}

func (l *loader) readRows(rows *csv.Reader, columns []string, skipped int) (networks []*Network) {
	for {
		cells, err := rows.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if malformed, ok := errors.AsType[*csv.ParseError](err); ok {
			l.complain(skipped+malformed.StartLine, "a quote is out of place; put the whole cell in quotes, and double any within it")
			return networks
		}
		line, _ := rows.FieldPos(0)
		isHeader := len(cells) > 0 && yamlfile.Keyword(cells[0]) == columns[0] && columns[0] != ""
		if strings.TrimSpace(strings.Join(cells, "")) == "" || isComment(cells[0]) || isHeader {
			continue
		}
		if n := l.readRow(cells, columns, skipped+line); n != nil {
			networks = append(networks, n)
		}
	}
	if len(networks)+len(l.mistakes) == 0 {
		l.complain(skipped, "there is no row below the header; add one for each network")
	}
	return networks
}

var failedFormula = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?]|#+)$`)

func isComment(firstCell string) bool {
	return strings.HasPrefix(firstCell, "#") && !failedFormula.MatchString(firstCell)
}

func (l *loader) readRow(cells, columns []string, line int) *Network {
	before := len(l.mistakes)
	cell := func(column string) string {
		if i := slices.Index(columns, column); i >= 0 && i < len(cells) {
			return strings.TrimSpace(cells[i])
		}
		return ""
	}
	digits := func(column string, fewest, most int) string {
		// Spreadsheet users keep leading zeros with '01 or ="01", and data frames write 262.0.
		text := strings.TrimSuffix(strings.Trim(cell(column), `='"+`), ".0")
		if !strings.ContainsAny(text, ".,") {
			text = spelling.Compact(text)
		}
		switch {
		case strings.Trim(text, "0123456789") == "" && text != "" && len(text) < fewest:
			l.complain(line, "the %s %s has lost a leading zero, as happens in a spreadsheet; write it with its zero, such as %0*s, in a column formatted as text",
				strings.ToUpper(column), text, fewest, text)
		case strings.Trim(text, "0123456789") != "" || len(text) < fewest || len(text) > most:
			count := strings.TrimPrefix(fmt.Sprint(fewest, " to ", most), fmt.Sprint(most, " to "))
			l.complain(line, "%s cannot be %.40q; write %s digits, in a column formatted as text", column, cell(column), count)
		}
		return text
	}
	n := &Network{digits("mcc", 3, 3), digits("mnc", 2, 3), digits("msin_prefix", 0, 9), digits("cc", 1, 3), digits("nc", 1, maxDigits), cell("name"), false, line}
	switch {
	case strings.TrimSpace(strings.Join(cells[min(len(cells), len(columns)):], "")) != "":
		l.complain(line, "the row has more cells than the header; put a cell that holds the separator in quotes")
	case strings.HasPrefix(n.CC, "0"):
		l.complain(line, "no country code starts with 0; write cc without a prefix")
	case len(n.CC)+len(n.NC) > maxE164:
		l.complain(line, "cc and nc have %d digits together, and the limit is %d (E.214 3.1); shorten nc", len(n.CC)+len(n.NC), maxE164)
	}
	if len(l.mistakes) > before {
		return nil
	}
	return n
}

func (l *loader) index(networks []*Network) *Table {
	t := &Table{map[string]*Network{}, map[string]*Network{}}
	countries := map[string]string{} // the first MCC of each country code
	shared := map[string]bool{"1": true, "7": true}
	for _, n := range networks {
		if countries[n.CC] = cmp.Or(countries[n.CC], n.MCC); countries[n.CC] != n.MCC {
			shared[n.CC] = true
		}
		if other := t.byIMSI[n.imsiPrefix()]; other == nil {
			t.byIMSI[n.imsiPrefix()] = n
		} else if other.MNC != n.MNC || other.CC != n.CC || other.NC != n.NC {
			l.ambiguous(n, other, "IMSIs that start "+n.imsiPrefix())
		}
	}
	networks = slices.DeleteFunc(networks, func(n *Network) bool { return t.byIMSI[n.imsiPrefix()] != n })
	for _, n := range networks {
		if other := t.byTitle[n.titlePrefix()]; other == nil || t.yields(other, n.titlePrefix()) {
			t.byTitle[n.titlePrefix()] = n
		}
	}
	for _, n := range networks {
		n.Shared = shared[n.CC]
		l.checkAmbiguity(t, n)
	}
	return t
}

// yields reports whether the IMSIs that would give a network some titles all belong to another row.
func (t *Table) yields(n *Network, titles string) bool {
	return longest(t.byIMSI, n.MCC+n.MNC+titles[len(n.CC)+len(n.NC):]) != n
}

// checkAmbiguity allows a row for some MSINs of a network beside the row for the rest.
func (l *loader) checkAmbiguity(t *Table, n *Network) {
	imsi, title := n.imsiPrefix(), n.titlePrefix()
	for i := range imsi {
		if other := t.byIMSI[imsi[:i]]; other != nil && other.MNC != n.MNC {
			l.ambiguous(n, other, "IMSIs that start "+imsi)
		}
	}
	for i := range title {
		if other := t.byTitle[title[:i+1]]; other != nil && other != n && !t.yields(other, title) {
			l.ambiguous(n, other, "titles that start "+title)
		}
	}
}

func (l *loader) ambiguous(a, b *Network, what string) {
	l.complain(max(a.line, b.line), "the table is ambiguous: %s fit both line %d and line %d; change or remove one", what, min(a.line, b.line), max(a.line, b.line))
}

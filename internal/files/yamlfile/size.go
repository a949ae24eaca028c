package yamlfile

import "strings"

// checkCount refuses a file that plainly has too many values, before the parser spends 160 bytes on each.
// It counts only the signs that must each start a value, so a file that it refuses is past the limit.
func (d *Document) checkCount() bool {
	var open []byte // the brackets
	values := 0
	for i, line := range d.lines {
		if values += countValues(line, &open); values > maxValues {
			d.complain(i+1, 1, "the file passes the limit of %d values; use fewer, or ranges of numbers", maxValues)
			return false
		}
	}
	return true
}

func countValues(line string, open *[]byte) (values int) {
	starts := true // a value could start here, so a quote or a bracket is no part of one
	for i := 0; i < len(line); i++ {
		c, spaced := line[i], i+1 == len(line) || line[i+1] == ' '
		switch depth := len(*open); {
		case c == ' ' || c == '\t':
			continue
		case c == '#' && (i == 0 || line[i-1] == ' '):
			return values
		case starts && (c == '"' || c == '\''):
			length := strings.IndexByte(line[i+1:], c)
			if length < 0 {
				return values
			}
			i += 1 + length
		case starts && (c == '[' || c == '{'):
			*open = append(*open, c)
			continue
		case depth > 0 && (c == ']' || c == '}'):
			*open = (*open)[:depth-1]
		case depth > 0 && c == ',':
			if values++; (*open)[depth-1] == '{' {
				values++
			}
		case depth == 0 && spaced && c == ':':
			values += 2
		case depth == 0 && spaced && starts && (c == '-' || c == '?'):
			values++
			continue
		}
		starts = len(*open) > 0 && c == ',' || spaced && c == ':'
	}
	return values
}

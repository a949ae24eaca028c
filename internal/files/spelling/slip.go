package spelling

import "fmt"

// Slip is a mistake at a known place within a text.
type Slip struct {
	Offset int // in bytes
	Text   string
}

func (s Slip) Error() string { return s.Text }

// Slipf returns a [Slip].
func Slipf(offset int, format string, args ...any) error {
	return Slip{offset, fmt.Sprintf(format, args...)}
}

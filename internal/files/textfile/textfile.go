// Package textfile reads text however an editor or a spreadsheet saved it.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// MaxSize is the limit on a file that is read whole, in bytes.
const MaxSize = 16 << 20

// Read returns a file's bytes, up to one more than MaxSize, for [Decode] to refuse.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Plain(err)
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, MaxSize+1))
	return data, Plain(err)
}

// Plain words an error about a file as "PATH: what is wrong".
func Plain(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", failure.Path, failure.Err)
	}
	return err
}

// Decode returns the text in composed UTF-8, with LF line ends, plain spaces and no
// byte-order mark. Bytes that are neither UTF-16, UTF-32 nor UTF-8 are taken as Windows-1252.
func Decode(data []byte) (string, error) {
	if len(data) > MaxSize {
		return "", fmt.Errorf("the file is larger than the limit of %d MiB", MaxSize>>20)
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	var err error
	if wide := Wide(data); wide != nil {
		data, err = wide.NewDecoder().Bytes(data)
	} else if !utf8.Valid(data) {
		data, err = fromWindows(data)
	}
	if err != nil {
		return "", err
	}
	text := strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(string(data))
	const dosEndOfFile = "\x1a"
	return norm.NFC.String(strings.TrimSuffix(strings.TrimLeft(text, "\uFEFF"), dosEndOfFile)), nil
}

// fromWindows converts each byte that is not part of a UTF-8 character, which also
// mends a UTF-8 file with a stray one. Western text has few such bytes in a row, so
// a longer run means another code page, which is refused and not guessed at.
func fromWindows(data []byte) ([]byte, error) {
	const longestWesternRun = 3
	text := make([]byte, 0, len(data))
	for at, run := 0, 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		switch {
		case r < utf8.RuneSelf:
			run = 0
		case size == 1:
			r, run = charmap.Windows1252.DecodeByte(data[at]), run+1
		}
		if run > longestWesternRun || r == utf8.RuneError && size == 1 {
			line := 1 + bytes.Count(data[:at], []byte("\n"))
			return nil, fmt.Errorf("line %d is in neither UTF-8 nor Windows-1252; save the file as UTF-8", line)
		}
		text, at = utf8.AppendRune(text, r), at+size
	}
	return text, nil
}

// Wide returns the UTF-16 or UTF-32 encoding that a file starts in, or nil.
// Without a byte-order mark, the zero bytes of the first characters tell.
func Wide(head []byte) encoding.Encoding {
	marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	zeroAt := func(i int) bool {
		return len(head) >= 4 && head[i] == 0 && head[i+2] == 0 && head[1-i] != 0 && head[3-i] != 0
	}
	switch {
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\xff\xfe"), zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case marked("\xfe\xff"), zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return nil
	}
}

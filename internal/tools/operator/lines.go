package operator

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"strings"
)

// lines reads a stream in the background, so that a wait for it can be given up.
type lines struct {
	read chan string
	err  error // once read is closed
}

func newLines(from io.Reader) *lines {
	l := &lines{read: make(chan string)}
	go func() {
		defer close(l.read)
		scanner := bufio.NewScanner(from)
		for scanner.Scan() {
			l.read <- strings.TrimSpace(strings.TrimPrefix(scanner.Text(), "\ufeff"))
		}
		l.err = cmp.Or(scanner.Err(), io.EOF)
	}()
	return l
}

func (l *lines) next(ctx context.Context) (string, error) {
	select {
	case line, open := <-l.read:
		if !open {
			return "", l.err
		}
		return line, nil
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"krca/internal/scratch"
	"krca/internal/text/quote"
)

// A Scratch holds the temporary copies and the open files that tables need. The zero value is ready for use.
type Scratch struct {
	folder *scratch.Folder
	open   []io.Closer
}

// Remove frees it all.
func (s *Scratch) Remove() {
	for _, file := range s.open {
		_ = file.Close() // it was only read
	}
	s.folder.Remove()
	*s = Scratch{}
}

func (s *Scratch) keepOpen(file io.Closer) { s.open = append(s.open, file) }

func (s *Scratch) create(name string) (*os.File, error) {
	if s.folder == nil {
		folder, err := scratch.New(os.TempDir())
		if err != nil {
			return nil, fmt.Errorf("cannot make a temporary folder, which TMPDIR can move: %w", err)
		}
		s.folder = folder
	}
	return os.CreateTemp(s.folder.Path, "*-"+name)
}

// Copy writes a stream to a temporary file, and returns its path.
func (s *Scratch) Copy(ctx context.Context, stream io.Reader) (path string, err error) {
	f, err := s.create("input")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	for ctx.Err() == nil {
		_, err := io.CopyN(f, stream, 1<<22)
		if errors.Is(err, io.EOF) {
			return f.Name(), nil
		}
		if err != nil {
			return "", err
		}
	}
	return "", ctx.Err()
}

// PathForDuckDB returns a path that DuckDB's readers take for this one file. They read a path with a bracket or a
// star as a pattern, and a backslash in a pattern as the end of a folder's name. No escape serves for both, so such a
// file is reached through a link.
func (s *Scratch) PathForDuckDB(path string) (string, error) {
	escaped := quote.Path(path)
	if escaped == path || os.PathSeparator == '\\' || !strings.Contains(path, `\`) {
		return escaped, nil
	}
	placeholder, err := s.create("link")
	if err != nil {
		return "", err
	}
	if err := placeholder.Close(); err != nil {
		return "", err
	}
	link := placeholder.Name() + "-file"
	if err := os.Symlink(path, link); err != nil {
		return "", fmt.Errorf("its name holds both a backslash and one of [*?, and no link can be made to it (%w); "+
			"rename it", err)
	}
	return quote.Path(link), nil
}

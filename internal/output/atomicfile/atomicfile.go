// Package atomicfile makes a set of files appear whole or not at all.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"krca/internal/duck/database"
)

// Files are written in a hidden folder beside their final place, and renamed into
// it only once all are complete and on disk. Until then earlier files are untouched.
type Files struct {
	dir, hidden string
	names       []string
	stale       []string
	madeDir     bool
}

// Begin prepares to write the named files in dir, which it creates if need be. It
// refuses to replace a file without force.
func Begin(dir string, names []string, force bool) (*Files, error) {
	f := &Files{dir: dir, names: names}
	for _, name := range names {
		path := filepath.Join(dir, name)
		switch info, err := os.Stat(path); {
		case err == nil && !info.Mode().IsRegular():
			return nil, fmt.Errorf("%s is a folder or a device, not a file; choose another --out", path)
		case err == nil && database.IsFile(path):
			return nil, fmt.Errorf("%s is a DuckDB database, and will not be replaced; choose another --out", path)
		case err == nil && !force:
			return nil, fmt.Errorf("%s exists; add --force to replace it, or choose another --out", path)
		}
	}
	_, err := os.Stat(dir)
	f.madeDir = errors.Is(err, fs.ErrNotExist)
	if err = os.MkdirAll(dir, 0o777); err == nil {
		f.hidden, err = os.MkdirTemp(dir, ".krca-")
	}
	if err == nil {
		f.hidden, err = filepath.Abs(f.hidden)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write in %s: %w; choose another --out", dir, cause(err))
	}
	return f, nil
}

// One writes a single file.
func One(path string, force bool, write func(temporary string) error) error {
	if strings.HasSuffix(path, string(os.PathSeparator)) {
		return fmt.Errorf("%s is a folder, not a file; choose another --out", path)
	}
	name := filepath.Base(path)
	f, err := Begin(filepath.Dir(path), []string{name}, force)
	if err != nil {
		return err
	}
	return f.Finish(write(f.Path(name)))
}

// Text writes a single file of text.
func Text(path string, force bool, text string) error {
	return One(path, force, func(temporary string) error { return os.WriteFile(temporary, []byte(text), 0o666) })
}

func cause(err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return inner.Err
	}
	return err
}

// Path is where to write one of the files.
func (f *Files) Path(name string) string { return filepath.Join(f.hidden, name) }

// Retire names a file of an earlier set that this one lacks. It is removed with the change.
func (f *Files) Retire(name string) { f.stale = append(f.stale, name) }

// Finish puts the files in place, unless writing them gave an error.
func (f *Files) Finish(err error) error {
	defer func() {
		_ = os.RemoveAll(f.hidden)
		if f.madeDir {
			_ = os.Remove(f.dir) // only if it is empty
		}
	}()
	for _, name := range f.names {
		if err == nil {
			err = flush(f.Path(name))
		}
	}
	if err != nil {
		if slices.ContainsFunc([]string{"no space left", "quota exceeded", "file too large"}, func(s string) bool { return strings.Contains(strings.ToLower(err.Error()), s) }) {
			return fmt.Errorf("there is no room in %s, so nothing there was changed; free some, or choose another --out", f.dir)
		}
		return err
	}
	for _, name := range f.names {
		if err := os.Rename(f.Path(name), filepath.Join(f.dir, name)); err != nil {
			return err
		}
	}
	for _, name := range f.stale {
		if err := os.Remove(filepath.Join(f.dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// flush makes a full disk show now, and not after the earlier file is gone.
func flush(path string) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}

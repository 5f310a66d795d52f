// Package atomicfile makes files appear whole or not at all. They are written in a hidden
// folder beside their final place, and renamed into it only once all are complete and on
// disk. Until then earlier files are untouched.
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
	"krca/internal/scratch"
)

// A Guard says which existing files may be replaced or removed.
type Guard struct {
	// Force allows it for any but databases and Inputs.
	Force bool
	// Inputs are the files that the output was made from.
	Inputs []string
}

func (g Guard) isInput(file fs.FileInfo) bool {
	return slices.ContainsFunc(g.Inputs, func(path string) bool {
		input, err := os.Stat(path)
		return err == nil && os.SameFile(input, file)
	})
}

// Write writes one file, which fill creates at a temporary path.
func Write(path string, guard Guard, fill func(temporary string) error) error {
	if strings.HasSuffix(path, string(os.PathSeparator)) {
		return fmt.Errorf("%s is a folder, not a file; choose another --out", path)
	}
	set := Set{Dir: filepath.Dir(path), Names: []string{filepath.Base(path)}, Guard: guard}
	return set.Write(func(temporaries []string) error { return fill(temporaries[0]) })
}

// WriteText is Write for a text.
func WriteText(path string, guard Guard, text string) error {
	return Write(path, guard, func(temporary string) error { return os.WriteFile(temporary, []byte(text), 0o666) })
}

// A Set is files of one folder that appear together.
type Set struct {
	// Dir is created if need be.
	Dir   string
	Names []string
	// Obsolete names the files of an earlier set that would pass for part of this one.
	// They are removed with the change.
	Obsolete []string
	Guard
}

// Write has fill create the files at temporary paths, which are in the order of Names.
func (s Set) Write(fill func(temporaries []string) error) error {
	if err := s.checkPlaces(); err != nil {
		return err
	}
	if _, err := os.Stat(s.Dir); errors.Is(err, fs.ErrNotExist) {
		defer os.Remove(s.Dir) // only if it is still empty
	}
	hidden, err := s.makeHiddenFolder()
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return fmt.Errorf("cannot write in %s: %w; choose another --out", s.Dir, err)
	}
	defer hidden.Remove()

	temporaries := make([]string, len(s.Names))
	for i, name := range s.Names {
		temporaries[i] = filepath.Join(hidden.Path, name)
	}
	if err := fill(temporaries); err != nil {
		return s.explainFullDisk(err)
	}
	for _, temporary := range temporaries {
		if err := flush(temporary); err != nil {
			return s.explainFullDisk(err)
		}
	}
	return s.moveIntoPlace(temporaries)
}

func (s Set) checkPlaces() error {
	for _, name := range s.Names {
		path := filepath.Join(s.Dir, name)
		info, err := os.Stat(path)
		switch {
		case err != nil: // there is nothing to lose
		case !info.Mode().IsRegular():
			return fmt.Errorf("%s is a folder or a device, not a file; choose another --out", path)
		case database.IsFile(path):
			return fmt.Errorf("%s is a DuckDB database, and will not be replaced; choose another --out", path)
		case s.isInput(info):
			return fmt.Errorf("%s is a file that the run was read from, and will not be replaced; choose another --out", path)
		case !s.Force:
			return fmt.Errorf("%s exists; add --force to replace it, or choose another --out", path)
		}
	}
	for _, name := range s.Obsolete {
		path := filepath.Join(s.Dir, name)
		if info, err := os.Stat(path); err == nil && s.isInput(info) {
			return fmt.Errorf("%s is a file that the run was read from, and would pass for a part of the output; "+
				"choose another --out", path)
		} else if err == nil && !s.Force {
			return fmt.Errorf("%s exists, and is not from this run; add --force to remove it, or choose another --out", path)
		}
	}
	return nil
}

func (s Set) makeHiddenFolder() (*scratch.Folder, error) {
	if err := os.MkdirAll(s.Dir, 0o777); err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(s.Dir)
	if err != nil {
		return nil, err
	}
	scratch.Sweep(dir)
	return scratch.New(dir)
}

// flush makes a full disk show now, and not after the earlier file is gone.
func flush(path string) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}

// explainFullDisk looks for the system's words, since DuckDB passes on only those.
func (s Set) explainFullDisk(err error) error {
	message := strings.ToLower(err.Error())
	for _, words := range []string{"no space left", "quota exceeded", "file too large"} {
		if strings.Contains(message, words) {
			return fmt.Errorf("there is no room in %s, so nothing there was changed; free some, or choose another --out", s.Dir)
		}
	}
	return err
}

func (s Set) moveIntoPlace(temporaries []string) error {
	for i, name := range s.Names {
		if err := os.Rename(temporaries[i], filepath.Join(s.Dir, name)); err != nil {
			return err
		}
	}
	for _, name := range s.Obsolete {
		if err := os.Remove(filepath.Join(s.Dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

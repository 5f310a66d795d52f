// Package scratch makes temporary folders that do not outlast their process for long. A process
// holds a lock in each of its folders, so a later one can tell those that a kill left behind.
package scratch

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

const (
	prefix   = ".krca-"
	lockName = ".in-use"
)

// A Folder is a temporary one, which only its user can read.
type Folder struct {
	Path string
	lock *os.File
}

// New makes a folder in another.
func New(parent string) (*Folder, error) {
	path, err := os.MkdirTemp(parent, prefix)
	if err != nil {
		return nil, err
	}
	folder := &Folder{Path: path}
	if folder.lock, err = createLocked(filepath.Join(path, lockName)); err != nil {
		return nil, errors.Join(err, os.RemoveAll(path))
	}
	return folder, nil
}

// Remove deletes the folder, which may be nil. What it cannot delete is left to Sweep.
func (f *Folder) Remove() {
	if f != nil {
		_ = f.lock.Close()
		_ = os.RemoveAll(f.Path)
	}
}

// Sweep deletes the folders in parent whose processes have ended. A leftover harms no result,
// so it passes over whatever it cannot read or delete.
func Sweep(parent string) {
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		path := filepath.Join(parent, entry.Name())
		if entry.IsDir() && strings.HasPrefix(entry.Name(), prefix) && isAbandoned(filepath.Join(path, lockName)) {
			_ = os.RemoveAll(path)
		}
	}
}

package scratch

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSweepTakesOnlyAbandonedFolders(t *testing.T) {
	parent := t.TempDir()
	live, err := New(parent)
	if err != nil {
		t.Fatal(err)
	}
	defer live.Remove()
	abandoned, err := New(parent)
	if err != nil {
		t.Fatal(err)
	}
	_ = abandoned.lock.Close() // as the end of its process would
	users := filepath.Join(parent, prefix+"notes")
	if err := os.Mkdir(users, 0o777); err != nil {
		t.Fatal(err)
	}

	Sweep(parent)
	for path, want := range map[string]bool{live.Path: true, users: true, abandoned.Path: false} {
		if _, err := os.Stat(path); (err == nil) != want {
			t.Errorf("%s: got %v, want it to exist: %v", path, err, want)
		}
	}
}

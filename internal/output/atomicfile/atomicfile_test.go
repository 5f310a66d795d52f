package atomicfile

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// wantFiles also fails if a folder was left in dir.
func wantFiles(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]string{}
	for _, entry := range entries {
		text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		got[entry.Name()] = string(text)
	}
	if !maps.Equal(got, want) {
		t.Errorf("got the files %q, want %q", got, want)
	}
}

func writeNew(temporaries []string) error {
	for _, path := range temporaries {
		if err := os.WriteFile(path, []byte("new"), 0o600); err != nil {
			return err
		}
	}
	return nil
}

func TestASetReplacesTheEarlierOne(t *testing.T) {
	dir := folderWith(t, map[string]string{"a": "old", "obsolete": "old", "other": "old"})
	set := Set{Dir: dir, Names: []string{"a", "b"}, Obsolete: []string{"obsolete"}, Guard: Guard{Force: true}}
	if err := set.Write(writeNew); err != nil {
		t.Fatal(err)
	}
	wantFiles(t, dir, map[string]string{"a": "new", "b": "new", "other": "old"})
}

func TestAFailureChangesNothing(t *testing.T) {
	const databaseStart = "01234567DUCK and so on"
	before := map[string]string{"a": "old", "obsolete": "old", "data": databaseStart}
	failHalfway := func(temporaries []string) error {
		return errors.Join(writeNew(temporaries[:1]), errors.New("write: No space left on device"))
	}
	for want, c := range map[string]struct {
		set  Set
		fill func([]string) error
	}{
		"add --force to replace it": {Set{Names: []string{"b", "a"}}, writeNew},
		"add --force to remove it":  {Set{Names: []string{"b"}, Obsolete: []string{"obsolete"}}, writeNew},
		"is a DuckDB database":      {Set{Names: []string{"data"}, Guard: Guard{Force: true}}, writeNew},
		"there is no room":          {Set{Names: []string{"a", "b"}, Obsolete: []string{"obsolete"}, Guard: Guard{Force: true}}, failHalfway},
	} {
		c.set.Dir = folderWith(t, before)
		if err := c.set.Write(c.fill); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
		wantFiles(t, c.set.Dir, before)
	}
}

func TestAFolderIsMadeOnlyForFilesThatArrive(t *testing.T) {
	parent := t.TempDir()
	path := filepath.Join(parent, "out", "a")
	failure := errors.New("failed")
	if err := Write(path, Guard{}, func(string) error { return failure }); !errors.Is(err, failure) {
		t.Fatal(err)
	}
	wantFiles(t, parent, nil)

	if err := WriteText(path, Guard{}, "new"); err != nil {
		t.Fatal(err)
	}
	wantFiles(t, filepath.Dir(path), map[string]string{"a": "new"})
}

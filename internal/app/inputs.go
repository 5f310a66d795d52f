package app

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"krca/internal/record"
)

var sqlText = regexp.MustCompile(`'((?:[^']|'')*)'`)

// filesNamedBy has the full paths of the files that a source's description names, seen from a
// folder. That is the description itself, or in a query any text in quotes, which may be a pattern.
func filesNamedBy(description, folder string) (files []string) {
	inFolder := func(path string) string {
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		return path
	}
	candidates := []string{inFolder(description)}
	for _, quoted := range sqlText.FindAllStringSubmatch(description, -1) {
		text := strings.ReplaceAll(quoted[1], "''", "'")
		candidates = append(candidates, inFolder(text))
		if filepath.Ext(text) != "" { // unlike a regular expression such as '*'
			matches, _ := filepath.Glob(inFolder(text))
			candidates = append(candidates, matches...)
		}
	}
	for _, path := range candidates {
		info, err := os.Stat(path)
		if full, absErr := filepath.Abs(path); err == nil && absErr == nil && info.Mode().IsRegular() {
			files = append(files, full)
		}
	}
	return files
}

// filesOf lists the files that the rows of a source come from, also by way of datasets.
func filesOf(src *source, o origin) []string {
	files := slices.Concat(filesNamedBy(src.description, "."),
		filesNamedBy(src.options.Design, "."), filesNamedBy(src.options.RenameFile, "."))
	for _, d := range o.datasets {
		files = slices.Concat(files, d.Files)
	}
	slices.Sort(files)
	return slices.Compact(files)
}

// inputsOf lists the files that a run was made from. An older release kept no full paths, and
// a folder may have moved, so the names as they were given count too, from here and from the database.
func (a *App) inputsOf(ctx context.Context, run *record.Run) ([]string, error) {
	var files []string
	sources := []string{run.Source}
	tables := []string{run.Source}
	if run.Dataset != nil {
		tables = append(tables, *run.Dataset)
	}
	for _, table := range tables {
		d, err := a.store.Dataset(ctx, table)
		if err != nil {
			return nil, err
		}
		if d != nil {
			files, sources = append(files, d.Files...), append(sources, d.Source)
		}
	}
	for _, source := range sources {
		files = slices.Concat(files, filesNamedBy(source, "."), filesNamedBy(source, filepath.Dir(a.store.Path())))
	}
	return files, nil
}

// filesOfMovieLens lists the zip file, or those in the folder that a set of MovieLens may use.
func filesOfMovieLens(path string) []string {
	files := filesNamedBy(path, ".")
	names := []string{"ratings.csv", "movies.csv", "ratings.dat", "movies.dat", "u.data", "u.item", "u.genre"}
	for _, name := range names {
		files = append(files, filesNamedBy(name, path)...)
	}
	return files
}

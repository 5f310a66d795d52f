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

// inQuotes matches a text or a name in SQL. DuckDB takes either for a file's path.
var inQuotes = regexp.MustCompile(`'(?:[^']|'')*'|"(?:[^"]|"")*"`)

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
	for _, quoted := range inQuotes.FindAllString(description, -1) {
		mark := quoted[:1]
		text := strings.ReplaceAll(quoted[1:len(quoted)-1], mark+mark, mark)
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

// filesOf lists the files that the rows of a source come from, also by way of views and datasets.
func (a *App) filesOf(ctx context.Context, src *source, o origin) ([]string, error) {
	views, err := a.store.SQLOfViewsIn(ctx, src.Query)
	var files []string
	for _, text := range []string{src.description, views, src.options.Design, src.options.RenameFile} {
		files = append(files, filesNamedBy(text, ".")...)
	}
	for _, d := range o.datasets {
		files = append(files, d.Files...)
	}
	slices.Sort(files)
	return slices.Compact(files), err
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

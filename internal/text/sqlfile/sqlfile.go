// Package sqlfile fills in SQL that is kept in embedded files, as text/template.
package sqlfile

import (
	"io/fs"
	"strings"
	"sync"
	"text/template"

	"krca/internal/text/quote"
)

// Files are the templates in a package's folder sql. Besides the built-in functions they
// have name, which quotes an identifier, and sum, which adds integers. Values that users
// supply belong in bound parameters.
type Files struct {
	// parse runs on first use, so that a command pays only for the packages that it needs.
	parse func() *template.Template
}

// In returns the files of sql/*.sql.
func In(embedded fs.FS) Files {
	functions := template.FuncMap{"name": quote.Name, "sum": sum}
	return Files{parse: sync.OnceValue(func() *template.Template {
		return template.Must(template.New("").Funcs(functions).ParseFS(embedded, "sql/*.sql"))
	})}
}

func sum(terms ...int) int {
	total := 0
	for _, term := range terms {
		total += term
	}
	return total
}

// Text returns a file that has nothing to fill in.
func Text(files Files, name string) string { return Fill(files, name, struct{}{}) }

// Fill returns a file with its fields taken from data. A file that does not fit its data
// is a fault in the program, so Fill panics.
func Fill[T any](files Files, name string, data T) string {
	var sql strings.Builder
	if err := files.parse().ExecuteTemplate(&sql, name, data); err != nil {
		panic(err)
	}
	return strings.TrimSpace(sql.String())
}

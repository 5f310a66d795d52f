package store

import (
	"context"
	"regexp"
	"slices"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

// A View is one of the user's.
type View struct {
	// Name has the schema in front, unless that is main.
	Name string
	// IsBroken says that DuckDB refuses to read it.
	IsBroken bool
}

type viewDefinition struct{ Schema, Name, SQL string }

func mentionOf(name string) *regexp.Regexp {
	return regexp.MustCompile(`(?i)(^|[^\pL\pN_])` + regexp.QuoteMeta(name) + `($|[^\pL\pN_])`)
}

// SQLOfViewsIn returns that of the views which a text names, and of the views that those name.
func (s *Store) SQLOfViewsIn(ctx context.Context, text string) (string, error) {
	if text == "" {
		return "", nil
	}
	rest, err := database.Select[viewDefinition](ctx, s.DB, sqlfile.Text(queries, "views.sql"))
	found := ""
	for {
		at := slices.IndexFunc(rest, func(d viewDefinition) bool { return mentionOf(d.Name).MatchString(text + found) })
		if at < 0 {
			return found, err
		}
		found += "\n" + rest[at].SQL
		rest = slices.Delete(rest, at, at+1)
	}
}

// ViewsOver lists the views whose SQL names any of the tables, or another such view.
func (s *Store) ViewsOver(ctx context.Context, tables []string) ([]View, error) {
	if tables == nil {
		return nil, nil
	}
	rest, err := database.Select[viewDefinition](ctx, s.DB, sqlfile.Text(queries, "views.sql"))
	if err != nil {
		return nil, err
	}
	var views []View
	for names := slices.Clone(tables); len(names) > 0 && len(rest) > 0; names = names[1:] {
		mention := mentionOf(names[0])
		var others []viewDefinition
		for _, d := range rest {
			if !mention.MatchString(d.SQL) {
				others = append(others, d)
				continue
			}
			_, err := s.DB.Describe(ctx, "FROM "+quote.Name(d.Schema)+"."+quote.Name(d.Name))
			view := View{Name: d.Name, IsBroken: err != nil}
			if d.Schema != "main" {
				view.Name = d.Schema + "." + d.Name
			}
			views, names = append(views, view), append(names, d.Name)
		}
		rest = others
	}
	return views, ctx.Err()
}

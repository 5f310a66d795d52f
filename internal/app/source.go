package app

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"

	"krca/algo"
	"krca/internal/store"
	"krca/internal/text/quote"
	"krca/loaders"
)

// An Input says where rankings come from, and how to read them.
type Input struct {
	// Name is a file, a table or a view. It is "" if Query or Stdin is set.
	Name  string
	Query string
	Stdin io.Reader

	Options loaders.Options
	// Items is names with commas between them, or a dataset or run to take them from.
	Items string
	// WeightKind is what the user says of the weights, or "".
	WeightKind algo.WeightKind
}

// A source is an Input that has been looked up.
type source struct {
	loaders.Source
	options    loaders.Options
	weightKind algo.WeightKind
	// description is what the catalog says of it, and defaultName that of what is made from it.
	description, defaultName string
	// stored is set if it is a dataset.
	stored *store.Dataset
}

// isInDatabase says that the source is a table, a view or a query.
func (s *source) isInDatabase() bool { return s.Query != "" }

// isUsableAsStored says that the source is a dataset which no option asks to read anew.
func (s *source) isUsableAsStored() bool {
	return s.stored != nil && reflect.ValueOf(s.options).IsZero()
}

func (a *App) findSource(ctx context.Context, in Input) (*source, error) {
	options, err := a.optionsOf(ctx, in)
	if err != nil {
		return nil, err
	}
	src := &source{options: options, weightKind: in.WeightKind}
	switch {
	case in.Query != "":
		src.Source = loaders.Source{Query: in.Query, Label: "the query"}
		src.description, src.defaultName = in.Query, "query"
		return src, nil
	case in.Stdin != nil:
		src.Source = loaders.Source{Input: in.Stdin, Label: "standard input"}
		src.description, src.defaultName = src.Label, "stdin"
		return src, nil
	}

	name := in.Name
	src.description = name
	relation, err := a.findRelation(ctx, name)
	if err != nil {
		return nil, err
	}
	if relation == "" {
		src.Source = loaders.Source{Path: name, Label: name}
		src.defaultName = store.NameFor(name)
		return src, nil
	}
	src.Source = loaders.Source{Query: "FROM " + relation, Label: name}
	src.defaultName = name
	if hasSchema := relation != quote.Name(name); hasSchema || store.CheckName(name) != nil {
		src.defaultName = store.NameFor(strings.ReplaceAll(name, ".", "_"))
	}
	src.stored, err = a.store.Dataset(ctx, name)
	return src, err
}

// findRelation returns the SQL for the table or view that a name means, or "" if it means
// a file. Where there are both, the file wins only if the name looks like a file's.
func (a *App) findRelation(ctx context.Context, name string) (string, error) {
	_, err := os.Stat(name)
	fileExists := !errors.Is(err, os.ErrNotExist)
	looksLikeFile := loaders.LooksLikeFile(name) || strings.ContainsRune(name, os.PathSeparator)
	if fileExists && looksLikeFile {
		return "", nil
	}
	relation, err := a.store.Relation(ctx, name)
	if err == nil && relation == "" && !fileExists && !looksLikeFile {
		return "", fmt.Errorf("%s is neither a file nor a table or view in %s; check the name, or --db",
			quote.Cell(name), a.store.Path())
	}
	return relation, err
}

// optionsOf returns an input's options, with its items looked up.
func (a *App) optionsOf(ctx context.Context, in Input) (options loaders.Options, err error) {
	options = in.Options
	if in.Items != "" {
		options.Items, err = a.findItems(ctx, in.Items)
	}
	return options, err
}

// findItems reads a list of names, or else takes the items of the dataset or run of that name.
func (a *App) findItems(ctx context.Context, text string) ([]string, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.TrimLeadingSpace, reader.LazyQuotes = true, true
	if items, _ := reader.Read(); len(items) > 1 {
		for j, item := range items {
			items[j] = strings.TrimSpace(item)
		}
		return items, nil
	}
	d, err := a.store.Dataset(ctx, text)
	if err != nil {
		return nil, err
	}
	if d != nil {
		return d.Items, nil
	}
	run, err := a.store.Run(ctx, text)
	if errors.Is(err, store.ErrNoRun) {
		return nil, UsageError{fmt.Errorf(
			"--items takes names with commas between them, or a dataset or run, and %q is neither", text)}
	}
	if err != nil {
		return nil, err
	}
	return run.Items, nil
}

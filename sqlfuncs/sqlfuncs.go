// Package sqlfuncs offers the packages algo and mixture in SQL, as DuckDB functions and macros. It
// does not import a driver, so the same code serves the embedded database and the
// loadable extension. Programs get the functions by opening a database with
// package krcadb.
//
// Functions whose names start with two underscores are private. All functions
// are pure: none runs a query, so all of them see the caller's CTEs and transaction.
package sqlfuncs

import (
	"fmt"
	"slices"

	"krca/internal/duck"
	"krca/internal/version"
)

// Register adds the native functions to a database, once. It is for krca's own
// packages, as its argument shows.
func Register(conn duck.Conn) error {
	if conn.Exec("SELECT system.main.krca_version()") == nil {
		return nil
	}
	all := slices.Concat(rankingFunctions, conversionFunctions, predictionFunctions, aggregateFunctions)
	for _, f := range append(all, scalar[string]("krca_version", krcaVersion)) {
		if err := f.Register(conn); err != nil {
			return err
		}
	}
	return duck.RegisterScope(conn, "__krca_scope")
}

type function interface{ Register(duck.Conn) error }

// scalar makes a function with the result R, whose errors start with its name.
func scalar[R any](name string, run func(in duck.Chunk, out duck.Vector) error, params ...duck.Type) duck.Scalar {
	return duck.Scalar{
		Name:    name,
		Params:  params,
		Returns: duck.TypeOf[R](),
		Run:     func(in duck.Chunk, out duck.Vector) error { return named(name, run(in, out)) },
	}
}

// behindMacro gives a function a private name, and leaves the public one to its macro.
func behindMacro(s duck.Scalar) duck.Scalar {
	s.Name = "__" + s.Name
	return s
}

func krcaVersion(in duck.Chunk, out duck.Vector) error {
	for row := range in.Rows {
		out.SetText(row, version.String())
	}
	return nil
}

// named puts the public name of a function in front of its errors.
func named(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", name, err)
}

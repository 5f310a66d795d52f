// Package examples holds a synthetic survey and SQL recipes; see its README.
package examples

//go:generate go run ./synthetic

package store

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"krca/internal/text/quote"
)

const maxNameLength = 120

// CheckName returns an error for what cannot name a dataset or a run.
func CheckName(name string) error {
	isForbidden := func(r rune) bool { return r == '"' || unicode.IsControl(r) }
	if strings.TrimSpace(name) == "" || len(name) > maxNameLength ||
		!utf8.ValidString(name) || strings.ContainsFunc(name, isForbidden) {
		return fmt.Errorf("a name has 1 to %d characters, and no double quote or control character, got %s",
			maxNameLength, quote.Cell(name))
	}
	lower := strings.ToLower(name)
	if lower == "krca" || strings.HasPrefix(lower, "krca_") || strings.HasPrefix(lower, "__krca") {
		return errors.New("names that start with krca_ are kept for the catalog; choose another")
	}
	return nil
}

var notWord = regexp.MustCompile(`[^\pL\pN]+`)

// NameFor makes a name from a file's that needs no quotes in SQL, unless it is a keyword.
func NameFor(path string) string {
	const prefix = "data_"
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".gz")
	name = quote.Short(strings.TrimSuffix(name, filepath.Ext(name)), 60)
	name = strings.Trim(notWord.ReplaceAllString(name, "_"), "_")
	for len(prefix+name) > maxNameLength {
		name = strings.ToValidUTF8(name[:len(name)-1], "")
	}
	if CheckName(name) != nil || unicode.IsDigit([]rune(name)[0]) {
		return strings.TrimSuffix(prefix+name, "_")
	}
	return name
}

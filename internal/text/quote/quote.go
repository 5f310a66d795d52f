// Package quote keeps users' text as text, in SQL, on a terminal and in a shell.
package quote

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Name quotes a SQL identifier.
func Name(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// Literal quotes a SQL string, for the few places that take no parameter.
func Literal(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

var globs = regexp.MustCompile(`[*?\[]`)

// Path keeps DuckDB's file readers from taking a path for a pattern.
func Path(path string) string { return globs.ReplaceAllString(path, "[$0]") }

// Terminal spells out control characters and those that reorder text, so that
// data can neither drive a terminal nor forge a line.
func Terminal(text string) string {
	unsafe := func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }
	if !strings.ContainsFunc(text, unsafe) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if unsafe(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Lines is Terminal for a message whose line breaks are meant.
func Lines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Terminal(strings.ReplaceAll(line, "\t", " "))
	}
	return strings.Join(lines, "\n")
}

var plainWord = regexp.MustCompile(`^[\pL\pN_,./:=+-]+$`)

// Shell quotes a word for a command that the user is invited to copy.
func Shell(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(Terminal(word), "'", `'\''`) + "'"
}

// Short cuts text to at most n characters.
func Short(text string, n int) string {
	if runes := []rune(text); len(runes) > n {
		return string(runes[:n-1]) + "…"
	}
	return text
}

// Cell quotes the start of a value for a message.
func Cell(text string) string { return strconv.Quote(Short(text, 60)) }

// Some joins the first n names with commas, and counts the rest.
func Some(names []string, n int) string {
	shown := make([]string, min(n, len(names)))
	for i := range shown {
		shown[i] = Terminal(Short(names[i], 50))
		if strings.Contains(shown[i], ",") {
			shown[i] = `"` + shown[i] + `"`
		}
	}
	if len(names) > n {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(names)-n)
	}
	return strings.Join(shown, ", ")
}

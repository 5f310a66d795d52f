// Package sqlscript finds the statements of a SQL script and tells their kind. It
// knows only quotes, comments and words; DuckDB does the parsing.
package sqlscript

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A Statement is one statement, without its semicolon.
type Statement struct {
	Text string
	// Line is the line of the script on which it starts.
	Line  int
	words []string // in upper case, outside quotes and comments
}

var dollarQuote = regexp.MustCompile(`^\$([\pL_][\pL\pN_]*)?\$`)

// Split returns the statements of a script. Complete says that the last one ends
// with a semicolon, and that no quote or comment is open.
func Split(script string) (statements []Statement, complete bool) {
	var current Statement
	start, line, closed := -1, 1, true
	for at := 0; at < len(script); {
		rest := script[at:]
		var size int
		size, closed = tokenSize(rest)
		token := rest[:size]
		switch {
		case token == ";":
			if start >= 0 {
				current.Text = script[start:at]
				statements = append(statements, current)
			}
			current, start = Statement{}, -1
		case closed && isSpaceOrComment(token):
			// It starts no statement.
		default:
			if start < 0 {
				start, current.Line = at, line
			}
			if isWordByte(token[0]) && !strings.ContainsAny(token, `'$`) {
				current.words = append(current.words, strings.ToUpper(token))
			}
		}
		at += size
		line += strings.Count(token, "\n")
	}
	if start >= 0 {
		current.Text = strings.TrimRightFunc(script[start:], unicode.IsSpace)
		statements = append(statements, current)
	}
	return statements, start < 0 && closed
}

func isSpaceOrComment(token string) bool {
	return strings.HasPrefix(token, "--") || strings.HasPrefix(token, "/*") || strings.TrimSpace(token) == ""
}

func isWordByte(b byte) bool {
	return b == '_' || b == '$' || b >= 0x80 || unicode.IsLetter(rune(b)) || unicode.IsDigit(rune(b))
}

// tokenSize measures the token at the start of text, and says whether it ends.
func tokenSize(text string) (int, bool) {
	until := func(from int, end string) (int, bool) {
		if at := strings.Index(text[from:], end); at >= 0 {
			return from + at + len(end), true
		}
		return len(text), false
	}
	switch {
	case strings.HasPrefix(text, "--"):
		size, _ := until(2, "\n")
		return size, true
	case strings.HasPrefix(text, "/*"):
		return commentSize(text)
	case text[0] == '\'' || text[0] == '"':
		return until(1, text[:1])
	case strings.HasPrefix(text, "e'") || strings.HasPrefix(text, "E'"):
		return escapedSize(text)
	case text[0] == '$' && dollarQuote.MatchString(text):
		tag := dollarQuote.FindString(text)
		return until(len(tag), tag)
	}
	size := 1
	for isWordByte(text[0]) && size < len(text) && isWordByte(text[size]) {
		size++
	}
	return size, true
}

// commentSize measures a comment, which may hold others.
func commentSize(text string) (int, bool) {
	depth := 0
	for at := 0; at < len(text); {
		switch {
		case strings.HasPrefix(text[at:], "/*"):
			depth++
			at += 2
		case strings.HasPrefix(text[at:], "*/"):
			depth--
			at += 2
		default:
			at++
		}
		if depth == 0 {
			return at, true
		}
	}
	return len(text), false
}

// escapedSize measures a string such as e'it\'s'.
func escapedSize(text string) (int, bool) {
	for at := 2; at < len(text); at++ {
		if text[at] == '\\' || strings.HasPrefix(text[at:], "''") {
			at++
		} else if text[at] == '\'' {
			return at + 1, true
		}
	}
	return len(text), false
}

// Verb is the first word, in upper case.
func (s Statement) Verb() string {
	if len(s.words) == 0 {
		return ""
	}
	return s.words[0]
}

// Has says whether any of the upper-case words occurs outside quotes and comments.
func (s Statement) Has(words ...string) bool {
	return slices.ContainsFunc(s.words, func(word string) bool { return slices.Contains(words, word) })
}

// IsQuery says that the statement can stand as a subquery.
func (s Statement) IsQuery() bool {
	switch s.Verb() {
	case "SELECT", "FROM", "VALUES", "TABLE", "PIVOT", "UNPIVOT", "DESCRIBE", "DESC", "SUMMARIZE", "SHOW":
		return true
	case "WITH":
		return !s.Has("INSERT", "UPDATE", "DELETE", "MERGE")
	}
	return false
}

// OnlyReads says that the statement surely leaves the database as it is.
func (s Statement) OnlyReads() bool {
	return s.IsQuery() && !s.Has("NEXTVAL", "CHECKPOINT", "FORCE_CHECKPOINT")
}

// WithoutLineComments replaces each -- comment of a script by a line break.
func WithoutLineComments(script string) string {
	var kept strings.Builder
	for script != "" {
		size, _ := tokenSize(script)
		if strings.HasPrefix(script, "--") {
			kept.WriteByte('\n')
		} else {
			kept.WriteString(script[:size])
		}
		script = script[size:]
	}
	return kept.String()
}

package cli

import (
	"regexp"
	"strings"

	"krca/internal/text/sqlscript"
)

const (
	sqlName   = `(?:"(?:[^"]|"")+"|[\pL\pN_]+)`
	tableName = `(?:(?:` + sqlName + `\.)?main\.)?(?P<table>` + sqlName + `)`
	addedName = `(?P<name>` + sqlName + `)`
)

// additions match the statements that add a key, a column or an index to a table.
var additions = []*regexp.Regexp{
	regexp.MustCompile(`(?i)^ALTER\s+TABLE\s+` + tableName + `\s+ADD\s+(?P<name>PRIMARY\s+KEY)`),
	regexp.MustCompile(`(?i)^ALTER\s+TABLE\s+` + tableName + `\s+ADD\s+(?:COLUMN\s+)?` + addedName),
	regexp.MustCompile(`(?i)^CREATE\s+(?:UNIQUE\s+)?INDEX\s+` + addedName + `\s+ON\s+` + tableName),
}

// makeWayFor lets a script run again that loads a file and then adds to its table. The load has
// kept those additions, so the statement would fail.
func (s *session) makeWayFor(statement sqlscript.Statement) error {
	for _, addition := range additions {
		if found := addition.FindStringSubmatch(statement.Text); found != nil {
			table, name := found[addition.SubexpIndex("table")], found[addition.SubexpIndex("name")]
			return s.app.MakeWayFor(s.ctx, unquote(table), unquote(name))
		}
	}
	return nil
}

func unquote(name string) string {
	if inner, isQuoted := strings.CutPrefix(name, `"`); isQuoted {
		return strings.ReplaceAll(strings.TrimSuffix(inner, `"`), `""`, `"`)
	}
	return strings.Join(strings.Fields(name), " ")
}

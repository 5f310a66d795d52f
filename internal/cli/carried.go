package cli

import (
	"regexp"
	"strings"

	"krca/internal/text/sqlscript"
)

const (
	sqlName   = `(?:"(?:[^"]|"")+"|[\pL\pN_]+)`
	tableName = `(?:main\.)?(?P<table>` + sqlName + `)`
	addedName = `(?P<name>` + sqlName + `)`
)

// additions match the statements that add a column or an index to a table.
var additions = []*regexp.Regexp{
	regexp.MustCompile(`(?i)^ALTER\s+TABLE\s+` + tableName + `\s+ADD\s+(?:COLUMN\s+)?` + addedName),
	regexp.MustCompile(`(?i)^CREATE\s+(?:UNIQUE\s+)?INDEX\s+` + addedName + `\s+ON\s+` + tableName),
}

// allowCarried lets a script run again that loads a file and then adds a column or an index. The
// load has kept those, so adding them would fail. It puts IF NOT EXISTS into such a statement.
func (s *session) allowCarried(statement sqlscript.Statement) sqlscript.Statement {
	for _, addition := range additions {
		found := addition.FindStringSubmatch(statement.Text)
		if found == nil {
			continue
		}
		table, name := unquote(found[addition.SubexpIndex("table")]), unquote(found[addition.SubexpIndex("name")])
		if s.app.WasCarried(s.ctx, table, name) {
			at := addition.FindStringSubmatchIndex(statement.Text)[2*addition.SubexpIndex("name")]
			statement.Text = statement.Text[:at] + "IF NOT EXISTS " + statement.Text[at:]
			s.Warn(table + " kept " + name + " when it was last written, so that is not added anew; " +
				"to start it afresh, drop it first")
		}
	}
	return statement
}

func unquote(name string) string {
	if inner, isQuoted := strings.CutPrefix(name, `"`); isQuoted {
		return strings.ReplaceAll(strings.TrimSuffix(inner, `"`), `""`, `"`)
	}
	return name
}

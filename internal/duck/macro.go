package duck

import (
	"strings"

	"krca/internal/text/quote"
)

// A Macro is a function written in SQL.
type Macro struct {
	Name       string
	Parameters []MacroParameter
	// Body is an expression, or a query if IsTable.
	Body    string
	IsTable bool
}

// A MacroParameter has a Default unless that is "". It is NULL, true, false, a whole number,
// a text in quotes, or [] for a list of no integers.
type MacroParameter struct{ Name, Default string }

// definition is what follows the name in CREATE MACRO.
func (m Macro) definition() string {
	parameters := make([]string, len(m.Parameters))
	for i, parameter := range m.Parameters {
		parameters[i] = quote.Name(parameter.Name)
		if parameter.Default != "" {
			parameters[i] += " := " + parameter.Default
		}
	}
	as := ") AS "
	if m.IsTable {
		as = ") AS TABLE "
	}
	return "(" + strings.Join(parameters, ", ") + as + m.Body
}

// CreateMacros adds macros to a catalog, or to the connection's temporary one if catalog is "".
// Neighbours of one name are overloads.
func (c Conn) CreateMacros(macros []Macro, catalog string) error {
	create := "CREATE OR REPLACE TEMP MACRO "
	if catalog != "" {
		create = "CREATE OR REPLACE MACRO " + catalog + ".main."
	}
	var script strings.Builder
	for i, macro := range macros {
		if i > 0 && macros[i-1].Name == macro.Name {
			script.WriteString(",\n")
		} else {
			script.WriteString(";\n" + create + macro.Name)
		}
		script.WriteString(macro.definition())
	}
	return c.Exec(script.String())
}

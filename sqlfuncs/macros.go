package sqlfuncs

import (
	_ "embed"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"krca/internal/duck"
	"krca/internal/record"
	"krca/internal/record/settings"
	"krca/internal/text/sqlscript"
)

//go:embed macros.sql
var macrosScript string

// Macros lists the macros, each after those that it calls. Their aggregates find the calling
// statement in the statement.Slot with the given number. It is for krca's own packages.
func Macros(slot int64) []duck.Macro {
	script := strings.NewReplacer(
		"{tuning parameters}", listSettings(settings.Tuning, "%[1]s := %[2]s"),
		"{appended parameters}", listSettings(settings.Appended, "%[1]s := %[2]s"),
		"{settings by name}", listSettings(settings.All, "%[1]s := %[1]s"),
		"{encoded settings}", listSettings(settings.All, "'%[1]s=' || url_encode(%[1]s::VARCHAR)"),
		"{mixture algorithm}", string(record.MixtureAlgorithm),
		"{slot}", fmt.Sprint(slot),
	).Replace(macrosScript)
	statements, _ := sqlscript.Split(script)
	macros := make([]duck.Macro, len(statements))
	for i, statement := range statements {
		macros[i] = parseMacro(statement.Text)
	}
	return macros
}

// CreateMacros adds the Macros to a catalog, or to the connection's temporary one if catalog is "".
func CreateMacros(conn duck.Conn, catalog string, slot int64) error {
	if catalog == "" {
		return conn.CreateMacros(Macros(slot), "")
	}
	return conn.CreateMacros(inCatalog(Macros(slot), catalog), catalog)
}

// listSettings writes each setting in a format that takes its name and its default.
func listSettings(list []settings.Setting, format string) string {
	texts := make([]string, len(list))
	for i, s := range list {
		texts[i] = fmt.Sprintf(format, s.Name, s.Default)
	}
	return strings.Join(texts, ", ")
}

var macroHeader = regexp.MustCompile(`^CREATE MACRO (\w+)\(([^)]*)\) AS\s+(TABLE\s+)?`)

// parseMacro reads a statement of macros.sql, whose defaults hold no comma or parenthesis.
func parseMacro(statement string) duck.Macro {
	header := macroHeader.FindStringSubmatch(statement)
	macro := duck.Macro{Name: header[1], IsTable: header[3] != "", Body: statement[len(header[0]):]}
	for parameter := range strings.SplitSeq(header[2], ",") {
		name, value, _ := strings.Cut(strings.TrimSpace(parameter), " := ")
		macro.Parameters = append(macro.Parameters, duck.MacroParameter{Name: strings.Trim(name, `"`), Default: value})
	}
	return macro
}

var functionCall = regexp.MustCompile(`\w+\(`)

// inCatalog returns macros that call each other by their full names in a catalog, so that they
// work whatever the search path is.
func inCatalog(macros []duck.Macro, catalog string) []duck.Macro {
	qualify := func(call string) string {
		if slices.ContainsFunc(macros, func(m duck.Macro) bool { return m.Name+"(" == call }) {
			return catalog + ".main." + call
		}
		return call
	}
	qualified := slices.Clone(macros)
	for i, macro := range qualified {
		qualified[i].Body = functionCall.ReplaceAllStringFunc(macro.Body, qualify)
	}
	return qualified
}

// eitherRankToOrder does the work of both macros called rank_to_order. Only DuckDB 2.0 can bind it.
const eitherRankToOrder = `CREATE MACRO rank_to_order(ranking, items := []) AS CASE
  WHEN typeof(items) = 'INTEGER[]' AND len(items) = 0
  THEN cast_to_type(__rank_to_order(ranking, len(ranking)), coalesce(list_select(items, []), []))
  ELSE list_select(items, __rank_to_order(ranking, len(items))) END`

// WithoutOverloads returns one macro of each name, as DuckDB's v2 C API needs. It is for krca's own packages.
func WithoutOverloads(macros []duck.Macro) []duck.Macro {
	either := parseMacro(eitherRankToOrder)
	others := slices.DeleteFunc(slices.Clone(macros), func(m duck.Macro) bool { return m.Name == either.Name })
	return append(others, either)
}

package loaders

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"krca/internal/duck/database"
	"krca/internal/duck/ducktest"
	"krca/internal/rankings/rankingtest"
)

// TestSharedCases writes the cases in each shape that holds ranks, with case i as id i.
func TestSharedCases(t *testing.T) {
	var columns, lists, long, ballots strings.Builder
	var values []string
	for i, c := range rankingtest.Cases {
		fmt.Fprintf(&columns, "%d,%s\n", i, strings.Join(c.Cells(""), ","))
		fmt.Fprintf(&lists, "%d,\"[%s]\"\n", i, c)
		for j, cell := range c.Cells("") {
			fmt.Fprintf(&long, "%d,%c,%s\n", i, 'a'+j, cell)
		}
		values = append(values, fmt.Sprintf("(%d, [%s]::DOUBLE[])", i, c))
	}
	ballots.WriteString(long.String() + "999,skipped,1\n") // someone else's skipped place changes nothing
	typed := "FROM (VALUES " + strings.Join(values, ", ") + ") AS t(id, r)"

	db := ducktest.Open(t)
	file := func(text string) Source { return Source{Path: writeFile(t, "cases.csv", text)} }
	for name, c := range map[string]struct {
		source  Source
		options Options
	}{
		"columns of text":    {file("id,a,b,c,d\n" + columns.String()), Options{Ranks: "a,b,c,d"}},
		"lists as text":      {file("id,r\n" + lists.String()), Options{Ranks: "r"}},
		"long rows":          {file("id,item,rank\n" + long.String()), Options{Long: "id,item,rank"}},
		"long ballots":       {file("id,item,rank\n" + ballots.String()), Options{Long: "id,item,rank"}},
		"typed lists":        {Source{Query: typed}, Options{Ranks: "r"}},
		"columns of numbers": {Source{Query: "SELECT id, r[1] AS a, r[2] AS b, r[3] AS c, r[4] AS d " + typed}, Options{Ranks: "a,b,c,d"}},
	} {
		for _, direction := range []string{"low", "high"} {
			c.options.RankDirection, c.options.Invalid = direction, "skip"
			d, err := Read(t.Context(), db, c.source, c.options)
			if err != nil {
				t.Fatalf("%s, %s: %v", name, direction, err)
			}
			for i, want := range rankingtest.Cases {
				got, err := database.Value[[]float64](t.Context(), db, "SELECT rank_midranks(ranking) FROM ("+d.Rows+") WHERE id = ?", i)
				if err != nil || !slices.Equal(got, want.MidRanks(direction == "high")) {
					t.Errorf("%s, %s: %v was read as %v; %v", name, direction, want, got, err)
				}
			}
		}
	}
}

func TestLongBallotsKeepTheirDirectionAndTheirRange(t *testing.T) {
	const head = "id,item,rank\n1,Oak,3\n1,Elm,2\n1,Ash,1\n"
	low, high := Options{Long: "1-3"}, Options{Long: "1-3", RankDirection: "high"}
	blank := Options{Long: "1-3", RankDirection: "high", Blanks: []string{"-99"}}
	check(t, []fileCase{
		{"skipped.csv", head + "2,Oak,3\n2,Elm,2\n2,Ash,1\n2,skipped,1\n", high, "Ash,Elm,Oak | 1: Oak > Elm > Ash | 2: Oak > Elm > Ash"},
		{"past m.csv", head + "2,skipped,1\n2,overvote,2\n2,Oak,4\n2,Elm,5\n", low, "Ash,Elm,Oak | 1: Ash > Elm > Oak | 2: Oak > Elm"},
		{"best of two.csv", head + "2,Oak,1\n2,Elm,2\n2,Oak,3\n2,skipped,4\n", high, "Ash,Elm,Oak | 1: Oak > Elm > Ash | 2: Oak > Elm"},
		{"repeat without rank.csv", head + "2,Oak,1\n2,Oak,\n2,skipped,2\n", low, "Ash,Elm,Oak | 1: Ash > Elm > Oak | 2: Oak"},
		{"minus 99.csv", head + "2,Oak,-99\n2,Elm,1\n2,skipped,2\n", low, "!item Oak: rank -99 is outside 1..4 (if it means unranked"},
		{"zero.csv", head + "2,Oak,0\n2,Elm,1\n2,skipped,2\n", low, "!item Oak: rank 0 is outside"},
		{"99.csv", head + "2,Oak,99\n2,Elm,1\n2,skipped,2\n", high, "!item Oak: rank 99 is outside"},
		{"blank.csv", head + "2,Oak,-99\n2,Elm,1\n2,skipped,2\n", blank, "Ash,Elm,Oak | 1: Oak > Elm > Ash | 2: Elm"},
		{"blank.jsonl", `{"id": 1, "item": "Oak", "rank": -99}` + "\n" + `{"id": 1, "item": "Elm", "rank": 1}` + "\n" +
			`{"id": 1, "item": "skipped", "rank": 2}`, blank, "Elm,Oak | 1: Elm"},
	})
}

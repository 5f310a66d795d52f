package loaders

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"krca/algo"
	"krca/internal/duck/ducktest"
)

var fuzzSeeds = []string{
	"a,b,c\n2,3,1\n\"1\",\"x\"\"y\",\"3\r\n4\"\r\n", "id;q\n1;c > a = b\n2;[\"a\",[\"b\",\"c\"]]\n", prefLibFile, oldPrefLib,
	"Title\n\nRespondent ID,Rank,,\n,a,b,c\n9,1st,#2,\"3,0\"\n", "Rank_1,Rank_2\n2,1\n1,0\n", "id,item,rank\n1,a,1\n1,b,2\n",
}

// parseEveryWay gives a text to each of our parsers, and checks what they accept.
func parseEveryWay(t *testing.T, text string) {
	records, err := readSome(newCSVScanner(strings.NewReader(text), ',').next, 1000)
	strict := csv.NewReader(strings.NewReader(text))
	strict.FieldsPerRecord = -1
	want, strictErr := strict.ReadAll()
	want = slices.DeleteFunc(want, func(cells []string) bool { return len(cells) == 1 && strings.Trim(cells[0], " \t\x1a") == "" })
	if strictErr == nil && len(text) < 1000 && utf8.ValidString(text) && !strings.ContainsAny(strings.ReplaceAll(text, "\r\n", ""), "\r\x00\uFEFF") {
		if err != nil || !slices.EqualFunc(records, want, func(r rawRow, cells []string) bool { return slices.Equal(r.cells, cells) }) {
			t.Fatalf("%q: got %v, %v; encoding/csv has %q", text, records, err, want)
		}
	}
	if table, _, err := new(load).layOut(records, 0); err == nil {
		for _, c := range newDetector(table, &Options{}, nil).candidates() {
			if len(c.shapes) > 1 && table.twoWays(c) == nil || len(c.columns) == 0 {
				t.Fatalf("%q: a candidate without columns", text)
			}
		}
	}
	p, err := newPrefLib(strings.NewReader(text), "")
	for err == nil {
		var r rawRow
		if r, err = p.next(); err == nil && strings.Count(r.cells[1], ",")+1 != len(p.items) || len(p.items) > algo.MaxItems {
			t.Fatalf("%q: the ordering %q has not %d items", text, r.cells, len(p.items))
		}
	}
	for cell := range strings.Lines(text) {
		if rank, err := new(dialect).rank(cell); err == nil && math.IsInf(rank, 0) {
			t.Fatalf("%q is an infinite rank", cell)
		}
		if entries, _ := newSplitter([]string{cell}).split(nil, cell); len(entries) > len(cell)+1 {
			t.Fatalf("%q has %d entries", cell, len(entries))
		}
	}
}

func FuzzParsers(f *testing.F) {
	for _, seed := range fuzzSeeds {
		f.Add(seed)
	}
	f.Fuzz(parseEveryWay)
}

func mutate(rng *rand.Rand) string {
	text := []byte(fuzzSeeds[rng.IntN(len(fuzzSeeds))])
	for range 1 + rng.IntN(4) {
		const alphabet = "0129,;\"\n\r{}[]:>= a#.-\xe9"
		at := rng.IntN(len(text))
		text = slices.Replace(text, at, at+rng.IntN(2), []byte(alphabet[rng.IntN(len(alphabet)):][:rng.IntN(2)])...)
	}
	return string(text)
}

func TestMutatedFilesAreReadOrRefused(t *testing.T) {
	rng, db, read := rand.New(rand.NewPCG(1, 1)), ducktest.Open(t), 0
	for range 5000 {
		parseEveryWay(t, mutate(rng))
	}
	for range 250 {
		text := mutate(rng)
		d, err := Read(t.Context(), db, Source{Input: strings.NewReader(text)}, Options{Invalid: "skip"})
		if err != nil && strings.Contains(err.Error(), " Error: ") && !strings.Contains(err.Error(), "not JSON") {
			t.Errorf("%q: the message is DuckDB's: %v", text, err)
		}
		if err == nil && strings.Contains(spelled(t, db, d), "|") {
			read++
		}
	}
	if read < 50 {
		t.Errorf("only %d files were read", read)
	}
}

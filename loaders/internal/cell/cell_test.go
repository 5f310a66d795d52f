package cell

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

// spellEntries writes entries as "a > b = c".
func spellEntries(entries []Entry) string {
	var text strings.Builder
	for at, entry := range entries {
		switch {
		case entry.Tied:
			text.WriteString(" = ")
		case at > 0:
			text.WriteString(" > ")
		}
		text.WriteString(entry.Text)
	}
	return text.String()
}

func TestSplit(t *testing.T) {
	for text, want := range map[string]string{
		"a;b;c;":                        "a > b > c",
		"Doe, J; Roe, K":                "Doe, J > Roe, K",
		"a -> b ~ c":                    "a > b = c",
		"a  b c":                        "a > b > c",
		"[2,,1]":                        "2 >  > 1",
		`["a", ["b", "c"]]`:             "a > b = c",
		`c("a", "b, c")`:                "a > b, c",
		"1. Route 2, west 2. Elm":       "Route 2, west > Elm",
		`{"b": 1, "a": 1, "c": 3}`:      "a = b > c",
		`[{"name": "x", "place": "1"}]`: "x",
	} {
		entries, err := NewSplitter([]string{text}).Split(nil, text)
		if got := spellEntries(entries); got != want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestNumber(t *testing.T) {
	for _, c := range []struct {
		text    string
		dialect Dialect
		want    string
	}{
		{"1.234", Dialect{}, "1.234"},
		{"1.234", Dialect{Mark: ','}, "1234"},
		{"1.234", Dialect{DoubtsPoint: true}, "error"},
		{"1,234", Dialect{}, "error"},
		{"1,234", Dialect{Mark: '.'}, "1234"},
		{"1,234", Dialect{Mark: ','}, "1.234"},
		{"1,23", Dialect{}, "1.23"},
		{"1.234.567,5", Dialect{}, "1.2345675e+06"},
		{`="007"`, Dialect{}, "7"},
		{"−2", Dialect{}, "-2"},
		{"n/a", Dialect{}, "NaN"},
		{"99", Dialect{Blanks: []string{"99"}}, "NaN"},
		{"0x10", Dialect{}, "error"},
		{"1_000", Dialect{}, "error"},
		{"Inf", Dialect{}, "error"},
		{"1e999", Dialect{}, "error"},
	} {
		number, err := c.dialect.Number(c.text)
		got := fmt.Sprint(number)
		if err != nil {
			got = "error"
		}
		if got != c.want {
			t.Errorf("%s under %+v: got %s, want %s", c.text, c.dialect, got, c.want)
		}
	}
}

func TestRankOfPhrase(t *testing.T) {
	for text, want := range map[string]int{
		"most useful": 1, "2nd useful": 2, "Second most important": 2, "second least useful": 4, "least useful": 5,
		"Ranked #3": 3, "useful": 0, "7th best": 0, "2.5": 0,
	} {
		if got := RankOfPhrase(text, 5); got != want {
			t.Errorf("%s: got %d, want %d", text, got, want)
		}
	}
}

// FuzzNumber holds numbers to package strconv, and ranks to numbers.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1", "-2.5e3", "1,234", "1.234,5", "2nd", "Ranked #3", "NA", `="7"`} {
		f.Add(seed)
	}
	decimal := regexp.MustCompile(`^-?\d+(\.\d+)?$`)
	f.Fuzz(func(t *testing.T, text string) {
		point := Dialect{Mark: '.'}
		number, err := point.Number(text)
		if want, wantErr := strconv.ParseFloat(text, 64); decimal.MatchString(text) && wantErr == nil {
			comma := Dialect{Mark: ','}
			other, otherErr := comma.Number(strings.Replace(text, ".", ",", 1))
			if number != want || other != want || err != nil || otherErr != nil {
				t.Fatalf("%q: got %v, %v, and with a comma %v, %v", text, number, err, other, otherErr)
			}
		}
		if err == nil && (math.IsInf(number, 0) || math.IsNaN(number) != IsBlank(text)) {
			t.Fatalf("%q is the number %v", text, number)
		}
		rank, rankErr := point.Rank(text)
		if math.IsInf(rank, 0) || err == nil && (rankErr != nil || fmt.Sprint(rank) != fmt.Sprint(number)) {
			t.Fatalf("%q is the number %v and the rank %v, %v", text, number, rank, rankErr)
		}
		if small := SmallNumber(text); small != 0 && float64(small) != number {
			t.Fatalf("%q is the number %v and the small number %d", text, number, small)
		}
	})
}

// FuzzSplit checks that no list gives a name which it does not hold, and that any names survive as a JSON list.
func FuzzSplit(f *testing.F) {
	for _, seed := range []string{"a;b;", "a > b = c", `["a",["b","c"]]`, "1. a, 2. b", "a: 2, b: 1", `{"a":1}`, "['a', 'b']"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) { // every format decodes its text first
			return
		}
		for _, splitter := range []Splitter{NewSplitter([]string{text}), {Separator: ",", Pairs: true}} {
			entries, err := splitter.Split(nil, text)
			for at, entry := range entries {
				isHeld := strings.Contains(text, entry.Text) || strings.ContainsAny(text, `\~`)
				if err == nil && (!isHeld || entry.Text != Clean(entry.Text) || at == 0 && entry.Tied) {
					t.Fatalf("%q under %+v has the entry %+v", text, splitter, entry)
				}
			}
		}

		names := strings.Split(text, "/")
		list, _ := json.Marshal(names)
		entries, err := NewSplitter([]string{string(list)}).Split(nil, string(list))
		if err != nil || !slices.EqualFunc(entries, names, func(e Entry, name string) bool { return e == Entry{Text: Clean(name)} }) {
			t.Fatalf("%s: got %+v, %v", list, entries, err)
		}
	})
}

func TestSmallNumbersAreWhatStrconvReads(t *testing.T) {
	const alphabet = "0159/: -a\x00\xfa\xff"
	for code := range len(alphabet) * len(alphabet) * len(alphabet) * len(alphabet) {
		bytes := []byte("....1")
		for at, rest := 0, code; at < 4; at, rest = at+1, rest/len(alphabet) {
			bytes[at] = alphabet[rest%len(alphabet)]
		}
		for length := range len(bytes) + 1 {
			text := string(bytes[:length])
			want, _ := strconv.ParseUint(text, 10, 32)
			if length > 4 {
				want = 0
			}
			if got, in := SmallNumber(text), SmallNumberIn(length, binary.LittleEndian.Uint32(bytes)); got != int32(want) || in != got {
				t.Fatalf("%q of %q: got %d and %d, want %d", text, bytes, got, in, want)
			}
		}
	}
}

package loaders

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"krca/internal/duck/ducktest"
	"krca/internal/text/quote"
)

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

// claiming is a zip file that says it unpacks to so many bytes.
func claiming(size uint64) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	_, _ = archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: size})
	_ = archive.Close()
	return out.String()
}

func workbook(t *testing.T, rows ...[]any) string {
	book := excelize.NewFile()
	_, _ = book.NewSheet("Answers")
	for i, row := range rows {
		_ = book.SetSheetRow("Answers", fmt.Sprint("A", i+1), &row)
	}
	rounded, _ := book.NewStyle(&excelize.Style{NumFmt: 1})
	padded, _ := book.NewStyle(&excelize.Style{CustomNumFmt: new("000")})
	_, _ = book.SetCellStyle("Answers", "D1", "D9", rounded), book.SetCellStyle("Answers", "A1", "A9", padded)
	out, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const plain, want = "é,b,c\n2,3,1\n1,2,3\n2,1,3\n", "é,b,c | 1: c > é > b | 2: é > b > c | 3: b > é > c"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plain, ",", "\t"))
	unmarked, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(plain)
	legacy, _ := charmap.Windows1252.NewEncoder().String(plain)
	mac, _ := charmap.Macintosh.NewEncoder().String(plain)
	cases := []fileCase{{"mac.csv", mac, Options{Encoding: "macintosh"}, want}}
	for name, content := range map[string]string{
		"bom.csv": "\uFEFF" + plain, "wide.txt": wide, "unmarked.csv": unmarked, "legacy.csv": legacy, "packed.csv.gz": gzipped(plain),
		"semicolons.csv": strings.ReplaceAll(plain, ",", ";"), "sep.csv": "sep=|\n" + strings.ReplaceAll(plain, ",", "|"), "spaced.txt": strings.ReplaceAll(plain, ",", " "),
		"crlf.csv": strings.ReplaceAll(plain, "\n", "\r\n"), "cr.csv": strings.ReplaceAll(plain, "\n", "\r"), "mixed.csv": strings.Replace(plain, "\n", "\r\n", 2),
		"title.csv": "Our survey,,\nExported today\n\n" + plain, "gaps.csv": "\n" + strings.ReplaceAll(plain, "\n", "\n\n") + ",,\n",
		"spaces.csv": strings.ReplaceAll(plain, ",", " ,\u00a0"), "trailing.csv": strings.ReplaceAll(plain, "\n", ",\n"), "unended.csv": strings.TrimSpace(plain),
		"decomposed.csv": strings.Replace(plain, "é", "e\u0301", 1), "a [glob]*.csv": plain,
		"array.json":  `[{"é": 2, "b": 3, "c": 1}, {"c": 3, "é": 1, "b": 2}, {"é": "2nd", "b": 1, "c": 3}]`,
		"nested.json": `{"answers": [{"q": {"é": 2, "b": 3, "c": 1}}, {"q": {"é": 1, "b": 2, "c": 3}}, {"q": {"é": 2, "b": 1, "c": 3}}]}`,
		"lines.jsonl": "\uFEFF" + `{"é": 2, "b": 3, "c": 1}` + "\r\n" + `{"é": 1, "b": 2, "c": 3}` + "\n\n" + `{"é": 2, "b": 1, "c": 3}`,
		"book.xlsx":   workbook(t, []any{"Title"}, nil, []any{nil, "é", "b", "c"}, []any{nil, 2, 3, 1}, []any{nil, "1", 2, 3}, nil, []any{nil, 2, 1, 3}),
	} {
		cases = append(cases, fileCase{name, content, Options{}, want})
	}
	check(t, append(cases, fileCase{"formats.xlsx", workbook(t, []any{"id", "a", "b", "w"}, []any{7, 2, 1, 0.25}), Options{Weight: "w", Sheet: "answers"}, "a,b | 007: b > a ×0.25"}))
}

const (
	prefLibHead = "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 7\n# NUMBER UNIQUE ORDERS: 3\n# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n# ALTERNATIVE NAME 3: c, d\n"
	prefLibFile = prefLibHead + "4: 3,1,2\n2: {1,3},2\n1: 2\n"
	oldPrefLib  = "3\n1,a \n2,b\n3,c, d\n7,7,3\n4,3,1,2\n2,{1,3},2\n1,2\n"
)

func TestPrefLib(t *testing.T) {
	const want = "a,b,c, d | 1: c, d > a > b ×4 | 2: a = c, d > b ×2 | 3: b"
	check(t, []fileCase{
		{"new.toi", prefLibFile, Options{}, want},
		{"unnamed.txt", strings.ReplaceAll(prefLibFile, "\n", "\r"), Options{}, want},
		{"old.toi", oldPrefLib, Options{}, want},
		{"cut.toi", strings.TrimSuffix(prefLibFile, "1: 2\n"), Options{}, "!totals (voters 7, orders 3) differ from the lines' (voters 6, orders 2)"},
		{"short.soc", oldPrefLib, Options{}, "!line 8: it orders 1 of 3 alternatives"},
		{"range.toi", prefLibHead + "7: 4\n", Options{}, "!line 8: expected an alternative from 1 to 3"},
		{"twice.toi", prefLibHead + "7: 1,1\n", Options{}, "!alternative 1 comes twice"},
		{"brace.toi", prefLibHead + "7: {1,2\n", Options{}, "!never closed"},
		{"huge.soc", "# NUMBER ALTERNATIVES: 99999999999999999999\n", Options{}, "!over the limit of 10,000"},
	})
}

func TestTablesAlignedWithSpaces(t *testing.T) {
	check(t, []fileCase{
		{"right.txt", "  id   a   b   c\n   1   2   3   1\n   2   1   2   3\n   3   2   1   3\n", Options{}, abc},
		{"ruled.txt", "id  a  b  c\n--  -  -  -\n1   2  3  1\n2   1  2  3  \n3   2  1  3\n", Options{}, abc},
		{"names.txt", "1st choice   2nd choice\nRed oak      Elm\nElm          Red oak\n", Options{}, "Elm,Red oak | 1: Red oak > Elm | 2: Elm > Red oak"},
		{"words.txt", "Red oak Elm Ash\n2 3 1\n1 2 3\n", Options{}, "!line 1 has more words than any row has cells"},
		{"hole.txt", "id   a   b   c\n 1   2   3   1\n 2       1   2\n 3   2   1   3\n", Options{Ranks: "a,b,c"}, "!it has 3 cells, and the header 4"},
	})
}

func TestCountedBallots(t *testing.T) {
	const want = "a,b,c | 1: c > a > b ×4 | 2: b ×2"
	check(t, []fileCase{
		{"quoted.blt", "3 1\n4 3 1 2 0\n2 2 0\n0\n\"a\"\n\"b\"\n\"c\"\n\"Ward 1\"\n", Options{}, want},
		{"withdrawn.txt", "4 1\n-2\n4 4 2 1 3 0\n2 3 0\n0\na\ngone\nb\nc\nWard 1\n", Options{}, want},
		{"ballots.abif", "# a comment\n=A:[a]\n=B:[b]\n=C:[c]\n4:C>A>B\n2:B\n", Options{}, want},
		{"packed.blt.gz", gzipped("3 1\n4 3 1 2 0\n2 2 0\n0\n\"a\"\n\"b\"\n\"c\"\n\"Ward 1\"\n"), Options{}, want},
		{"flags.abif", "4:c>a>b\n", Options{Order: "2"}, "!says itself how it is read"},
	})
}

func TestFormatsThatAreNotReadAreNamed(t *testing.T) {
	check(t, []fileCase{
		{"old.xls", "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1\x00\x00", Options{}, "!it is an old .xls or password-protected Excel file, which krca does not read; save it as .xlsx"},
		{"really a page.xls", "<html><body><table>", Options{}, "!it is an HTML page"},
		{"answers.csv", "<?xml version=\"1.0\"?>\n<Responses><Response/></Responses>", Options{}, "!it is XML, which"},
		{"survey.qsf", `{"SurveyEntry": {"SurveyID": "x"}}`, Options{}, "!a Qualtrics survey definition"},
		{"table.rds", gzipped("X\n\x00\x00\x00\x03\x00\x04"), Options{}, "!an R .rds file"},
		{"sheet.ods", zipOf("content.xml"), Options{}, "!an OpenDocument file"},
		{"records.zip", zipOf("CvrExport_0.json"), Options{}, "!Dominion's JSON"},
		{"any.zip", zipOf("answers.csv"), Options{}, "!a zip archive but no xlsx workbook; unpack it"},
		{"text.sav", "a,b\n1,2\n", Options{}, "!does not start as a sav file does"},
	})
}

func zipOf(name string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	_, _ = archive.Create(name)
	_ = archive.Close()
	return out.String()
}

func TestAnyFileNameIsThatOneFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("these names are not allowed")
	}
	db, dir := ducktest.Open(t), t.TempDir()
	// A pattern would find these.
	for _, decoy := range []string{"a1", `a\1`, "ab"} {
		for _, extension := range []string{".csv", ".json", ".parquet"} {
			if err := os.WriteFile(filepath.Join(dir, decoy+extension), []byte("decoy"), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
	for _, extension := range []string{".csv", ".json", ".parquet"} {
		for _, name := range []string{`a\[1]`, "a[1]", `a\b`, "a?", `it's \*`, "x=1"} {
			written, path := filepath.Join(dir, "written"+extension), filepath.Join(dir, name+extension)
			if err := db.Exec(t.Context(), "COPY (SELECT 2 AS a, 1 AS b) TO "+quote.Literal(written)); err != nil {
				t.Fatal(err)
			}
			if err := os.Rename(written, path); err != nil {
				t.Fatal(err)
			}
			d, err := Read(t.Context(), db, Source{Path: path}, Options{})
			if err != nil || spelled(t, db, d) != "a,b | 1: b > a" {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

func TestFilesOfStatisticsPackages(t *testing.T) {
	file := func(name string, options Options, want string) fileCase {
		content, err := os.ReadFile(filepath.Join("testdata", name))
		if err != nil {
			t.Fatal(err)
		}
		return fileCase{name, string(content), options, want}
	}
	check(t, []fileCase{
		file("ranks.sav", Options{}, abc+" | 4: a"),
		file("ranks.zsav", Options{}, abc+" | 4: a"),
		file("ranks.dta", Options{}, abc+" | 4: a"),
		file("ranks.dta", Options{Ranks: "q7_*"}, abc+" | 4: a"),
		file("places.sav", Options{}, abc),
		file("upwards.sav", Options{}, "!say that the highest number is the favourite"),
		file("upwards.sav", Options{Ranks: "1-3"}, "!--rank-direction high"),
		file("upwards.sav", Options{RankDirection: "high"}, abc),
	})
	const regions = "SELECT string_agg(region, ' ' ORDER BY id) FROM dataset"
	if got := value(t, file("ranks.sav", Options{}, ""), regions); got != "North South North South" {
		t.Errorf("the value labels are %s", got)
	}
}

func TestJSONIsTypedByAllItsRecords(t *testing.T) {
	start := strings.Repeat(`{"a": 1, "b": 2, "c": 3}`+"\n", 5000)
	check(t, []fileCase{
		{"late fraction.jsonl", start + `{"a": 1, "b": 2.4, "c": 3}`, Options{Ranks: "a,b,c"}, "!row 5,001"},
		{"late key.jsonl", start + `{"a": 1, "b": 2, "c": 3, "d": 9}`, Options{Ranks: "a,b,c,d"}, "!row 5,001"},
	})
}

func TestOnlyISODatesInJSONGetAType(t *testing.T) {
	for _, c := range []struct{ first, last, want string }{
		{`"2024-03-05"`, `null`, "DATE 2024-03-05"},
		{`null`, `"2024-03-05"`, "DATE 2024-03-05"},
		{`"2024-03-05"`, `"2024-03-06T10:30"`, "TIMESTAMP 2024-03-05 00:00:00"},
		{`"2024-03-05T10:00:00.25+02:00"`, `"2024-03-06T10:00:00Z"`, "TIMESTAMP WITH TIME ZONE 2024-03-05 08:00:00.25+00"},
		{`"2024-03-05T10:00:00"`, `"2024-03-06T10:00:00Z"`, "VARCHAR 2024-03-05T10:00:00"},
		{`"2024-03-05"`, `"2024-02-30"`, "VARCHAR 2024-02-30"},
		{`"2024-03-05"`, `"soon"`, "VARCHAR 2024-03-05"},
		{`"03-05-2024"`, `"03-25-2024"`, "VARCHAR 03-05-2024"},
		{`"03-05-2024 10:00:00"`, `"03-04-2024 10:00:00"`, "VARCHAR 03-04-2024 10:00:00"},
		{`"10-11-12"`, `"10-11-13"`, "VARCHAR 10-11-12"},
		{`["03-05-2024"]`, `["03-25-2024"]`, "VARCHAR[] [03-05-2024]"},
	} {
		record := func(day string) string { return `{"ranking": [1, 2], "on": {"day": ` + day + "}}\n" }
		for _, rows := range []int{1, 5000} {
			file := fileCase{name: "t.jsonl", content: strings.Repeat(record(c.first), rows) + record(c.last)}
			const least = `SELECT typeof(d) || ' ' || d::VARCHAR FROM (SELECT min("on.day") AS d FROM dataset)`
			if got := value(t, file, least); got != c.want {
				t.Errorf("%d of %s, then %s: got %s, want %s", rows, c.first, c.last, got, c.want)
			}
		}
	}
}

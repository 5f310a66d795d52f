package loaders

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"krca/internal/duck/database"
	"krca/internal/duck/ducktest"
)

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// spelled is a dataset as text: the items, and each row with its ranking as an order.
func spelled(t testing.TB, db *database.DB, d *Dataset) string {
	t.Helper()
	rows, err := database.Select[struct {
		ID      string
		Ranking []int32
		Weight  float64
	}](t.Context(), db, "SELECT id::VARCHAR AS id, ranking, weight FROM ("+d.Rows+")")
	if err != nil {
		t.Fatal(err)
	}
	text := strings.Join(d.Items, ",")
	for _, row := range rows {
		if text += " | " + row.ID + ": " + Spell(row.Ranking, d.Items); row.Weight != 1 {
			text += fmt.Sprint(" ×", row.Weight)
		}
	}
	return text
}

type fileCase struct {
	name, content string
	options       Options
	want          string
}

// check reads each file. A want that starts with ! is part of the error.
func check(t *testing.T, cases []fileCase) {
	t.Helper()
	db := ducktest.Open(t)
	for _, c := range cases {
		d, err := Read(t.Context(), db, Source{Path: writeFile(t, c.name, c.content), Label: c.name}, c.options)
		if want, wantsError := strings.CutPrefix(c.want, "!"); wantsError || err != nil {
			if err == nil || !wantsError || !strings.Contains(err.Error(), want) {
				t.Errorf("%s:\n got %v\nwant %s", c.name, err, c.want)
			}
		} else if got := spelled(t, db, d); got != want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, want)
		}
	}
}

// abc is what most cases hold. Its first row is a 3-cycle.
const abc = "a,b,c | 1: c > a > b | 2: a > b > c | 3: b > a > c"

func TestShapes(t *testing.T) {
	check(t, []fileCase{
		{"ranks.csv", "a,b,c\n2,3,1\n1,2,3\n2,1,3\n", Options{}, abc},
		{"among.csv", "age,a,b,c,group,note\n31,2,3,1,2,x\n45,1,2,3,1,y\n29,2,1,3,1,z\n", Options{}, abc},
		{"noise.csv", "income,path,a,b,c\n>50K,Home > Shoes,2,3,1\n<=50K,Home > Hats,1,2,3\n>50K,Home > Shoes,2,1,3\n", Options{}, abc},
		{"affix.csv", "rank_a,rank_b,rank_c\n2,3,1\n1,2,3\n2,1,3\n", Options{}, abc},
		{"spelt.csv", "a,b,c\n2nd,#3,Ranked #1\n1.0,\"2,0\",3 (worst)\nsecond choice, 1st ,Rank 3\n", Options{}, abc},
		{"high.csv", "a,b,c\n2,1,3\n3,2,1\n2,3,1\n", Options{RankDirection: "high"}, abc},
		{"scores.csv", "a,b,c\n0.5,-3,88\n9,8,7\n1e-3,1,0\n", Options{Scores: "a,b,c"}, abc},
		{"list.csv", "id,ranking\n1,\"[2, 3, 1]\"\n2,\"[1, 2, 3]\"\n3,\"[2, 1, 3]\"\n", Options{Items: []string{"a", "b", "c"}}, abc},
		{"places.csv", "1st choice,2nd choice,3rd choice\nc,a,b\nA ,b,c\nb,a,C\n", Options{}, abc},
		{"shuffled.csv", "Rank_3,Rank_1,Rank_2\nb,c,a\nc,a,b\nc,b,a\n", Options{Order: "rank_*"}, abc},
		{"numbers.csv", "Rank_1,Rank_2,Rank_3\n3,1,2\n1,2,3\n2,1,3\n", Options{Order: "1-3", Items: []string{"a", "b", "c"}}, abc},
		{"semicolons.csv", "id,q\n1,c;a;b;\n2,a;b;c;\n3,b;a;c;\n", Options{}, abc},
		{"lone.csv", "order\nc;a;b\na;b;c\nb;a;c\n", Options{}, abc},
		{"arrows.csv", "q\nc > a > b\na>b>c\nb > a > c\n", Options{}, abc},
		{"commas.csv", "id,q\n1,\"c, a, b\"\n2,\"a, b, c\"\n3,\"b, a, c\"\n", Options{}, abc},
		{"spaces.csv", "id,q\n1,c a b\n2,a b c\n3,b  a c\n", Options{}, abc},
		{"json.csv", "id,q\n1,\"[\"\"c\"\",\"\"a\"\",\"\"b\"\"]\"\n2,\"['a', 'b', 'c']\"\n3,\"[b, a, c]\"\n", Options{}, abc},
		{"long.csv", "person,item,rank\n2,c,3\n1,a,2\n1,b,3\n1,c,1\n2,a,1\n2,b,2\n3,A,2\n3,b,1\n3,c,3\n", Options{}, abc},
		{"named commas.csv", "id,q\n1,\"Doe, J;Roe, K;\"\n2,\"Roe, K;Doe, J;\"\n", Options{}, "Doe, J,Roe, K | 1: Doe, J > Roe, K | 2: Roe, K > Doe, J"},
		{"blanks.csv", "a,b,c\n1,NA,2\n-,NULL,1\n,,\n1,1,3\n1.5,3,1.5\n", Options{}, "a,b,c | 1: a > c | 2: c | 4: a = b > c | 5: a = c > b"},
		{"dense.csv", "a,b,c,d\n1,1,2,3\n2,1,1,1\n1,2,2,3\n", Options{}, "a,b,c,d | 1: a = b > c > d | 2: b = c = d > a | 3: a > b = c > d"},
		{"zeros.csv", "a,b,c\n1,0,2\n", Options{Ranks: "1-3", Blanks: []string{"0"}}, "a,b,c | 1: a > c"},
		{"dropped.csv", "a,b,c\n1,,2\n2,3,1\n1,1,3\n", Options{Incomplete: "drop"}, "a,b,c | 2: c > a > b"},
		{"top.csv", "Rank_1,Rank_2,Rank_3\n3,0,0\n2,1,0\n1,0,0\n", Options{}, "1,2,3 | 1: 3 | 2: 2 > 1 | 3: 1"},
		{"ties.csv", "id,q\n1,c > a = b\n2,\"[[\"\"a\"\",\"\"c\"\"],\"\"b\"\"]\"\n", Options{Order: "q"}, "a,b,c | 1: c > a = b | 2: a = c > b"},
		{"weights.csv", "id;a;b;w\n007;1;2;0,5\n8;2;1;1,234\n", Options{Weight: "w"}, "a,b | 007: a > b ×0.5 | 8: b > a ×1.234"},
		{"ballots.csv", "rank1,Rank2,rank3\nb,b,a\nundervote,a,overvote\nskipped,,\nc,,b\n", Options{}, "a,b,c | 1: b > a | 2: a | 4: c > b"},
		{"expected.csv", "C,a,b\n1,2,3\n3,1,2\n3,2,1\n", Options{Expect: []string{"a", "b", "c"}}, abc},
	})
}

func TestSurveyExports(t *testing.T) {
	check(t, []fileCase{
		{"qualtrics.csv", "StartDate,Q1_1,Q1_2,Q1_7,Q1_7_TEXT\nStart Date,\"Rank\nthese - a\",\"Rank\nthese - b\",\"Rank\nthese - c\",Text\n" +
			strings.Repeat(`"{""ImportId"":""x""}",`, 4) + "x\nd,2,3,1,\nd,1,2,3,other\nd,2,1,3,\n", Options{}, abc},
		{"surveymonkey.csv", "Respondent ID,Rank these,,,Age\n,a,b,c,Response\n91,2,3,1,30\n92,1,2,3,40\n93,2,1,3,50\n", Options{}, abc},
		{"google.csv", "Timestamp,Rank these [a],Rank these [b],Rank these [c]\nt,2nd choice,3rd choice,1st choice\nt,1st choice,2nd choice,3rd choice\nt,2nd choice,1st choice,3rd choice\n", Options{}, abc},
		{"google turned.csv", "Timestamp,Pick [First choice],Pick [Second choice],Pick [Third choice]\nt,c,a,b\nt,a,b,c\nt,b,a,c\n", Options{}, abc},
		{"forms.csv", "ID,Tick all,Rank these\n1,x;y;,c;a;b;\n2,y;z;,a;b;c;\n3,x;y;z;,b;a;c;\n", Options{}, abc},
		{"limesurvey.csv", "id,lastpage,Q1[1],Q1[2],Q1[3]\n1,1,c,a,b\n2,1,a,b,c\n3,1,b,a,c\n", Options{}, abc},
		{"limesurvey texts.csv", "Response ID,Which? [Rank 1],Which? [Rank 2],Which? [Rank 3]\n1,c,a,b\n2,a,b,c\n3,b,a,c\n", Options{}, abc},
		{"ratings beside.csv", "Agree [x],Agree [y],Agree [z],Rank [a],Rank [b],Rank [c]\n3,3,2,2,3,1\n2,2,2,1,2,3\n3,3,3,2,1,3\n", Options{}, abc},
		{"two.csv", "a,b,c,x,y,z\n2,3,1,1,2,3\n1,2,3,3,1,2\n", Options{}, "!--ranks 1-3      a, b, c\n  --ranks 4-6      x, y, z"},
	})
}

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

func TestFaultsAreNamed(t *testing.T) {
	good := strings.Repeat("2,3,1\n", 5000)
	check(t, []fileCase{
		{"range.csv", "a,b,c\n2,3,1\n\n1,9,3\n", Options{}, `!range.csv: row 2 (line 4), column "b": rank 9 is outside 1..3; correct it, or use --invalid skip`},
		{"far.csv", "a,b,c\n" + good + "1,two,3\n", Options{}, `!row 5,001 (line 5002), column "b": "two" is not a rank`},
		{"fraction.csv", "a,b,c\n" + good + "1,2.5,3\n", Options{}, "!rank 2.5 is neither whole"},
		{"short.csv", "a,b,c\n" + good + "1,2", Options{}, "!row 5,001 (line 5002): it has 2 cells, and the header 3"},
		{"long.csv", "a,b,c\n" + good + "1,2,3,4\n", Options{}, "!it has 4 cells"},
		{"quote.csv", "a,b,c\n" + good + "1,\"2,3\n" + good, Options{}, "!line 5002, column 2: a quote is never closed"},
		{"lengths.jsonl", `{"ranking": [1, 2, 3]}` + "\n" + `{"ranking": [1, 2]}` + "\n" + `{"ranking": [2, 1, 3]}`, Options{}, "!row 2, column \"ranking\": the list has 2 entries, and the others 3"},
		{"ids.csv", "id,a,b\nx,1,2\ny,2,1\nx,2,1\n", Options{}, `!row 3 (line 4), column "id": the id "x" is also that of row 1`},
		{"no id.csv", "id,a,b\n1,1,2\n,2,1\n", Options{}, "!the id is missing"},
		{"weight.csv", "a,b,w\n1,2,1\n2,1,-4\n", Options{Weight: "w"}, `!column "w": the weight -4 is not from 0`},
		{"thousands.csv", "a,b,w\n1,2,\"1,234\"\n", Options{Weight: "w"}, "!--decimal point or --decimal comma"},
		{"tied.csv", "a,b,c\n2,3,1\n1,1,3\n", Options{Incomplete: "error"}, "!row 2 (line 3): it has a tie"},
		{"empty.csv", "\n", Options{}, "!it is empty"},
		{"header.csv", "a,b,c\n", Options{}, "!a header but no rows"},
		{"both.csv", "Rank_1,Rank_2,Rank_3\n2,3,1\n", Options{}, "!would mean Rank_3 > Rank_1 > Rank_2\n  --order 1-3   each entry is a place, and holds an item's number:\n      the first row, 2, 3, 1, would mean 2 > 3 > 1"},
		{"bare.csv", "2,3,1\n1,2,3\n", Options{}, "!may be ranks or an order"},
		{"cell.csv", "id,x\n1,2 3 1\n2,1 2 3\n3,3 1 2\n", Options{}, "!may be ranks or an order"},
		{"counts up.csv", "1,2,3\n2,3,1\n", Options{Ranks: "1-3"}, "!--header yes or --header no"},
		{"from zero.csv", "p1,p2,p3\n2,0,1\n0,1,2\n", Options{Order: "1-3"}, "!--items 0,1,2"},
		{"stray.csv", "p1,p2,p3\n2,3,1\n1,2,3\n1,9,3\n", Options{Order: "1-3"}, `!column "p2": "9" is not one of the items`},
		{"ratings.csv", "a,b,c,d,e\n5,4,4,5,3\n3,3,4,2,5\n4,4,4,5,5\n", Options{}, "!--scores 1-5"},
		{"long twice.csv", "id,item,rank\nx,a,1\nx,b,2\nx,a,2\n", Options{}, `!id "x", column "item": "a" comes twice`},
		{"column.csv", "a,b\n1,2\n", Options{Ranks: "a,z"}, `!no column fits "z"; the 2 columns are a, b`},
		{"other.csv", "a,b,x\n1,2,3\n", Options{Expect: []string{"a", "b", "c"}}, "!it lacks c, and it also has x"},
		{"cut.csv.gz", gzipped("a,b,c\n" + good)[:60], Options{}, "!cut off or damaged"},
		{"cut.parquet", "PAR1 and then nothing of use", Options{}, "!cut off or damaged"},
		{"cut.xlsx", "PK\x03\x04 and then nothing", Options{}, "!cut off or damaged"},
		{"bomb.xlsx", claiming(maxUnpacked + 1), Options{}, "!over the limit of 4 GiB"},
		{"cut.json", `[{"a": 1, "b": 2}, {"a":`, Options{}, "!not JSON that krca can read"},
		{"binary.csv", "\x00\x00\x01\x02\x00\x00", Options{}, "!it is not text"},
		{"cell size.csv", "a,b\n1," + strings.Repeat("x", maxCellBytes+9), Options{}, "!a cell is over the limit of 1 MiB"},
		{"wide.csv", "x" + strings.Repeat(",x", 10_000) + "\n1" + strings.Repeat(",1", 10_000), Options{Ranks: "1-10001"}, "!10,001 items are over the limit of 10,000"},
	})
}

func TestRefusedRowsAndOtherColumnsAreKept(t *testing.T) {
	db := ducktest.Open(t)
	path := writeFile(t, "t.csv", "id,a,b,age,zip,when,Weight,kind\n1,1,2,30,01234,2024-02-29,1.5,x\n2,7,2,NA,55555,2024-03-01,2,y\n3,2,1,NA,7,,3,z\n3,1,2,9,1,,4,w\n4,1\n")
	d, err := Read(t.Context(), db, Source{Path: path}, Options{Ranks: "a,b", Invalid: "skip"})
	if err != nil {
		t.Fatal(err)
	}
	if want := (Counts{Complete: 2, Refused: 3, Kept: 2}); d.Counts != want || len(d.Warnings) != 1 {
		t.Errorf("got %+v and the warnings %q", d.Counts, d.Warnings)
	}
	for query, want := range map[string]string{
		"SELECT string_agg(column_name || ' ' || column_type, ', ') FROM (DESCRIBE " + d.Rows + ")":  "id BIGINT, ranking TINYINT[], weight DOUBLE, age BIGINT, zip VARCHAR, when DATE, Weight_2 DOUBLE, kind VARCHAR",
		"SELECT string_agg(zip || kind, ' ') FROM (" + d.Rows + ")":                                  "01234x 7z",
		`SELECT string_agg(concat_ws('/', "row", id, cells, reason), '; ') FROM (` + d.Rejects + ")": `2/2/7, 2/column "a": rank 7 is outside 1..2; 4/3/[1, 2]/column "id": the id "3" is also that of row 3; 5/4/[1, NULL]/it has 2 cells, and the header 8`,
	} {
		if got, err := database.Value[string](t.Context(), db, query); got != want {
			t.Errorf("got %s, %v\nwant %s", got, err, want)
		}
	}
}

func TestRowsKeepTheirNumbersInAParallelScan(t *testing.T) {
	db, dir := ducktest.Open(t), t.TempDir()
	const rows = "SELECT range + 1 AS n, 1 + range % 2 AS a, 2 - range % 2 AS b, repeat('x', 20) AS padding FROM range(700000)"
	for _, name := range []string{"t.csv", "t.parquet"} {
		path := filepath.Join(dir, name)
		if err := db.Exec(t.Context(), "COPY ("+rows+") TO '"+path+"'"); err != nil {
			t.Fatal(err)
		}
		d, err := Read(t.Context(), db, Source{Path: path}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if right, err := database.Value[int](t.Context(), db, "SELECT count(*) FROM ("+d.Rows+") WHERE id = n AND ranking[1] = 2 - n % 2"); right != 700000 {
			t.Errorf("%s: %d rows are right; %v", name, right, err)
		}
	}
}

func TestNearMissesAreNotMisread(t *testing.T) {
	children := "a,b,c,children\n" + strings.Repeat("2,3,1,\n1,2,3,1\n2,1,3,\n", 10)
	check(t, []fileCase{
		{"top.csv", "Top choice,2nd choice,3rd choice\nc,a,b\na,b,c\nb,a,c\n", Options{}, "!--order 2-3      2nd choice, 3rd choice\n  --order 1-3"},
		{"pandas.csv", "Choice,Choice.1,Choice.2\nc,a,b\na,b,c\nb,c,a\n", Options{}, "!other columns hold the same names"},
		{"why.csv", "1st choice,Why?,2nd choice,Why?,3rd choice\nc,x,a,y,b\na,,b,,c\nb,z,a,,c\n", Options{}, abc},
		{"best.csv", "a,b,c\n3 (best),2,1 (worst)\n", Options{}, "!add --rank-direction high"},
		{"few.csv", "gender,Tea,Coffee\n1,1,2\n2,2,1\n2,1,2\n1,2,1\n", Options{}, "!--ranks 2-3"},
		{"children.csv", children, Options{Expect: []string{"a", "b", "x"}}, "!it lacks x, and it also has c;"},
		{"brackets.csv", "Rank [a],Rank [b [x]],Rank [c]\n2,3,1\n", Options{}, "a,b [x],c | 1: c > a > b [x]"},
		{"split.json", `{"columns": ["a", "b"], "data": [[1, 2], [2, 1]]}`, Options{}, "!orient='records'"},
		{"overvote.csv", "rank1,rank2\na,b\na|b,b\nb,a\n", Options{}, "a,b | 1: a > b | 2: b | 3: b > a"},
		{"questions.csv", "id,question,item,rank\n1,Q1,a,1\n1,Q1,b,2\n1,Q2,x,1\n", Options{}, `!column "question" varies within an id`},
		{"arrows.csv", "id,q\n1,c -> a -> b\n2,a -> b -> c\n3,b -> a -> c\n", Options{}, abc},
		{"numbered.csv", "id,q\n1,\"1. c, 2. a, 3. b\"\n2,\"1. a, 2. b, 3. c\"\n3,\"1. b, 2. a, 3. c\"\n", Options{}, abc},
		{"quoted.csv", "id,q\n1,\"['b, c', 'a']\"\n2,\"c(\"\"a\"\", \"\"b, c\"\")\"\n", Options{}, "a,b, c | 1: b, c > a | 2: a > b, c"},
		{"index.csv", "\"\",a,b,c\n1,2,3,NA\n2,1,NA,NA\n3,1,2,NA\n", Options{}, "a,b,c | 1: a > b | 2: a | 3: a > b"},
		{"row names.tsv", "a\tb\tc\n1\t2\t3\t1\n2\t1\t2\t3\n3\t2\t1\t3\n", Options{}, abc},
		{"ids.csv", "id,ranked_item_ids\n1,\"[3,1,2]\"\n", Options{}, "!may be ranks or an order"},
		{"positions.csv", "id,1,2,3\n1,1,2,3\n2,2,3,1\n", Options{Ranks: "1,2,3"}, "!numbers are positions"},
		{"long ballots.csv", "ballot_id,rank,candidate\n1,1,a\n1,2,b\n1,3,a\n2,1,b\n2,2,overvote\n2,3,a\n", Options{}, "a,b | 1: a > b | 2: b > a"},
		{"codes.csv", "Choice 1,Choice 2\n217,219\n219,217\n219,undervote\n217,Write-in\n", Options{}, "217,219,Write-in | 1: 217 > 219 | 2: 219 > 217 | 3: 219 | 4: 217 > Write-in"},
		{"unnamed.csv", "Respondent ID,Rank these,Unnamed: 2,Unnamed: 3\n,a,b,c\n91,2,3,1\n92,1,2,3\n93,2,1,3\n", Options{}, abc},
		{"zero.soc", "# NUMBER ALTERNATIVES: 2\n# ALTERNATIVE NAME 0: a\n# ALTERNATIVE NAME 1: b\n1: 1,0\n", Options{}, "a,b | 1: b > a"},
	})
}

func TestDoubtfulItemsGetAWarning(t *testing.T) {
	db := ducktest.Open(t)
	for content, want := range map[string]string{
		"a,b,c,comments\n1,2,,\n,1,2,\n":                 "no row ranks comments",
		"Choice 1,Choice 2\nAnn,Bob\nBob,-99\nBob,Ann\n": "add --blank -99",
		"\xe9,b\n1,2\n": "read as Windows-1252",
	} {
		d, err := Read(t.Context(), db, Source{Input: strings.NewReader(content)}, Options{})
		if err != nil || !strings.Contains(strings.Join(d.Warnings, " "), want) {
			t.Errorf("%q: got %+v, %v", content, d, err)
		}
	}
}

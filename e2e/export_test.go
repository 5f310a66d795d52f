package e2e

import (
	"archive/zip"
	"encoding/csv"
	"encoding/xml"
	"io/fs"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

// awkward has what spreadsheets and BI tools get wrong.
func awkward(t *testing.T) *folder {
	f := newFolder(t)
	f.sql(`CREATE TABLE source AS FROM (VALUES
		('007', 1, 2, '=1+1', 200::UTINYINT, [1, 2], DATE '2024-02-29', 9007199254740993, 'x'),
		('é,"', 2, 1, '-5', 1, NULL, NULL, 1, 'y'), ('@c', 1, 2, NULL, 1, [], NULL, 1, 'z')) AS t(id, "=a", b, "+note", small, list, day, big, cluster)`)
	f.krca("cluster", "source", "--ranks", "=a,b", "-k", "2", "--name", "r")
	f.krca("name", "r", "1", "=First")
	return f
}

func readCSV(f *folder, name string, comma rune) [][]string {
	reader := csv.NewReader(strings.NewReader(f.read(name)))
	reader.Comma = comma
	rows, err := reader.ReadAll()
	if err != nil {
		f.Fatal(err)
	}
	return rows
}

func TestCSVAndJSONExports(t *testing.T) {
	t.Parallel()
	f := awkward(t)
	f.krca("export", "r", "--format", "csv", "--out", "out", "--with-source")
	want := [][]string{
		{"id", "cluster", "distance", "weight", "second_cluster", "margin", "'+note", "small", "list", "day", "big", "source_cluster"},
		{"007", "1", "0.0", "1.0", "2", "2.0", "'=1+1", "200", "[1,2]", "2024-02-29", "9007199254740993", "x"},
		{`é,"`, "2", "0.0", "1.0", "1", "2.0", "-5", "1", "", "", "1", "y"},
		{"'@c", "1", "0.0", "1.0", "2", "2.0", "", "1", "[]", "", "1", "z"},
	}
	if got := readCSV(f, "out/r_labels.csv", ','); !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
	f.fails("add --force", "export", "r", "--format", "csv", "--out", "out")
	f.krca("export", "r", "--format", "csv", "--out", "out", "--force", "--excel", "--delimiter", ";", "--decimal", "comma")
	if got := readCSV(f, "out/r_clusters.csv", ';'); got[0][0] != "\uFEFFcluster" || !slices.Equal(got[1], []string{"1", "2", "2,0", "0,6666666666666666", "0,0", "'=a > b", "", "", "'=First", "", "", "", "", "2"}) ||
		!strings.HasSuffix(f.read("out/r_run.csv"), "\r\n") {
		t.Errorf("got %q", got)
	}

	f.sql("ALTER TABLE r_rankings ADD COLUMN odd DOUBLE DEFAULT 'nan'")
	f.krca("export", "r", "--format", "json", "--out", "out", "--with-source")
	if got := decode[[]struct{ ID, Odd *string }](t, f.read("out/r_labels.json")); *got[0].ID != "007" || got[0].Odd != nil {
		t.Errorf("got %v", got)
	}
	type centroid struct {
		Cluster, Rank int
		Item          string
	}
	if got := decode[[]centroid](t, f.read("out/r_centroids.json")); !slices.Equal(got, []centroid{{1, 1, "=a"}, {1, 2, "b"}, {2, 1, "b"}, {2, 2, "=a"}}) {
		t.Errorf("got %v", got)
	}
}

func TestParquetExportIsFlatAndSigned(t *testing.T) {
	t.Parallel()
	f := awkward(t)
	f.krca("export", "r", "--out", "out", "--with-source")
	type label struct {
		ID      string `parquet:"id"`
		Cluster int32  `parquet:"cluster"`
		Small   int32  `parquet:"small"`
		Big     int64  `parquet:"big"`
	}
	if got, err := parquet.ReadFile[label](f.path("out/r_labels.parquet")); err != nil || len(got) != 3 || got[0] != (label{"007", 1, 200, 9007199254740993}) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, table := range []string{"labels", "centroids", "clusters", "run"} {
		content := strings.NewReader(f.read("out/r_" + table + ".parquet"))
		file, err := parquet.OpenFile(content, content.Size())
		if err != nil || file.NumRows() == 0 {
			t.Fatal(table, err)
		}
		for _, field := range file.Schema().Fields() {
			if !field.Leaf() || strings.Contains(field.Type().String(), ",false)") {
				t.Errorf("%s.%s is %s", table, field.Name(), field.Type())
			}
		}
	}
}

// A sheet is the XML of a worksheet, read without the library that wrote it.
type sheet struct {
	Pane struct {
		State string `xml:"state,attr"`
	} `xml:"sheetViews>sheetView>pane"`
	Rows []struct {
		Cells []struct {
			Number  string `xml:"v"`
			Text    string `xml:"is>t"`
			Formula string `xml:"f"`
		} `xml:"c"`
	} `xml:"sheetData>row"`
}

func readXML[T any](f *folder, book, name string) (value T) {
	archive, err := zip.OpenReader(f.path(book))
	if err != nil {
		f.Fatal(err)
	}
	defer archive.Close()
	text, err := fs.ReadFile(archive, name)
	if err != nil || xml.Unmarshal(text, &value) != nil {
		f.Fatal(name, " cannot be read: ", err)
	}
	return value
}

func sheetNames(f *folder, book string) (names []string) {
	for _, s := range readXML[struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
		} `xml:"sheets>sheet"`
	}](f, book, "xl/workbook.xml").Sheets {
		names = append(names, s.Name)
	}
	return names
}

func TestWorkbookHasTypedCellsAndNoFormulas(t *testing.T) {
	t.Parallel()
	f := awkward(t)
	f.krca("export", "r", "--out", "r.xlsx", "--with-source")
	labels := readXML[sheet](f, "r.xlsx", "xl/worksheets/sheet1.xml")
	var got []string
	for _, c := range labels.Rows[1].Cells {
		got = append(got, c.Number+"|"+c.Text+c.Formula)
	}
	want := []string{"|007", "1|", "0|", "1|", "2|", "2|", "|=1+1", "200|", "|[1,2]", "45351|", "|9007199254740993", "|x"}
	if !slices.Equal(got, want) || labels.Pane.State != "frozen" || !slices.Equal(sheetNames(f, "r.xlsx"), []string{"labels", "centroids", "clusters", "run"}) {
		t.Errorf("got %q in the sheets %q", got, sheetNames(f, "r.xlsx"))
	}
}

func TestLongExportsContinueOnMoreSheetsAndSurviveAFullDisk(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.krca("generate", "uniform", "-n", "1048577", "-m", "3")
	f.krca("cluster", "uniform", "-k", "2")
	f.krca("export", "uniform", "--out", "out/long.xlsx")
	more := readXML[sheet](f, "out/long.xlsx", "xl/worksheets/sheet2.xml").Rows
	if len(more) != 3 || more[0].Cells[0].Text != "id" || more[1].Cells[0].Number != "1048576" || sheetNames(f, "out/long.xlsx")[1] != "labels 2" {
		t.Errorf("the second sheet is %v", more)
	}

	f.krca("export", "uniform", "--format", "csv", "--out", "out")
	f.krca("name", "uniform", "1", "changed")
	before := f.read("out/uniform_clusters.csv") + f.read("out/uniform_labels.csv")
	o := run(f.command("sh", "-c", "ulimit -f 2000; exec krca export uniform --format csv --out out --force"))
	files, _ := os.ReadDir(f.path("out"))
	if o.status != 1 || !strings.Contains(o.stderr, "no room") || len(files) != 5 || before != f.read("out/uniform_clusters.csv")+f.read("out/uniform_labels.csv") {
		t.Errorf("status %d, %s; the files are %v", o.status, o.stderr, files)
	}
}

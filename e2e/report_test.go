package e2e

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"krca/internal/testenv"
)

const markup = `<img src=x onerror=alert(1)></title><script>document.title='hacked'</script>`

// reports writes small.html, with every section and markup in all the user's text,
// and large.html, with 100 long item names and 20 segments.
func reports(f *folder) {
	f.sql(fmt.Sprintf(`CREATE TABLE "<b>run" AS SELECT * RENAME (Parks AS "%[1]s", district AS "<i>by"), %[2]s AS note FROM 'examples/city_survey.csv'`,
		markup, "'"+strings.ReplaceAll(markup, "'", "''")+"'"))
	f.krca("cluster", "<b>run", "-k", "2..4", "--bootstrap", "20")
	f.krca("name", "<b>run", "1", markup)
	f.krca("report", "<b>run", "--by", "<i>by", "--by", "age", "--by", "note", "--out", "small.html")

	var items []string
	for j := range 100 {
		items = append(items, fmt.Sprint(j+1, " is a rather long name for an item", strings.Repeat(" that goes on", j%7)))
	}
	f.krca("generate", "clustered", "-n", "2000", "-m", "100", "-k", "20", "--omega", "250")
	f.krca("cluster", "clustered", "-k", "20", "--items", strings.Join(items, ","), "--effort", "0.1", "--name", "large")
	f.krca("report", "large", "--by", "true_cluster", "--out", "large.html")
}

func TestReportSaysWhatTheTablesDo(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.write("t.csv", "a,b,c,region\n2,3,1,north\n2,3,1,north\n3,2,1,south\n1,2,3,south\n,,,south\n9,1,2,south\n")
	f.krca("cluster", "t.csv", "-k", "2", "--invalid", "skip")
	f.krca("report", "t", "--by", "REGION")
	for _, want := range []string{
		"75.0%", "Ranks <b><bdi>c</bdi></b> much lower than the whole <span class=\"note\">(mean rank 3.0 against 1.5)",
		"<td>south</td><td>2</td><td>50.0%</td><td>50.0%</td>", "2: 1 blank, 1 refused", "explain 75.0% of the spread", "No other choice",
	} {
		if !strings.Contains(f.read("report.html"), want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	f.fails("besides its rankings it has region", "report", "t", "--by", "age", "--force")
}

// Set KRCA_SCREENSHOTS to a folder to keep pictures and prints of the pages.
func TestReportInChromium(t *testing.T) {
	t.Parallel()
	browser := testenv.Program(t, "chromium")
	f := newFolder(t)
	reports(f)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser), chromedp.DisableGPU, chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stop := chromedp.NewExecAllocator(t.Context(), options...)
	defer stop()
	ctx, stop = chromedp.NewContext(ctx)
	defer stop()
	for name, segments := range map[string]int{"small": 3, "large": 20} {
		for _, width := range []int64{375, 1200} {
			if err := chromedp.Do(ctx, chromedp.EmulateViewport(width, 3000), chromedp.Navigate("file://"+f.path(name+".html"))); err != nil {
				t.Fatal(err)
			}
			got, readErr := chromedp.Run(ctx, chromedp.Evaluate[struct {
				Cards, Maps, Foreign, Overflow, Tiny int
				Text                                 string
			}](`({
				cards: document.querySelectorAll('.card').length, maps: document.querySelectorAll('.heat svg svg').length,
				foreign: document.querySelectorAll('script, img, i, link, [src], [href]').length + performance.getEntriesByType('resource').length,
				overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
				tiny: [...document.querySelectorAll('svg text')].filter(t => t.getBoundingClientRect().height < 6).length,
				text: document.body.innerText})`))
			picture, pictureErr := chromedp.Run(ctx, chromedp.CaptureScreenshot())
			printed, printErr := chromedp.Run(ctx, chromedp.PrintToPDF())
			if err := errors.Join(readErr, pictureErr, printErr); err != nil {
				t.Fatal(err)
			}
			if name == "small" && (!strings.Contains(got.Text, markup) || !strings.Contains(got.Text, "How sure") || !strings.Contains(got.Text, "How many segments")) {
				t.Errorf("the text is %s", got.Text)
			}
			if got.Text = ""; got.Cards != segments || got.Maps != segments || got.Foreign+got.Overflow+got.Tiny > 0 || len(printed) == 0 {
				t.Errorf("%s at %d pixels: %+v", name, width, got)
			}
			if dir := os.Getenv("KRCA_SCREENSHOTS"); dir != "" {
				_ = os.WriteFile(filepath.Join(dir, fmt.Sprint(name, width, ".png")), picture, 0o666)
				_ = os.WriteFile(filepath.Join(dir, name+".pdf"), printed, 0o666)
				_ = os.WriteFile(filepath.Join(dir, name+".html"), []byte(f.read(name+".html")), 0o666)
			}
		}
	}
}

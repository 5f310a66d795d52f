package human

import "testing"

func TestNumber(t *testing.T) {
	for v, want := range map[float64]string{0: "0", 2.5: "2.5", 0.00123456: "0.001235", 100: "100", -123456: "-123,456", 7339.3352: "7,339.34", 268610731.5: "268,610,731.5", 1e30: "1e+30"} {
		if got := Number(v); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

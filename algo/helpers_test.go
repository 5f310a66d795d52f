package algo

import (
	"testing"

	"krca/algo/internal/definitions"
)

func dataOf(t *testing.T, s definitions.Sample) *Data {
	t.Helper()
	builder, err := NewBuilder(len(s.Rows[0]))
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range s.Rows {
		if err := builder.Add(row, s.Weight(i)); err != nil {
			t.Fatal(err)
		}
	}
	return builder.Data(1)
}

func mustFit(t *testing.T, s definitions.Sample, o Options) *Model {
	t.Helper()
	model, err := Fit(t.Context(), dataOf(t, s), o)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

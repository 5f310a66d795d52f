package algo

import (
	"runtime"
	"testing"
	"weak"
)

func TestACrewLetsGoOfAFinishedLoopsMemory(t *testing.T) {
	c := newCrew(t.Context(), 2)
	used := func() weak.Pointer[[1024]int] {
		numbers := new([1024]int)
		c.ranges(len(numbers), 1, func(_, from, _ int) { numbers[from]++ })
		return weak.Make(numbers)
	}()
	runtime.GC()
	if used.Value() != nil {
		t.Error("the crew still holds what its last loop used")
	}
	runtime.KeepAlive(c)
}

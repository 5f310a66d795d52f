package parallel

import (
	"runtime"
	"testing"
	"weak"
)

func TestAPoolLetsGoOfAFinishedLoopsMemory(t *testing.T) {
	pool := NewPool(t.Context(), 2)
	used := func() weak.Pointer[[1024]int] {
		numbers := new([1024]int)
		pool.Ranges(len(numbers), 1, func(_, from, _ int) { numbers[from]++ })
		return weak.Make(numbers)
	}()
	runtime.GC()
	if used.Value() != nil {
		t.Error("the pool still holds what its last loop used")
	}
	runtime.KeepAlive(pool)
}

func TestPanicOfAWorkerReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "here" {
			t.Errorf("recovered %v", cause)
		}
	}()
	NewPool(t.Context(), 4).Ranges(100, 1, func(_, from, _ int) {
		if from == 57 {
			panic("here")
		}
	})
}

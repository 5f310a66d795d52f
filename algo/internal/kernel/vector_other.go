//go:build !amd64 || purego

package kernel

// vector says whether the assembly routines can run here.
var vector = false

const noAssembly = "kernel: built without assembly"

func nearestNarrow(*uint8, int, int, *int16, int, *int32) { panic(noAssembly) }
func dotsWide(*int16, *int16, int, int, *[4]int64)        { panic(noAssembly) }
func addNarrow(*int64, *uint8, int, int64, int64)         { panic(noAssembly) }
func addWide(*int64, *int16, int, int64)                  { panic(noAssembly) }

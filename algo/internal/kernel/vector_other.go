//go:build !amd64 || purego

package kernel

// level is the best set of routines that can run here.
var level = portable

const noAssembly = "kernel: built without assembly"

func nearestAVX512(*uint8, int, int, int, *int16, int, *int32)      { panic(noAssembly) }
func nearestAVX512Bytes(*uint8, int, int, int, *int16, int, *int32) { panic(noAssembly) }
func nearestAVX2(*uint8, int, int, int, *int16, int, *int32)        { panic(noAssembly) }
func dotsWide(*int16, *int16, int, int, *[4]int64)                  { panic(noAssembly) }
func addNarrow(*int64, *uint8, int, int64, int64)                   { panic(noAssembly) }
func addWide(*int64, *int16, int, int64)                            { panic(noAssembly) }

//go:build (!amd64 && !arm64) || purego

package kernel

var available = []routineSet{portable}

const noAssembly = "kernel: built without assembly"

func (*Matrix) nearestNarrowVector(*Centres, int, int, *Tile) { panic(noAssembly) }
func addNarrow(*int64, *uint8, int, int64, int64)             { panic(noAssembly) }
func addWide(*int64, *int16, int, int64)                      { panic(noAssembly) }
func dotsWide(*int16, *int16, int, int, *[4]int64)            { panic(noAssembly) }

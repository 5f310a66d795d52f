package main

import (
	"math"
	"os"
)

// peakBytes is not known on Windows once a process has ended.
func peakBytes(*os.ProcessState) float64 { return math.NaN() }

package loaders

// Limits on what a file may hold or claim. Each is checked before the memory or
// the disk that it protects is used.
const (
	maxColumns   = 20_000
	maxCellBytes = 1 << 20
	maxRowBytes  = 16 << 20
	// maxUnpacked bounds the contents of a zip or xlsx file.
	maxUnpacked = 4 << 30
	// A gzip file may unpack to maxUnpacked, or to maxExpansion times its own size.
	maxExpansion = 100
	// maxVoters keeps PrefLib's counts exact as weights.
	maxVoters = 1_000_000_000_000
	// maxSpellings bounds the different cells that are collected to find the items.
	maxSpellings = 100_000
)

// Package version names this build.
package version

// release is set by the linker: -X krca/internal/version.release=1.2.3
var release = "0.1.0-dev"

// String is the version of krca.
func String() string { return release }

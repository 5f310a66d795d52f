// Package global makes the extension's macros known to all connections, where the host allows it.
//
// Only DuckDB's v2 C API can do that, and only for an extension that was loaded through it. So
// Register has the host load a second library, the companion, which calls back here.
package global

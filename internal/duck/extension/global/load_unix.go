//go:build unix

package global

/*
#cgo linux LDFLAGS: -ldl
#include <stdlib.h>
#include "v2.h"

const char *krca_library_path(void);
bool krca_prepare_companion(const char *path);
*/
import "C"

import (
	"path/filepath"
	"sync"
	"sync/atomic"
	"unsafe"

	"krca/internal/duck"
	"krca/internal/text/quote"
)

const companionName = "krca_global.duckdb_extension"

// toRegister is what the companion's callback finds. It is the same for every database.
var toRegister atomic.Pointer[[]duck.Macro]

// companionPath is "" if there is no companion beside this library.
var companionPath = sync.OnceValue(func() string {
	path, err := filepath.Abs(filepath.Join(filepath.Dir(C.GoString(C.krca_library_path())), companionName))
	if err != nil {
		return ""
	}
	text := C.CString(path)
	defer C.free(unsafe.Pointer(text))
	if !C.krca_prepare_companion(text) {
		return ""
	}
	return path
})

// Register adds macros to the system catalog of a connection's database. It does nothing without
// the companion, in another version of DuckDB than the companion's, or if the host may read no files.
func Register(conn duck.Conn, macros []duck.Macro) error {
	// A duck.Conn returns no rows, so the answer is whether this fails.
	const fits = "SELECT CASE WHEN version() <> '" + C.KRCA_V2_VERSION + "' " +
		"OR NOT current_setting('enable_external_access') THEN error('no') END"
	if doesFit := conn.Exec(fits) == nil; !doesFit || companionPath() == "" {
		return nil
	}
	toRegister.Store(&macros)
	return conn.Exec("LOAD " + quote.Literal(companionPath()))
}

//export krcaOnLoad
func krcaOnLoad(input *C.v2_input, api C.v2_api) {
	r := registrar{api: api, extension: input.extension, err: input.error}
	r.registerAll(input.context, *toRegister.Load())
}

// Command footer turns a shared library into a DuckDB extension, by appending the
// fields that DuckDB reads from the end of the file.
//
//	footer LIBRARY VERSION PLATFORM ABI ABI_VERSION
//
// The ABI is C_STRUCT with a version of the stable C API, or C_STRUCT_UNSTABLE with the one version of DuckDB
// that fits.
package main

import (
	"errors"
	"fmt"
	"os"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "footer:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 5 {
		return errors.New("usage: footer LIBRARY VERSION PLATFORM ABI ABI_VERSION")
	}
	const fieldSize, signatureSize = 32, 256
	library, version, platform, abi, abiVersion := args[0], args[1], args[2], args[3], args[4]
	fields := []string{"", "", "", abi, version, abiVersion, platform, "4"}
	footer := make([]byte, len(fields)*fieldSize+signatureSize) // unsigned: the signature is zeros
	for i, field := range fields {
		if len(field) > fieldSize {
			return fmt.Errorf("%q is longer than %d bytes", field, fieldSize)
		}
		copy(footer[i*fieldSize:], field)
	}
	f, err := os.OpenFile(library, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = f.Write(footer)
	return errors.Join(err, f.Close())
}

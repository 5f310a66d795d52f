// Command krca clusters rankings in DuckDB. Run it without arguments for help.
package main

import (
	"os"

	"krca/internal/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

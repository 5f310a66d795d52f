#!/bin/sh
# Prints the licence of Go and of every module that is linked into krca.
set -eu

section() {
	printf '\n==== %s ====\n\n' "$1"
	found=$(find "$2" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) | sort)
	[ -n "$found" ] || { echo "no licence file for $1" >&2; exit 1; }
	echo "$found" | while read -r file; do cat "$file"; done
}

echo 'krca contains the software below. DuckDB in turn contains the libraries in the'
echo 'third_party folder of its source, each under the licence that is kept there.'
section "$(go env GOVERSION)" "$(go env GOROOT)"
go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' . | sort -u |
	while read -r module dir; do section "$module" "$dir"; done

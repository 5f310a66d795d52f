package loaders

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"krca/internal/text/human"
)

var errEmpty = errors.New("it is empty; krca needs a header and at least one row of rankings")

var formatByExtension = map[string]string{
	".csv": "csv", ".tsv": "tsv", ".tab": "tsv", ".json": "json", ".jsonl": "json", ".ndjson": "json",
	".soc": "preflib", ".soi": "preflib", ".toc": "preflib", ".toi": "preflib", ".parquet": "parquet", ".xlsx": "xlsx",
}

// LooksLikeFile says whether a name has the extension of a format that Read knows.
func LooksLikeFile(name string) bool { return formatByExtension[extension(name)] != "" }

func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// open finds the source's format, and opens it as a table.
func (l *load) open(ctx context.Context) (*table, error) {
	if l.source.Query != "" {
		return l.openQuery(ctx, "(\n"+l.source.Query+"\n)", "")
	}
	path, err := l.plainFile(ctx)
	if err != nil {
		return nil, err
	}
	head, err := readHead(path)
	if err != nil {
		return nil, err
	}
	format, err := l.formatOf(head)
	if err != nil {
		return nil, err
	}
	if l.Sheet != "" && format != "xlsx" {
		return nil, errors.New("--sheet applies to xlsx files, and this is none")
	}
	switch format {
	case "parquet":
		return l.openParquet(ctx, path)
	case "xlsx":
		return l.openXLSX(ctx, path)
	}
	if path, err = l.asUTF8(ctx, path, head); err != nil {
		return nil, err
	}
	switch format {
	case "json":
		return l.openJSON(ctx, path)
	case "preflib":
		return l.openPrefLib(ctx, path)
	}
	return l.openCSV(ctx, path, format == "tsv")
}

var (
	jsonStart       = regexp.MustCompile(`^\s*(\{\s*"|\[\s*[\[{]|\[[^\n]*\]\s*\n\s*\[)`)
	prefLibStart    = regexp.MustCompile(`(^|[\r\n])# *NUMBER ALTERNATIVES *:`)
	oldPrefLibStart = regexp.MustCompile(`^\d+\s*\n1,[^\n]*\pL[^\n]*\n2,`)
)

// formatOf trusts the first bytes over the extension.
func (l *load) formatOf(head []byte) (string, error) {
	text, named := decodeHead(head), formatByExtension[extension(l.source.Path)]
	switch {
	case len(strings.TrimSpace(text)) == 0 && len(head) < headBytes:
		return "", errEmpty
	case l.InputFormat != "":
		return l.InputFormat, nil
	case bytes.HasPrefix(head, []byte("PAR1")):
		return "parquet", nil
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return "xlsx", nil
	case bytes.HasPrefix(head, []byte("\xD0\xCF\x11\xE0")):
		return "", errors.New("it is an old or password-protected Excel file; save it as .xlsx without a password, or as CSV")
	case len(head) > 12 && string(head[8:12]) == "DUCK":
		return "", errors.New("it is a DuckDB database; give it as --db, and name one of its tables as the source")
	case named == "parquet" || named == "xlsx":
		return "", fmt.Errorf("it does not start as a %s file does; if it is text, add --input-format csv", named)
	case strings.ContainsRune(text, 0) && l.Encoding == "":
		return "", errors.New("it is not text, Parquet or xlsx; save it as one of these, or name its --encoding")
	case named != "":
		return named, nil
	case jsonStart.MatchString(text):
		return "json", nil
	case prefLibStart.MatchString(text) || oldPrefLibStart.MatchString(text):
		return "preflib", nil
	}
	return "csv", nil
}

const headBytes = 1 << 16

func readHead(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, pathCause(err)
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, headBytes))
}

// pathCause drops the path from an error, since Read puts the source's name first.
func pathCause(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("there is no such file; check the path")
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read it: %w", cause.Err)
	}
	return err
}

// plainFile returns the source as an uncompressed file that can be read more than
// once. A pipe is copied, and gzip is unpacked here, where its checksum is tested.
func (l *load) plainFile(ctx context.Context) (string, error) {
	input, regular := l.source.Input, false
	if input == nil {
		f, err := os.Open(l.source.Path)
		if err != nil {
			return "", pathCause(err)
		}
		defer f.Close()
		info, err := f.Stat()
		if err == nil && info.IsDir() {
			return "", errors.New("it is a folder; name a file, or read several with --query \"FROM 'folder/*.parquet'\"")
		}
		input, regular = f, err == nil && info.Mode().IsRegular()
	}
	packed := &countingReader{Reader: input}
	buffered := bufio.NewReaderSize(packed, 1<<16)
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		unpacked, err := gzip.NewReader(buffered)
		path := ""
		if err == nil {
			path, err = l.spool(ctx, unpacked, func() int64 { return max(maxUnpacked, maxExpansion*packed.count) })
		}
		if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrChecksum) || errors.Is(err, gzip.ErrHeader) {
			err = fmt.Errorf("the gzip file is cut off or damaged (%w); fetch it again", err)
		}
		return path, err
	}
	if regular {
		return filepath.Abs(l.source.Path)
	}
	return l.spool(ctx, buffered, nil)
}

type countingReader struct {
	io.Reader
	count int64
}

func (r *countingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.count += int64(n)
	return n, err
}

// spool copies r to a temporary file. The limit, if any, may rise as it goes.
func (l *load) spool(ctx context.Context, r io.Reader, limit func() int64) (path string, err error) {
	f, err := l.scratchFile("input")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	for size := int64(0); ctx.Err() == nil; {
		n, err := io.CopyN(f, r, 1<<22)
		if size += n; limit != nil && size > limit() {
			return "", fmt.Errorf("it unpacks to over the limit of %s bytes; if that is right, unpack it first", human.Int(limit()))
		}
		if err != nil {
			if errors.Is(err, io.EOF) {
				err = nil
			}
			return f.Name(), err
		}
	}
	return "", ctx.Err()
}

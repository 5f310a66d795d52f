package loaders

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

// encodingOf returns nil for no name.
func encodingOf(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	if e, err := htmlindex.Get(name); err == nil {
		return e, nil
	}
	if e, _ := ianaindex.IANA.Encoding(name); e != nil {
		return e, nil
	}
	return nil, fmt.Errorf("--encoding must be a name such as utf-8, windows-1250 or shift_jis, got %q", name)
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, and UTF-16 without one
// by the zero bytes of its Latin letters and digits.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xFF\xFE\x00\x00") || starts("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case starts("\xFF\xFE") || zeros[1] > len(head)/4 && zeros[0] <= len(head)/50:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xFE\xFF") || zeros[0] > len(head)/4 && zeros[1] <= len(head)/50:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// decodeHead is the start of a file as text, well enough to tell its format.
func decodeHead(head []byte) string {
	if e := wideEncoding(head); e != nil {
		head, _ = e.NewDecoder().Bytes(head)
	}
	return strings.TrimPrefix(string(head), byteOrderMark)
}

// asUTF8 converts a file whose encoding is named or marked, and leaves others alone.
func (l *load) asUTF8(ctx context.Context, path string, head []byte) (string, error) {
	e := wideEncoding(head)
	if e == nil && !bytes.HasPrefix(head, []byte(byteOrderMark)) {
		e, _ = encodingOf(l.Encoding)
	}
	if e == nil {
		return path, nil
	}
	return l.decoded(ctx, path, e)
}

func (l *load) decoded(ctx context.Context, path string, e encoding.Encoding) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", pathCause(err)
	}
	defer f.Close()
	return l.spool(ctx, e.NewDecoder().Reader(f), nil)
}

// legacyText reads text that is not UTF-8 as Windows-1252, and remembers where it
// first had to, since that is a guess which the user must hear of.
type legacyText struct{ note string }

func (g *legacyText) decode(text string, line int) string {
	if utf8.ValidString(text) {
		return text
	}
	var runes []rune
	first := -1
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 { // byte by byte, so that one stray byte spoils no more
			if r = charmap.Windows1252.DecodeByte(text[0]); first < 0 {
				first = len(runes)
			}
		}
		runes, text = append(runes, r), text[size:]
	}
	if at := max(0, first-15); g.note == "" {
		g.note = fmt.Sprintf("line %d is not UTF-8, so such text was read as Windows-1252 (%q); if that looks wrong, name the --encoding",
			line, string(runes[at:min(at+30, len(runes))]))
	}
	return string(runes)
}

func (g *legacyText) warnings() []string {
	if g.note == "" {
		return nil
	}
	return []string{g.note}
}

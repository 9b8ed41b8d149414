package grid

import (
	"bufio"
	"bytes"
	"errors"
	"html"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxToken = 4 << 20 // bytes; a cell holds at most 32,767 characters
	maxDepth = 100
)

var (
	errCutShort  = errors.New("it stops before its end")
	errMalformed = errors.New("its XML is malformed")
)

// A walker steps through the elements of an XML part without allocating. encoding/xml is too slow to reach the
// size limits in the time allowed for refusing a file. Namespace prefixes are dropped, which also makes the Strict
// and Transitional formats look alike.
type walker struct {
	tokens  *bufio.Scanner
	name    []byte // of the element last opened; like attrs, valid until the next step
	attrs   []byte
	open    []byte // names of the open elements, end to end
	starts  []int  // where each of them starts in open
	closing bool   // the element last opened closes itself
	keep    bool   // gather character data in chars
	chars   []byte
	err     error
}

func newWalker(r io.Reader, size uint64) *walker {
	tokens := bufio.NewScanner(asUTF8(r))
	tokens.Buffer(make([]byte, min(size+1, 64<<10)), maxToken)
	tokens.Split(splitAfterTag)
	return &walker{tokens: tokens}
}

// asUTF8 converts a part that starts with the byte-order mark of UTF-16.
func asUTF8(r io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(r, 16)
	if mark, _ := buffered.Peek(2); string(mark) == "\xff\xfe" || string(mark) == "\xfe\xff" {
		return transform.NewReader(buffered, unicode.BOMOverride(transform.Nop))
	}
	return buffered
}

// splitAfterTag cuts the input into tokens that each hold some character data and the tag after it.
func splitAfterTag(data []byte, _ bool) (advance int, token []byte, err error) {
	if start := bytes.IndexByte(data, '<'); start >= 0 {
		if size := tagSize(data[start:]); size > 0 {
			return start + size, data[:start+size], nil
		}
	}
	return 0, nil, nil
}

// tagSize returns the length of the tag that data starts with, or 0 if its end is not in sight.
func tagSize(data []byte) int {
	if len(data) > 2 && (data[1] == '!' || data[1] == '?') {
		end := "?>"
		switch {
		case data[1] == '!' && data[2] == '-':
			end = "-->"
		case data[1] == '!' && data[2] == '[':
			end = "]]>"
		case data[1] == '!':
			end = ">"
		}
		if i := bytes.Index(data, []byte(end)); i >= 0 {
			return i + len(end)
		}
		return 0
	}
	var quote byte
	for i, b := range data {
		switch {
		case quote != 0:
			if b == quote {
				quote = 0
			}
		case b == '>':
			return i + 1
		case b == '"' || b == '\'':
			quote = b
		}
	}
	return 0
}

func (w *walker) depth() int { return len(w.starts) }

func (w *walker) is(name string) bool { return string(w.name) == name }

// child moves to the next element directly inside the one that is open at the given depth. It returns false when
// that element has closed, or on an error.
func (w *walker) child(parent int) bool {
	for w.err == nil && w.depth() >= parent {
		if w.step() && w.depth() == parent+1 {
			return true
		}
	}
	return false
}

// text returns the character data of the element just opened, and closes it. The result is valid until the next call.
func (w *walker) text() []byte {
	w.keep, w.chars = true, w.chars[:0]
	for depth := w.depth(); w.err == nil && w.depth() >= depth; {
		w.step()
	}
	w.keep = false
	return w.chars
}

// finish reads to the end of the part, where the archive's checksum is verified.
func (w *walker) finish() error {
	for w.err == nil && w.tokens.Scan() {
		continue
	}
	if w.err != nil {
		return w.err
	}
	return w.tokens.Err()
}

// step consumes one tag, and reports whether it opened an element.
func (w *walker) step() bool {
	if w.closing {
		w.closing = false
		w.pop()
		return false
	}
	if !w.tokens.Scan() {
		w.err = w.tokens.Err()
		if w.err == nil {
			w.err = errCutShort
		}
		return false
	}
	token := w.tokens.Bytes()
	if token[0] != '<' {
		start := bytes.IndexByte(token, '<')
		w.gather(token[:start])
		token = token[start:]
	}
	tag := token[1 : len(token)-1]
	switch {
	case len(tag) == 0 || w.depth() > maxDepth:
		w.err = errMalformed
	case tag[0] == '/':
		w.close(bytes.TrimSpace(tag[1:]))
	case tag[0] != '!' && tag[0] != '?':
		w.push(tag)
		return true
	case w.keep && bytes.HasPrefix(tag, []byte("![CDATA[")):
		w.chars = append(w.chars, tag[len("![CDATA["):len(tag)-len("]]")]...)
	}
	return false
}

func (w *walker) gather(chars []byte) {
	switch {
	case !w.keep:
	case len(w.chars) > maxToken:
		w.err = errMalformed
	case bytes.IndexByte(chars, '&') >= 0:
		w.chars = append(w.chars, html.UnescapeString(string(chars))...)
	default:
		w.chars = append(w.chars, chars...)
	}
}

func (w *walker) push(tag []byte) {
	w.closing = tag[len(tag)-1] == '/'
	if w.closing {
		tag = tag[:len(tag)-1]
	}
	local, end := 0, 0
	for ; end < len(tag) && tag[end] > ' '; end++ {
		if tag[end] == ':' {
			local = end + 1
		}
	}
	w.name, w.attrs = tag[local:end], tag[end:]
	w.starts = append(w.starts, len(w.open))
	w.open = append(w.open, tag[:end]...)
}

func (w *walker) close(name []byte) {
	if w.depth() == 0 || !bytes.Equal(name, w.open[w.starts[w.depth()-1]:]) {
		w.err = errMalformed
		return
	}
	w.pop()
}

func (w *walker) pop() {
	last := w.depth() - 1
	w.open, w.starts = w.open[:w.starts[last]], w.starts[:last]
}

// attributes yields the names, without prefix, and the raw values of the attributes of the element just opened.
func (w *walker) attributes(yield func(name, value []byte) bool) {
	attrs := w.attrs
	start, end := 0, 0 // of the name
	for i := 0; i < len(attrs); i++ {
		switch b := attrs[i]; {
		case b == '"' || b == '\'':
			first := i + 1
			for i = first; i < len(attrs) && attrs[i] != b; {
				i++
			}
			if !yield(attrs[start:end], attrs[first:i]) {
				return
			}
		case b > ' ' && b != '=' && b != ':':
			if end != i {
				start = i
			}
			end = i + 1
		}
	}
}

// attr returns one attribute of the element just opened, or "".
func (w *walker) attr(name string) string {
	for key, value := range w.attributes {
		if string(key) == name {
			return html.UnescapeString(string(value))
		}
	}
	return ""
}

// on reads a switch such as <b/> or <strike val="0"/>.
func (w *walker) on() bool {
	value := w.attr("val")
	return value == "" || isTrue(value)
}

func isTrue(value string) bool { return value == "1" || value == "true" }

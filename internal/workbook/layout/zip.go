package layout

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"runtime"
	"slices"

	"github.com/klauspost/compress/flate"
	"github.com/xuri/excelize/v2"

	"grantplan/internal/numeric/parallel"
)

// NewFile returns excelize's blank workbook without its FilterPrivacy setting, which makes Excel rename the author of
// every note on saving.
func NewFile() *excelize.File {
	f := excelize.NewFile()
	f.WorkBook.WorkbookPr.FilterPrivacy = false
	return f
}

// Save writes a workbook that was built with excelize itself. The same content gives the same bytes.
func Save(w io.Writer, f *excelize.File) error {
	parts, err := takeParts(f)
	if err != nil {
		return err
	}
	p := newPacker()
	return writeZip(w, parts, func(_ string, content []byte) ([]*chunk, error) {
		return []*chunk{p.pack(content)}, nil
	})
}

// A partSet stands in for excelize's zip writer, and keeps the parts by name.
type partSet map[string]*bytes.Buffer

func (s partSet) Create(name string) (io.Writer, error) {
	s[name] = new(bytes.Buffer)
	return s[name], nil
}

func (partSet) AddFS(fs.FS) error { return errors.ErrUnsupported }
func (partSet) Close() error      { return nil }

func takeParts(f *excelize.File) (partSet, error) {
	if types := f.ContentTypes; types != nil { // excelize adds these in map order
		defaults := types.Defaults
		order := make([]int, len(defaults))
		for i := range order {
			order[i] = i
		}
		slices.SortFunc(order, func(i, j int) int { return cmp.Compare(defaults[i].Extension, defaults[j].Extension) })
		types.Defaults = defaults[:0:0]
		for _, i := range order {
			types.Defaults = append(types.Defaults, defaults[i])
		}
	}
	parts := partSet{}
	f.SetZipWriter(func(io.Writer) excelize.ZipWriter { return parts })
	_, err := f.WriteToBuffer()
	return parts, err
}

// writeZip writes the parts in the order of their names, each as the chunks that pack makes of it.
func writeZip(w io.Writer, parts partSet, pack func(name string, content []byte) ([]*chunk, error)) error {
	names := slices.Sorted(maps.Keys(parts))
	packed := make([][]*chunk, len(names))
	for i, name := range names {
		chunks, err := pack(name, parts[name].Bytes())
		if err != nil {
			return err
		}
		packed[i] = chunks
	}
	archive := zip.NewWriter(w)
	for i, name := range names {
		if err := writePart(archive, name, packed[i]); err != nil {
			return err
		}
	}
	return archive.Close()
}

func writePart(archive *zip.Writer, name string, chunks []*chunk) error {
	const firstDay, deflateVersion = 1<<5 | 1, 20 // 1 January 1980, the earliest date that a zip file holds
	lastBlock := []byte{0x03, 0x00}               // an empty deflate block that ends the stream
	header := &zip.FileHeader{
		Name: name, Method: zip.Deflate, CompressedSize64: uint64(len(lastBlock)),
		CreatorVersion: deflateVersion, ReaderVersion: deflateVersion,
		ModifiedDate: firstDay, //nolint:staticcheck // CreateRaw reads no other date
	}
	for _, c := range chunks {
		if err := c.done.Wait(); err != nil {
			return err
		}
		header.CRC32 = joinCRC(header.CRC32, c.crc, c.size)
		header.UncompressedSize64 += uint64(c.size)
		header.CompressedSize64 += uint64(len(c.packed))
	}
	w, err := archive.CreateRaw(header)
	if err != nil {
		return err
	}
	for _, c := range chunks {
		if _, err := w.Write(c.packed); err != nil {
			return err
		}
	}
	_, err = w.Write(lastBlock)
	return err
}

var zeros [16 << 10]byte

// joinCRC returns the checksum of two texts in a row, from their own checksums and the second one's size. The
// checksum is linear, so the first text's share of it is what is left after that many zeros.
func joinCRC(first, second uint32, size int) uint32 {
	crc := ^first // Update inverts before and after
	for ; size > 0; size -= len(zeros) {
		crc = crc32.Update(crc, crc32.IEEETable, zeros[:min(size, len(zeros))])
	}
	return ^crc ^ second
}

// chunkSize is large enough for chunks to compress almost as well apart as together.
const chunkSize = 1 << 18

// A chunk is a piece of a part, compressed on its own. Chunks end on a byte, so that they join into one stream.
type chunk struct {
	done   *parallel.Group
	packed []byte
	size   int
	crc    uint32
}

// A packer compresses chunks on all cores while the caller makes more. The bytes do not depend on how many there are.
type packer struct {
	idle  chan *compressor // one for each core
	spare chan []byte      // buffers whose content is packed
}

func newPacker() *packer {
	cores := runtime.GOMAXPROCS(0)
	p := &packer{idle: make(chan *compressor, cores), spare: make(chan []byte, cores+1)}
	for range cores {
		p.idle <- new(compressor)
	}
	return p
}

// pack starts to compress raw, which is no longer the caller's. It waits only if every core is busy.
func (p *packer) pack(raw []byte) *chunk {
	c, worker := &chunk{done: parallel.NewGroup(), size: len(raw)}, <-p.idle
	c.done.Go(func() error {
		defer func() { p.idle <- worker }()
		c.packed, c.crc = worker.compress(raw), crc32.ChecksumIEEE(raw)
		if cap(raw) >= chunkSize {
			select {
			case p.spare <- raw[:0]:
			default:
			}
		}
		return nil
	})
	return c
}

// A compressor keeps its memory from one chunk to the next.
type compressor struct {
	flate *flate.Writer // nil until it is first needed
	out   bytes.Buffer
}

// compress cannot fail: the level is valid, and a bytes.Buffer takes everything.
func (c *compressor) compress(raw []byte) []byte {
	const level = 2
	if c.flate == nil {
		c.flate, _ = flate.NewWriter(nil, level)
	}
	c.out.Reset()
	c.flate.Reset(&c.out)
	_, _ = c.flate.Write(raw)
	_ = c.flate.Flush()
	return bytes.Clone(c.out.Bytes())
}

// buffer returns an empty buffer with room for a chunk, and for the row that takes it past its size.
func (p *packer) buffer() []byte {
	select {
	case b := <-p.spare:
		return b
	default:
		return make([]byte, 0, chunkSize+chunkSize/16)
	}
}

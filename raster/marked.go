package raster

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/yukishiro-hydro/yukishiro/raster/internal/gdal"
)

// hasByteOrderMark recognises text as Notepad and PowerShell save it, which GDAL doesn't open.
func hasByteOrderMark(name string) bool {
	file, err := os.Open(name)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // it is only read
	start := make([]byte, 3)
	_, _ = io.ReadFull(file, start) // a shorter file has no mark
	return string(start) == "\ufeff" || bytes.HasPrefix(start, []byte("\xff\xfe")) || bytes.HasPrefix(start, []byte("\xfe\xff"))
}

// openPlainCopy opens a temporary copy in plain UTF-8, with the file's .prj beside it.
func (f *file) openPlainCopy(kind gdal.Kind) (err error) {
	if f.scratch, err = os.MkdirTemp("", "yukishiro-"); err != nil {
		return err
	}
	parts := []string{f.name}
	projection := strings.TrimSuffix(f.name, filepath.Ext(f.name)) + ".prj"
	if _, err := os.Stat(projection); err == nil {
		parts = append(parts, projection)
	}
	for _, part := range parts {
		err = errors.Join(err, copyAsUTF8(part, filepath.Join(f.scratch, filepath.Base(part))))
	}
	if err == nil {
		f.name = filepath.Join(f.scratch, filepath.Base(f.name))
		if f.Dataset, err = gdal.Open(f.name, kind); err != nil {
			err = f.unopened(err)
		}
	}
	if err != nil {
		return errors.Join(err, os.RemoveAll(f.scratch))
	}
	f.listFiles(parts)
	return nil
}

func copyAsUTF8(from, to string) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	defer in.Close() //nolint:errcheck // it is only read
	out, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, transform.NewReader(in, unicode.BOMOverride(transform.Nop)))
	return errors.Join(err, out.Close())
}

// Close also removes the copy, if one was made.
func (f *file) Close() error { return errors.Join(f.Dataset.Close(), os.RemoveAll(f.scratch)) }

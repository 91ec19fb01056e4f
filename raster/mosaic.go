package raster

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// mosaicTiles lists the files that a VRT refers to, through mosaics of mosaics;
// none for any other format. It looks before GDAL does, because the NetCDF
// library fetches URLs by itself and a lost tile would otherwise stop a run late.
func mosaicTiles(path, name string, seen map[string]bool) ([]string, error) {
	var tiles []string
	for _, source := range vrtSources(name) {
		if seen[source] {
			continue
		}
		seen[source] = true
		_, err := os.Stat(fileOnDisk(source))
		switch {
		case err == nil:
		case isRemote(source):
			return nil, refuse(path, "it refers to "+source+", and nothing is read from the network", "download its parts and build the mosaic from those")
		case strings.Contains(source, ":") || strings.HasPrefix(source, "/vsi"):
			continue // a name that only GDAL can resolve
		default:
			return nil, refuse(path, "its part "+source+" is missing", "put the file back, or build the mosaic again with gdalbuildvrt")
		}
		inner, err := mosaicTiles(path, source, seen)
		if err != nil {
			return nil, err
		}
		tiles = append(append(tiles, source), inner...)
	}
	return tiles, nil
}

// vrtSources leaves faults in the XML for GDAL to report.
func vrtSources(name string) (sources []string) {
	f, err := os.Open(name)
	if err != nil {
		return nil
	}
	defer f.Close() //nolint:errcheck // it is only read
	text := bufio.NewReader(f)
	if start, _ := text.Peek(1024); !bytes.Contains(start, []byte("<VRTDataset")) && !bytes.Contains(start, []byte("<OGRVRTDataSource")) {
		return nil
	}
	decoder := xml.NewDecoder(text)
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for {
		token, err := decoder.Token()
		if err != nil {
			return sources
		}
		element, ok := token.(xml.StartElement)
		if !ok || !slices.Contains([]string{"sourcefilename", "sourcedataset", "srcdatasource"}, strings.ToLower(element.Name.Local)) {
			continue
		}
		var source string
		if decoder.DecodeElement(&source, &element) != nil {
			return sources
		}
		sources = append(sources, locate(strings.TrimSpace(source), name))
	}
}

// locate finds a source beside its VRT, or beside the file that the VRT is a link
// to. Any other name stays as it is.
func locate(source, vrt string) string {
	target, _ := filepath.EvalSymlinks(vrt) // it has just been read
	for _, neighbour := range []string{vrt, target} {
		beside := filepath.Join(filepath.Dir(neighbour), source)
		if _, err := os.Stat(beside); err == nil && !filepath.IsAbs(source) {
			return beside
		}
	}
	return source
}

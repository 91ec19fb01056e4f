package output

import (
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"time"
)

// The parts of GDAL's VRT format that stack maps of one grid.
type (
	vrtDataset struct {
		XMLName   xml.Name  `xml:"VRTDataset"`
		Cols      int       `xml:"rasterXSize,attr"`
		Rows      int       `xml:"rasterYSize,attr"`
		CRS       string    `xml:"SRS"`
		Transform string    `xml:"GeoTransform"`
		Bands     []vrtBand `xml:"VRTRasterBand"`
	}
	vrtBand struct {
		Type        string `xml:"dataType,attr"`
		Number      int    `xml:"band,attr"`
		Description string
		Unit        string        `xml:"UnitType"`
		Nodata      int           `xml:"NoDataValue"`
		Metadata    []vrtItem     `xml:"Metadata>MDI"`
		File        vrtFile       `xml:"SimpleSource>SourceFilename"`
		Band        int           `xml:"SimpleSource>SourceBand"`
		Properties  vrtProperties `xml:"SimpleSource>SourceProperties"`
	}
	vrtItem struct {
		Key   string `xml:"key,attr"`
		Value string `xml:",chardata"`
	}
	vrtFile struct {
		Relative int    `xml:"relativeToVRT,attr"`
		Name     string `xml:",chardata"`
	}
	// vrtProperties let GDAL leave a map closed until its band is read.
	vrtProperties struct {
		Cols int    `xml:"RasterXSize,attr"`
		Rows int    `xml:"RasterYSize,attr"`
		Type string `xml:"DataType,attr"`
	}
)

func (a *atlas) writeVRT(to io.Writer, s stack) error {
	const valueType, nodata = "Float32", -9999 // those of every map
	g := a.describe(s.Variable).Geometry
	file := vrtDataset{
		Cols: g.Cols, Rows: g.Rows, CRS: a.Domain.CRS.WKT(),
		Transform: fmt.Sprintf("%.17g, %.17g, 0, %.17g, 0, %.17g", g.West, g.CellWidth, g.North, -g.CellHeight),
	}
	for band, i := range s.layers {
		m := a.describeLayer(a.Plan.Layers[i])
		start, end := m.Start.Format(time.RFC3339), m.End.Format(time.RFC3339)
		file.Bands = append(file.Bands, vrtBand{
			Type: valueType, Number: band + 1, Description: end, Unit: s.Unit, Nodata: nodata,
			Metadata: []vrtItem{{"time_start", start}, {"time_end", end}},
			File:     vrtFile{1, path.Base(a.names[i])}, Band: 1, Properties: vrtProperties{g.Cols, g.Rows, valueType},
		})
	}
	encoder := xml.NewEncoder(to)
	encoder.Indent("", "  ")
	return encoder.Encode(file)
}

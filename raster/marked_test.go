package raster

import (
	"os"
	"slices"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

const esriUTM32 = `PROJCS["WGS_1984_UTM_Zone_32N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],` +
	`PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000],` +
	`PARAMETER["Central_Meridian",9],PARAMETER["Scale_Factor",0.9996],UNIT["Meter",1]]`

func TestGridsWithAByteOrderMarkOpenAndLeaveNoTrace(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(asciiGrid)
	expect.NoError(t, err)
	dir, scratch := t.TempDir(), t.TempDir()
	t.Setenv("TMPDIR", scratch)
	projection := writeFile(t, dir, "dem.prj", esriUTM32)
	for _, content := range []string{"\ufeff" + asciiGrid, wide} {
		path := writeFile(t, dir, "dem.asc", content)
		dem := openDEM(t, path, DEMOptions{})
		mean, _ := meanOf(readAll(t, dem.Read, dem.Geometry.Whole()))
		expect.NoError(t, dem.Close())
		if mean != 3 || !slices.Equal(dem.Files, []string{path, projection}) {
			t.Errorf("mean %v, files %v", mean, dem.Files)
		}
	}
	_, err = OpenDEM(writeFile(t, dir, "words.asc", "\ufeffno grid"), DEMOptions{})
	refused(t, err, "cannot open")
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("%v is left behind", left)
	}
}

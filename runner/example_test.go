package runner_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner"
)

// Snow falls on a made-up plateau and melts over two days, at 3 mm for each degree and day.
func Example() {
	dir, err := os.MkdirTemp("", "plateau")
	if err != nil {
		log.Panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	for name, content := range map[string]string{
		"dem.asc": `ncols 2
nrows 2
xllcorner 500000
yllcorner 5200000
cellsize 100
1000 1000
1000 1000
`,
		"weather.csv": `date,temperature_c,precipitation_mm
2021-03-01,-4,40
2021-03-02,5,0
2021-03-03,10,0
`,
		"run.toml": `[grid]
dem = "dem.asc"
crs = "EPSG:32632"

[[station]]
file = "weather.csv"
elevation = 1000
`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			log.Panic(err)
		}
	}

	settings, err := runner.Load(filepath.Join(dir, "run.toml"), []string{"snow.melt=degree-day", "snow.degree_day_factor=3"})
	if err != nil {
		log.Panic(err)
	}
	result, err := runner.Run(context.Background(), settings, runner.Options{})
	if err != nil {
		log.Panic(err)
	}
	for i, swe := range result.Basin["swe_mm"] {
		day := result.Start.Add(time.Duration(i) * result.Step)
		fmt.Printf("%s: %.0f mm melted, %.0f mm left\n", day.Format(time.DateOnly), result.Basin["melt_mm"][i], swe)
	}
	// Output:
	// 2021-03-01: 0 mm melted, 40 mm left
	// 2021-03-02: 15 mm melted, 25 mm left
	// 2021-03-03: 25 mm melted, 0 mm left
}

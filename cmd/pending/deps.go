// Package pending keeps dependencies in go.mod until their users are in place.
package pending

import (
	_ "github.com/chromedp/chromedp"
	_ "github.com/mmcloughlin/avo/build"
	_ "github.com/paulmach/orb/encoding/wkb"
	_ "github.com/paulmach/orb/planar"
	_ "github.com/pelletier/go-toml/v2"
	_ "github.com/rogpeppe/go-internal/testscript"
	_ "github.com/spf13/cobra/doc"
	_ "github.com/vbauerster/mpb/v8"
	_ "github.com/xuri/excelize/v2"
	_ "golang.org/x/sync/errgroup"
	_ "golang.org/x/sys/cpu"
	_ "golang.org/x/term"
	_ "golang.org/x/text/encoding/japanese"
	_ "golang.org/x/tools/go/packages"
	_ "gonum.org/v1/gonum/optimize"
	_ "gonum.org/v1/plot/plotter"
	_ "gonum.org/v1/plot/vg/vgsvg"
	_ "pgregory.net/rapid"
)

// Package grid describes the model's grid: its geometry, its tiles and its
// elevation bands. Values on a grid are flat slices, row by row from the north,
// with NaN where there is no value.
package grid

import "math"

// Geometry places a north-up grid in a coordinate system measured in metres.
type Geometry struct {
	West, North           float64 // the outer corner of the first cell
	CellWidth, CellHeight float64 // both positive
	Cols, Rows            int
}

// Window is a rectangle of cells. It may reach past the edges of its grid.
type Window struct {
	Col, Row   int
	Cols, Rows int
}

// Whole is the window that covers the grid.
func (g Geometry) Whole() Window { return Window{Cols: g.Cols, Rows: g.Rows} }

// Crop is the geometry of a window of the grid.
func (g Geometry) Crop(w Window) Geometry {
	g.West += float64(w.Col) * g.CellWidth
	g.North -= float64(w.Row) * g.CellHeight
	g.Cols, g.Rows = w.Cols, w.Rows
	return g
}

// Centre is the position of the middle of a cell.
func (g Geometry) Centre(col, row int) (x, y float64) {
	return g.West + (float64(col)+0.5)*g.CellWidth, g.North - (float64(row)+0.5)*g.CellHeight
}

// Cell is the cell that holds a position. It may lie outside the grid.
func (g Geometry) Cell(x, y float64) (col, row int) {
	return int(math.Floor((x - g.West) / g.CellWidth)), int(math.Floor((g.North - y) / g.CellHeight))
}

// Cells is the number of cells in the window.
func (w Window) Cells() int { return w.Cols * w.Rows }

// Contains reports whether a cell lies in the window.
func (w Window) Contains(col, row int) bool {
	return col >= w.Col && col < w.Col+w.Cols && row >= w.Row && row < w.Row+w.Rows
}

// Grow widens the window by a margin on every side.
func (w Window) Grow(margin int) Window {
	return Window{w.Col - margin, w.Row - margin, w.Cols + 2*margin, w.Rows + 2*margin}
}

// Intersect is the part that two windows share; the zero Window if there is none.
func (w Window) Intersect(o Window) Window {
	col, row := max(w.Col, o.Col), max(w.Row, o.Row)
	cols, rows := min(w.Col+w.Cols, o.Col+o.Cols)-col, min(w.Row+w.Rows, o.Row+o.Rows)-row
	if cols <= 0 || rows <= 0 {
		return Window{}
	}
	return Window{col, row, cols, rows}
}

// Union is the smallest window that holds both. An empty window adds nothing.
func (w Window) Union(o Window) Window {
	if w.Cells() == 0 {
		return o
	}
	if o.Cells() == 0 {
		return w
	}
	col, row := min(w.Col, o.Col), min(w.Row, o.Row)
	return Window{col, row, max(w.Col+w.Cols, o.Col+o.Cols) - col, max(w.Row+w.Rows, o.Row+o.Rows) - row}
}

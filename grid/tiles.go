package grid

// Tiles cuts a window into squares, row by row from the north-west. Their size
// depends on the window alone: small grids get small tiles, so that there are
// enough to share out, and large grids large ones, which waste less on margins.
func (w Window) Tiles() []Window {
	side := w.TileSide()
	var tiles []Window
	for row := w.Row; row < w.Row+w.Rows; row += side {
		for col := w.Col; col < w.Col+w.Cols; col += side {
			tiles = append(tiles, Window{col, row, side, side}.Intersect(w))
		}
	}
	return tiles
}

// TileSide is the side of the window's [Window.Tiles], in cells.
func (w Window) TileSide() int {
	switch {
	case w.Cells() <= 1<<20:
		return 64
	case w.Cells() <= 1<<24:
		return 128
	}
	return 256
}

// Index is the place of a cell among the window's values.
func (w Window) Index(col, row int) int { return (row-w.Row)*w.Cols + col - w.Col }

// Copy copies the values of the cells that two windows share.
func Copy[T any](to []T, toWindow Window, from []T, fromWindow Window) {
	shared := toWindow.Intersect(fromWindow)
	for row := shared.Row; row < shared.Row+shared.Rows; row++ {
		copy(to[toWindow.Index(shared.Col, row):][:shared.Cols], from[fromWindow.Index(shared.Col, row):])
	}
}

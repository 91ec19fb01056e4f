package runoff

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// folds is the number of unbroken stretches that cross-validation leaves out in
// turn. Single steps would not do: their neighbours give them away.
const folds = 5

// leastRidge only keeps the equations solvable when terms repeat each other.
const leastRidge = 1e-11

// ridges are the penalties that cross-validation chooses from, as shares of each term's variance.
var ridges = []float64{leastRidge, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1}

// regression solves least squares through the normal equations. They are summed
// once for each fold, after which every further solution costs next to nothing.
type regression struct {
	rows, size int              // size counts the terms and the target, which comes last
	table      []float64        // column after column
	parts      [folds][]float64 // upper triangles of each fold's sums of products
	total      []float64
	rest       []float64
	factor     []float64
	solution   []float64
}

// reset makes room for a table whose columns the caller then fills.
func (r *regression) reset(rows, terms int) {
	r.rows, r.size = rows, terms+1
	r.table = resize(r.table, rows*r.size)
}

func (r *regression) column(i int) []float64 { return r.table[i*r.rows : (i+1)*r.rows] }
func (r *regression) target() []float64      { return r.column(r.size - 1) }

// accumulate sums the normal equations.
func (r *regression) accumulate() {
	r.total = resize(r.total, r.size*r.size)
	clear(r.total)
	for f := range r.parts {
		from, to := f*r.rows/folds, (f+1)*r.rows/folds
		part := resize(r.parts[f], len(r.total))
		clear(part)
		for i := range r.size {
			u := r.column(i)[from:to]
			for j := i; j < r.size; j++ {
				part[i*r.size+j] = floats.Dot(u, r.column(j)[from:to])
			}
		}
		floats.Add(r.total, part)
		r.parts[f] = part
	}
}

// solve gives the coefficients of the first terms, valid until the next call, or
// nil if there are none. Each term is penalised by ridge times its entry in penalties.
func (r *regression) solve(sums []float64, terms int, ridge float64, penalties []float64) []float64 {
	r.factor, r.solution = resize(r.factor, terms*terms), resize(r.solution, terms)
	for i := range terms {
		copy(r.factor[i*terms:(i+1)*terms], sums[i*r.size:])
		diagonal := &r.factor[i*terms+i]
		*diagonal *= 1 + leastRidge
		if penalties != nil {
			*diagonal += ridge * penalties[i]
		}
		if *diagonal == 0 {
			*diagonal = 1 // a term that is always zero gets no weight
		}
		r.solution[i] = sums[i*r.size+r.size-1]
	}
	triangle, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: terms, Stride: terms, Data: r.factor})
	if !ok {
		return nil
	}
	vector := blas64.Vector{N: terms, Inc: 1, Data: r.solution}
	blas64.Trsv(blas.Trans, triangle, vector)
	blas64.Trsv(blas.NoTrans, triangle, vector)
	return r.solution
}

// squaredError is that of the coefficients over the rows behind sums.
func (r *regression) squaredError(sums, coefficients []float64) float64 {
	if coefficients == nil {
		return math.Inf(1)
	}
	sum := sums[len(sums)-1]
	for i, c := range coefficients {
		row := sums[i*r.size : (i+1)*r.size]
		sum += c * (c*row[i] + 2*floats.Dot(row[i+1:len(coefficients)], coefficients[i+1:]) - 2*row[r.size-1])
	}
	return max(0, sum)
}

// crossValidate returns the ridge that best predicts the folds left out, and its squared error there.
func (r *regression) crossValidate(penalties []float64) (ridge, squaredError float64) {
	r.rest = resize(r.rest, len(r.total))
	squaredError = math.Inf(1)
	for _, candidate := range ridges {
		sum := 0.0
		for _, part := range r.parts {
			floats.SubTo(r.rest, r.total, part)
			sum += r.squaredError(part, r.solve(r.rest, r.size-1, candidate, penalties))
		}
		if sum < squaredError {
			ridge, squaredError = candidate, sum
		}
	}
	return ridge, squaredError
}

// spread is column i's sum of squares about its mean, given that column 0 is all ones.
func (r *regression) spread(i int) float64 {
	return max(0, r.total[i*r.size+i]-r.total[i]*r.total[i]/float64(r.rows))
}

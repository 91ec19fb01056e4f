// Package pool shares numbered pieces of work among a fixed number of workers.
package pool

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each does work for the pieces 0 to count−1, starting them in that order. It
// tells the work which worker it is on, and stops at the first error.
func Each(ctx context.Context, workers, count int, work func(ctx context.Context, worker, piece int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for worker := range min(workers, count) {
		group.Go(func() (err error) {
			// On each new thread, GDAL opens its database of coordinate systems again.
			runtime.LockOSThread()
			defer runtime.UnlockOSThread()
			for piece := int(next.Add(1) - 1); piece < count && err == nil; piece = int(next.Add(1) - 1) {
				if err = ctx.Err(); err == nil {
					err = work(ctx, worker, piece)
				}
			}
			return err
		})
	}
	return group.Wait()
}

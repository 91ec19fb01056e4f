package gdal

/*
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

// GDAL takes and frees some buffers for each map. Left alone, glibc asks the system
// for them a page at a time and hands them back, which costs as much as compressing them.
static void keepFreedMemory(void) {
#ifdef __GLIBC__
	mallopt(M_TOP_PAD, 1 << 20);
	mallopt(M_MMAP_THRESHOLD, 30 << 20);
	mallopt(M_TRIM_THRESHOLD, 60 << 20);
#endif
}
*/
import "C"

func init() { C.keepFreedMemory() }

// installHandlers silences GDAL and makes its HTTP requests fail.
void installHandlers(void);

// Failures are kept per thread.
void forgetFailure(void);
const char *firstFailure(void);

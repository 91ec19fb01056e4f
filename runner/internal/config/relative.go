package config

// Relative is the path by which a run file in the folder dir names a file.
func Relative(dir, file string) string { return encoder{dir: dir}.path(file) }

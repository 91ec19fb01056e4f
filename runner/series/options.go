package series

import "time"

// Options settle what a file does not state. The zero value reads any file that
// says enough by itself.
type Options struct {
	// Columns names the column of a variable, by its header or its number from
	// 1. "none" leaves the variable out.
	Columns map[Variable]string
	// Units overrides the unit in a header. Sunshine in "%" gives SunshineShare,
	// and discharge in "mm" gives DischargeDepth.
	Units map[Variable]string
	// Zone is for stamps that state none. If nil, it is the one that the format
	// is known to use, and otherwise UTC.
	Zone *time.Location
	// Stamp says whether a stamp is the "start" or the "end" of its interval.
	// By default times end it and bare dates start it.
	Stamp string
	// DateOrder is "dmy", "mdy" or "ymd", for dates that do not show it.
	DateOrder string
	// TimeColumns names the columns that make the stamp, by header or number: a
	// date and a time of day, or year, month, day, hour and minute.
	TimeColumns []string
	// Station picks one of several stations in a file.
	Station string
	// Sheet picks a sheet of a workbook, by name or number from 1.
	Sheet string
	// Missing lists further codes for a missing value.
	Missing []string
	// Want lists the variables to read; nil reads all. Other columns are neither
	// read nor faulted.
	Want []Variable
}

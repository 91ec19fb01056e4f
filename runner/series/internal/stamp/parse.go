// Package stamp reads the dates and times of a table, and places its rows on a
// regular axis in UTC.
package stamp

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const day = 86400 // s

// form says how far a written date shows the order of its numbers.
type form uint8

const (
	yearFirst form = iota // also any date whose month is a word
	yearLast              // 01/02/2020
	dotted                // 01.02.2020, which nobody writes month first
	shortYear             // 01/02/20
	dayCount              // a spreadsheet's; the count is in date[0]
)

// written is a stamp as it stands, before its order and zone are settled.
type written struct {
	date      [3]int32
	clock     int32 // s since midnight, up to 24:00
	offset    int32 // s east of Greenwich
	form      form
	hasClock  bool
	hasOffset bool
}

// IsDate reports whether a cell is written as a date, and not as a plain number
// that might be one.
func IsDate(cell string) bool {
	w, ok := parse(cell)
	return ok && w.form != dayCount && (w.form != yearFirst || valid(w.date))
}

// CouldBeDate also takes a spreadsheet's count of days, and Unix time.
func CouldBeDate(cell string) bool {
	_, ok := parse(cell)
	return ok
}

// Hour is the hour that a stamp shows.
func Hour(cell string) (hour int, ok bool) {
	w, ok := parse(cell)
	return int(w.clock / 3600), ok && w.hasClock
}

func parse(cell string) (written, bool) {
	if len(cell) > 64 {
		return written{}, false
	}
	if w, ok := parseASCII(cell); ok {
		return w, true
	}
	if utf8.RuneCountInString(cell) < len(cell) {
		return parseASCII(toASCII(cell))
	}
	return written{}, false
}

// toASCII rewrites full-width digits and "2020年1月2日3時".
func toASCII(cell string) string {
	cell = width.Fold.String(cell)
	if strings.HasSuffix(cell, "時") {
		cell += "00"
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch r {
		case '年', '月', '−', '–':
			return '-'
		case '日', '\u00a0', '\u202f':
			return ' '
		case '時':
			return ':'
		case '分':
			return -1
		}
		return r
	}, cell))
}

func parseASCII(cell string) (w written, ok bool) {
	s := scanner{text: cell}
	first, digits := s.number()
	switch {
	case digits == 5:
		return parseDayCount(cell)
	case digits >= 8:
		w, ok = compact(first, digits)
	default:
		s.at = 0
		w, ok = s.date()
	}
	if !ok || s.done() {
		return w, ok
	}
	s.skip(" ,_:Tt-")
	return w, !w.hasClock && s.clock(&w) || w.hasClock && s.zone(&w)
}

// parseDayCount rounds away the error of a day's fraction stored in few digits.
func parseDayCount(cell string) (written, bool) {
	count, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	if err != nil || count > 80_000 {
		return written{}, false
	}
	days, fraction := math.Modf(count)
	return written{date: [3]int32{int32(days)}, clock: roundClock(fraction * day), form: dayCount, hasClock: fraction != 0}, true
}

func roundClock(seconds float64) int32 {
	if minute := 60 * math.Round(seconds/60); math.Abs(seconds-minute) < 5 {
		return int32(minute)
	}
	return int32(math.Round(seconds))
}

// compact reads yyyymmdd with two, four or six digits of time, or Unix time.
func compact(n int64, digits int) (written, bool) {
	padded := n
	for range 14 - digits {
		padded *= 10
	}
	date, clock := int32(padded/1e6), int32(padded%1e6)
	w := written{date: [3]int32{date / 1e4, date / 100 % 100, date % 100}, hasClock: digits > 8}
	if digits%2 == 0 && digits <= 14 && w.date[0] >= 1800 && w.date[0] <= 2200 {
		return w, w.setClock(clock/1e4, clock/100%100, clock%100)
	}
	if digits == 9 || digits == 10 && n < 2e9 {
		return written{date: [3]int32{int32(n/day) + daysFrom1900}, clock: int32(n % day), form: dayCount, hasClock: true, hasOffset: true}, true
	}
	return w, false
}

func (w *written) setClock(hour, minute, second int32) bool {
	w.clock = hour*3600 + minute*60 + second
	return minute < 60 && second < 60 && w.clock <= day
}

type scanner struct {
	text string
	at   int
}

func (s *scanner) done() bool { return s.at == len(s.text) }

func (s *scanner) peek() byte {
	if s.done() {
		return 0
	}
	return s.text[s.at]
}

func (s *scanner) skip(marks string) {
	for b := s.peek(); b != 0 && b-'0' > 9 && strings.IndexByte(marks, b) >= 0; b = s.peek() {
		s.at++
	}
}

func (s *scanner) number() (n int64, digits int) {
	for ; s.peek()-'0' <= 9 && digits < 18; s.at++ {
		n = n*10 + int64(s.peek()-'0')
		digits++
	}
	return n, digits
}

func (s *scanner) word() string {
	from := s.at
	for b := s.peek(); b|0x20 >= 'a' && b|0x20 <= 'z' || b >= utf8.RuneSelf; b = s.peek() {
		s.at++
	}
	return strings.ToLower(s.text[from:s.at])
}

// date reads three fields, of which the first or second may name the month.
func (s *scanner) date() (w written, ok bool) {
	var digits [3]int
	named, mark := -1, byte(0)
	for i := range w.date {
		if i > 0 {
			mark = s.peek()
			s.skip("-/., ")
		}
		var n int64
		if n, digits[i] = s.number(); digits[i] == 0 && named < 0 && i < 2 {
			n, named = monthNumber(s.word()), i
		}
		if digits[i] == 0 && (named != i || n == 0) || digits[i] == 3 || digits[i] > 4 {
			return w, false
		}
		w.date[i] = int32(n)
	}
	a, b, c := w.date[0], w.date[1], w.date[2]
	switch {
	case digits[0] == 4:
		return w, digits[1] <= 2 && digits[2] <= 2
	case digits[1] > 2 || digits[2] == 1:
		return w, false
	case named == 0:
		w.date = [3]int32{fullYear(c), a, b}
	case named == 1:
		w.date = [3]int32{fullYear(c), b, a}
	case mark == '.':
		w.form = dotted
	case digits[2] == 4:
		w.form = yearLast
	default:
		w.form = shortYear
	}
	return w, true
}

// monthNumber knows English, German and French; it is 0 for other words.
func monthNumber(word string) int64 {
	for i, prefixes := range [...]string{"jan", "feb fév fev", "mar mär mrz", "apr avr", "may mai", "jun juin", "jul juil", "aug aoû aou", "sep", "oct okt", "nov", "dec dez déc"} {
		for prefix := range strings.SplitSeq(prefixes, " ") {
			if strings.HasPrefix(word, prefix) {
				return int64(i + 1)
			}
		}
	}
	return 0
}

// clock reads a time of day and whatever follows it.
func (s *scanner) clock(w *written) bool {
	hour, digits := s.number()
	var minute, second int64
	switch {
	case digits == 4:
		hour, minute = hour/100, hour%100
	case digits == 6:
		hour, minute, second = hour/1e4, hour/100%100, hour%100
	case digits == 0 || digits > 2:
		return false
	}
	for _, field := range []*int64{&minute, &second} {
		if b := s.peek(); b == ':' || digits <= 2 && field == &minute && (b == '.' || b == 'h') {
			s.at++
			if *field, digits = s.number(); digits != 2 {
				return false
			}
		}
	}
	roundUp := false
	if s.peek() == '.' || s.peek() == ',' {
		s.at++
		roundUp = s.peek() >= '5'
		s.number()
	}
	s.skip(" ")
	if rest := s.text[s.at:]; len(rest) >= 2 && (rest[1]|0x20) == 'm' && (rest[0]|0x20 == 'a' || rest[0]|0x20 == 'p') {
		if hour > 12 {
			return false
		}
		if hour %= 12; rest[0]|0x20 == 'p' {
			hour += 12
		}
		s.at += 2
	}
	w.hasClock = true
	ok := w.setClock(int32(hour), int32(minute), int32(second))
	if roundUp {
		w.clock++
	}
	return ok && s.zone(w)
}

// zone reads the rest of the text as an offset.
func (s *scanner) zone(w *written) bool {
	if s.done() {
		return true
	}
	rest := strings.TrimSpace(s.text[s.at:])
	if s.at > 0 && s.text[s.at-1] == '-' { // skipped as a mark before the clock
		rest = "-" + rest
	}
	rest, _, _ = strings.Cut(rest, "[") // Java adds the zone's name
	offset, ok := writtenOffset(rest)
	w.offset, w.hasOffset = int32(offset), true
	return ok
}

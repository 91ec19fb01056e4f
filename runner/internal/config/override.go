package config

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
)

// parseValue reads a TOML value. Anything else is text, so that quotes can be left out.
func parseValue(written string) node {
	var document tree
	if toml.Unmarshal([]byte("v = "+written), &document) != nil || len(document) != 1 {
		return written
	}
	return document["v"]
}

// Override is the key=value that sets a key to a text, whatever the text holds.
func Override(key, value string) string {
	line, _ := toml.Marshal(map[string]string{"v": value}) // any text can be marshalled
	return key + "=" + strings.TrimSpace(strings.TrimPrefix(string(line), "v = "))
}

// applyOverride sets a key, or with no value takes it out. One of a repeated
// table is named by its number from 1, as in station.2.elevation; with no number, all are meant.
func applyOverride(document tree, override string) (key string, err error) {
	key, written, ok := strings.Cut(override, "=")
	key = strings.NewReplacer("[", ".", "]", "", " ", "").Replace(key)
	if !ok || key == "" {
		return "", fault.New("", "--set "+override, "this is not key=value", "write, for example, --set weather.snow_factor=1.3")
	}
	if err := put(document, strings.Split(key, "."), strings.TrimSpace(written)); err != nil {
		return "", fault.New("", "--set "+override, err.Error(), "name a key as table.key, or station.1.key for the first station")
	}
	return key, nil
}

func put(into node, path []string, written string) error {
	switch into := into.(type) {
	case tree:
		switch name := path[0]; {
		case len(path) > 1:
			if into[name] == nil {
				into[name] = tree{}
			} else if file, ok := into[name].(string); ok {
				into[name] = asTable(file)
			}
			return put(into[name], path[1:], written)
		case written == "":
			delete(into, name)
		default:
			into[name] = parseValue(written)
		}
		return nil
	case []node:
		if number, err := strconv.Atoi(path[0]); err == nil {
			if number < 1 || number > len(into) || len(path) == 1 {
				return fmt.Errorf("a number from 1 to %d must stand here, and a key after it", len(into))
			}
			return put(into[number-1], path[1:], written)
		}
		for _, item := range into {
			if err := put(item, path, written); err != nil {
				return err
			}
		}
		return nil
	}
	return fmt.Errorf("%s follows a key that is not a table", path[0])
}

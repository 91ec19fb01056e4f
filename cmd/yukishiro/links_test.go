package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	codeBlock   = regexp.MustCompile("(?s)```.*?```")
	linkTarget  = regexp.MustCompile(`(?:\]\(|src=")([^)"\s]+)[)"]`)
	headingLine = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func manualPages(t *testing.T) []string {
	pages, err := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages in docs: %v", err)
	}
	return pages
}

func prose(t *testing.T, page string) string {
	return codeBlock.ReplaceAllString(string(contentOf(t, page)), "")
}

// anchors names a page's headings as GitHub does.
func anchors(t *testing.T, page string) (names []string) {
	for _, match := range headingLine.FindAllStringSubmatch(prose(t, page), -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}

func TestLinksResolve(t *testing.T) {
	for _, page := range append(manualPages(t), filepath.Join(checkout, "README.md")) {
		for _, match := range linkTarget.FindAllStringSubmatch(prose(t, page), -1) {
			if strings.Contains(match[1], "://") {
				continue
			}
			file, anchor, _ := strings.Cut(match[1], "#")
			target := page
			if file != "" {
				target = filepath.Join(filepath.Dir(page), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s: no such file", page, match[1])
			} else if anchor != "" && !slices.Contains(anchors(t, target), anchor) {
				t.Errorf("%s links to %s: no such heading", page, match[1])
			}
		}
	}
}

func TestReadmeListsEveryPageAndCommand(t *testing.T) {
	commands, pages, _ := strings.Cut(prose(t, filepath.Join(checkout, "README.md")), "## Manual")
	for _, page := range manualPages(t) {
		if name := "docs/" + filepath.Base(page); !strings.Contains(pages, "("+name+")") {
			t.Errorf("the README's table lacks %s", name)
		}
	}
	_, commands, _ = strings.Cut(commands, "## Commands")
	for _, command := range newRootCommand().Commands() {
		if !command.Hidden && !strings.Contains(commands, "`"+command.Name()+"`") {
			t.Errorf("the README's table lacks the command %s", command.Name())
		}
	}
}

version: "2"

run:
  # Several checkouts may be linted on one machine at a time.
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell
    - revive
    - unconvert
    - unparam
  settings:
    errcheck:
      # Messages to a terminal or a log: nothing can be done when they fail.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    misspell:
      locale: UK
      # Names in other programs' files and interfaces keep their own spelling.
      mode: restricted
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: context-as-argument
        - name: error-return
        - name: receiver-naming
    unconvert:
      # float32(a*b) forbids a fused multiply-add, which would change the bits
      # from one processor to the next. With fast-math on it would be reported.
      fast-math: false

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/yukishiro-hydro/yukishiro

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

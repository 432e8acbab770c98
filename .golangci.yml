version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, nilerr, revive, unconvert, unparam, wastedassign]
  settings:
    errcheck:
      # Messages to a terminal, and writes to buffers, have no useful error.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0

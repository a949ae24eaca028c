version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - durationcheck
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    gocognit:
      min-complexity: 30
    staticcheck:
      checks: [all, -QF1008] # naming an embedded field often reads better
    misspell:
      locale: UK
      ignore-rules: [color, center, initialize, serialize, serializable, normalize, dialed, canceled, gray, analyze]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0

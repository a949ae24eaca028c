version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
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
    depguard: # a layer imports only from itself and those below; see docs/architecture.md
      rules:
        tools:
          files: ["**/internal/tools/**", "!$test"]
          deny: [&reports {pkg: pinx/internal/reports}]
        world:
          files: ["**/internal/world/**", "!$test"]
          deny: [*reports, &tools {pkg: pinx/internal/tools}, &emulator {pkg: pinx/emulator}]
        traces:
          files: ["**/internal/traces/**", "!$test"]
          deny: [*reports, *tools, *emulator, &world {pkg: pinx/internal/world}, &topology {pkg: pinx/topology}]
        wording:
          files: ["**/internal/wording/**", "!$test"]
          deny: [*reports, *tools, *emulator, *world, *topology, &traces {pkg: pinx/internal/traces}]
        network:
          files: ["**/internal/network/**", "!$test"]
          deny: [*reports, *tools, *emulator, *world, *topology, *traces, &wording {pkg: pinx/internal/wording}]
        signalling:
          files: ["**/internal/signalling/**", "!$test"]
          deny: [*reports, *tools, *emulator, *world, *topology, *traces, *wording, &network {pkg: pinx/internal/network}]
        digits:
          files: ["**/internal/digits/**", "!$test"]
          deny: [*reports, *tools, *emulator, *world, *topology, *traces, *wording, *network, &signalling {pkg: pinx/internal/signalling}]
        files:
          files: ["**/internal/files/**", "!$test"]
          deny: [*reports, *tools, *emulator, *world, *topology, *traces, *wording, *network, *signalling, &digits {pkg: pinx/internal/digits}]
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

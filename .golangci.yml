version: "2"

run:
  timeout: 8m

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - copyloopvar
    - durationcheck
    - errname
    - errorlint
    - exhaustive
    - forbidigo
    - gocognit
    - gocritic
    - intrange
    - lll
    - makezero
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - sloglint
    - unconvert
    - usetesting
    - wastedassign
  settings:
    errcheck:
      exclude-functions: # messages to a terminal, and writes to buffers that keep their first error
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteString
    exhaustive:
      ignore-types: '(portfolio\.Month|layout\.Format)$' # their constants are not all of their values
      default-signifies-exhaustive: true
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: '^(floats\.Sum|mat\.Sum|stat\..*)$'
          msg: its last digits may depend on where the slice lies in memory; use internal/numeric/sums
    gocognit:
      min-complexity: 35
    lll:
      line-length: 120
      tab-width: 1
    misspell:
      mode: restricted # comments only: strings hold month names in eight languages and deliberate typos
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
    rules:
      - linters: [forbidigo] # these do not call floats.Sum, unless Quantile is given weights
        text: '`stat\.(Quantile|Empirical|StdErr|MomentAbout)`'
      - linters: [forbidigo] # tests compare within a tolerance
        path: '_test\.go$'
      - linters: [lll] # a struct tag cannot be wrapped
        source: '`[a-z]+:".*"`'

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

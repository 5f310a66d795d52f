version: "2"
linters:
  default: standard
  enable: [bodyclose, errorlint, misspell, nilerr, rowserrcheck, unconvert, unparam]
  settings:
    staticcheck:
      dot-import-whitelist:
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/mmcloughlin/avo/reg
  exclusions:
    rules:
      # Closing what was only read, and removing a temporary file, cannot lose a result.
      - linters: [errcheck]
        source: '^\s*defer (\w+\.)+(Close|Remove|RemoveAll)\('
issues:
  max-issues-per-linter: 0
  max-same-issues: 0

version: "2"
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, lll, misspell, nilerr, rowserrcheck, unconvert, unparam]
  settings:
    # Imports go one way: cli → app → store, loaders, outputs → database → sqlfuncs → record → algo.
    # Each layer is denied all of krca, and then allowed what lies below it.
    depguard:
      rules:
        helpers:
          list-mode: lax
          files: ["**/internal/{rankings,goheap,scratch,text,version}/**", "!$test"]
          deny: [{ pkg: krca/, desc: every layer may use these }]
          allow: [krca/internal/text/]
        algo:
          list-mode: strict
          files: ["**/algo/**", "!**/kernel/gen/**", "!$test"]
          deny: [{ pkg: C$, desc: algo is pure Go }]
          allow: [$gostd, golang.org/x/, krca/algo, krca/internal/rankings$, krca/internal/goheap$]
        paper:
          list-mode: lax
          files: ["**/algo/internal/paper/**", "!$test"]
          deny:
            - { pkg: krca/algo/internal/search, desc: the paper's method stands alone }
            - { pkg: krca/algo/internal/proof, desc: the paper's method stands alone }
            - { pkg: krca/algo/internal/choice, desc: the paper's method stands alone }
        any-model:
          list-mode: lax
          files: ["**/algo/internal/{bootstrap,choice,matching}/**", "!$test"]
          deny:
            - { pkg: krca/algo/internal/paper, desc: the caller passes in the way to fit }
            - { pkg: krca/algo/internal/search, desc: the caller passes in the way to fit }
            - { pkg: krca/algo/internal/proof, desc: the caller passes in the way to fit }
        record:
          list-mode: lax
          files: ["**/internal/record/**", "!$test"]
          deny: [{ pkg: krca/, desc: records lie just above algo }]
          allow: [krca/algo$, krca/algo/mixture$, krca/internal/rankings$, krca/internal/record$, krca/internal/text/]
        sqlfuncs:
          list-mode: strict
          files: ["**/sqlfuncs/**", "!$test"]
          deny: [{ pkg: github.com/duckdb, desc: "the extension has these functions too, and no driver" }]
          allow:
            - $gostd
            - krca/algo$
            - krca/algo/mixture$
            - krca/internal/duck$
            - krca/internal/duck/statement$
            - krca/internal/goheap$
            - krca/internal/rankings$
            - krca/internal/record
            - krca/internal/text/
            - krca/internal/version$
        duck:
          list-mode: lax
          files: ["**/internal/duck/**", "**/krcadb/**", "!$test"]
          deny: [{ pkg: krca/, desc: the way to DuckDB knows nothing of what uses it }]
          allow: [krca/algo$, krca/internal/duck, krca/internal/goheap$, krca/internal/text/, krca/sqlfuncs$]
        store-and-loaders:
          list-mode: lax
          files: ["**/internal/store/**", "**/loaders/**", "!$test"]
          deny: [{ pkg: krca/, desc: "only app joins the store, the loaders and the outputs" }]
          allow:
            - krca/algo$
            - krca/algo/mixture$
            - krca/internal/duck
            - krca/internal/rankings$
            - krca/internal/record$
            - krca/internal/scratch$
            - krca/internal/text/
            - krca/loaders/internal/
        # Within the loaders: detect, stage → shape → layout → format → cell.
        loaders-cell:
          list-mode: lax
          files: ["**/loaders/internal/{cell,limit}/**", "!$test"]
          deny: [{ pkg: krca/loaders/, desc: cells and limits lie at the bottom }]
        loaders-format:
          list-mode: lax
          files: ["**/loaders/internal/format/**", "!$test"]
          deny: [{ pkg: krca/loaders/, desc: a format knows nothing of surveys or rankings }]
          allow: [krca/loaders/internal/cell$, krca/loaders/internal/format/, krca/loaders/internal/limit$]
        loaders-layout:
          list-mode: lax
          files: ["**/loaders/internal/layout/**", "!$test"]
          deny: [{ pkg: krca/loaders/, desc: a layout reads only headers }]
          allow: [krca/loaders/internal/cell$, krca/loaders/internal/format$]
        loaders-shape:
          list-mode: lax
          files: ["**/loaders/internal/{shape,detect,stage}/**", "!$test"]
          deny:
            - { pkg: krca/loaders/internal/detect, desc: only package loaders asks for detection }
            - { pkg: krca/loaders/internal/stage, desc: only package loaders reads all the rows }
        outputs:
          list-mode: lax
          files: ["**/internal/output/**", "!$test"]
          deny: [{ pkg: krca/, desc: "only app joins the store, the loaders and the outputs" }]
          allow:
            - krca/algo$
            - krca/internal/duck/database$
            - krca/internal/output/
            - krca/internal/rankings$
            - krca/internal/record$
            - krca/internal/scratch$
            - krca/internal/text/
        clickhouse-and-experiment:
          list-mode: lax
          files: ["**/internal/{clickhouse,experiment}/**", "!$test"]
          deny:
            - { pkg: krca/internal/store, desc: app does the storing }
            - { pkg: krca/internal/cli/, desc: cli does the printing }
        app:
          list-mode: lax
          files: ["**/internal/app/**"]
          deny:
            - { pkg: krca/internal/cli/, desc: a workflow reports through app.Reporter }
            - { pkg: github.com/spf13/pflag, desc: flags are parsed in cli }
    lll:
      line-length: 120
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
      # Tests keep an expected line whole.
      - linters: [lll]
        path: '_test\.go$'
issues:
  max-issues-per-linter: 0
  max-same-issues: 0

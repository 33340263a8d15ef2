version: "2"
run:
  build-tags: [e2e, helpfiles]
linters:
  default: standard
  enable: [errorlint, gocritic, lll, misspell, nilerr, revive, unconvert, unparam, wastedassign]
  settings:
    gocritic:
      disable-all: true
      enabled-checks: [ruleguard]
      settings:
        ruleguard:
          rules: ${base-path}/tools/lint/rules.go
          failOn: all # or rules that do not load would pass everything
    lll:
      line-length: 120
      tab-width: 4
    revive:
      rules:
        - name: package-comments
  exclusions:
    presets: [std-error-handling]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]

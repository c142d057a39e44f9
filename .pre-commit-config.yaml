# `make hooks` installs these. They run the tools in .venv, so they agree with `make test`.
exclude: ^(tests/data|wordseg_lm/bundled)/
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        files: ^(wordseg_lm|lm_build)/.*\.py$
        pass_filenames: false
      - id: reference
        name: write docs/reference.md from the parsers
        entry: .venv/bin/python -m tests.command_reference
        language: system
        files: ^(wordseg_lm|lm_build)/.*\.py$
        pass_filenames: false

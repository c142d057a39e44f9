"""The command-line code that `wordseg-lm` and `lm-build` share: options, errors and exit codes."""

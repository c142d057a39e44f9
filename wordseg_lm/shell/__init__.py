"""What `wordseg-lm` and `lm-build` share: options, one-line errors and exit codes."""

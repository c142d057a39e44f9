"""The `wordseg-lm` command."""

"""The `lm-build` command."""

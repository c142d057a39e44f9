"""Raw files to sentences of tokens."""

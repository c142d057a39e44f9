"""The steps that a user asks for: they change letters, or the spaces round punctuation."""

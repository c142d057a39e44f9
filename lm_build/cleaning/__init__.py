"""Finding and applying the corrections that a typed corpus needs."""

"""Learning what a recogniser confuses."""

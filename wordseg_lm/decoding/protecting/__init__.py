"""Finding the spans of a line that must stay as they are."""

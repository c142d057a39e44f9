"""Finding candidate breaks."""

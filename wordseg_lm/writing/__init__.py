"""Views of a decoded passage: its tokens, its changes and its sentences."""

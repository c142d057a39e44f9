"""Views of a segmentation: its tokens, changes and sentences, and the output formats."""

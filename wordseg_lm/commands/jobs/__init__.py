"""Running the segmenter over files: in pieces, in order, and in several processes."""

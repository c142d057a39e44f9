"""Lists the n best segmentations of a line, and reranks them."""

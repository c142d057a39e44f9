"""Measures the segmenter against gold text, and recognisers against their references."""

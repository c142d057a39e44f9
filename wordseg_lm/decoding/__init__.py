"""A line to labelled breaks: gaps, search, ranking, labelling. `decoder.py` runs the steps."""

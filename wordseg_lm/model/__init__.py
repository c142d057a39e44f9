"""Opens a model folder, and the n-gram models, lexicon, classifiers and weights in it."""

"""Raw corpora to n-gram models and model folders. The supported interface is `lm-build`."""

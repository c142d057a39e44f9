"""Reads transcripts as speech toolkits write them, and pairs references with hypotheses."""

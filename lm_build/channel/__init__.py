"""Learns a recogniser's error model: the channel of noisy-channel OCR post-correction."""

"""Mends misread letters: OCR post-correction, with a noisy-channel model of what a recogniser confuses."""

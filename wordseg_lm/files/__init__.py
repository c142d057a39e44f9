"""Bytes in and out: encodings, compression, safe writes and progress. `lm_build` shares it."""

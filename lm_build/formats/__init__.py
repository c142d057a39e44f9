"""Reads and writes ARPA files, KenLM binaries and other tools' word lists."""

"""Read and write bytes: encodings, compression, safe writes and progress. `lm_build` uses this too."""

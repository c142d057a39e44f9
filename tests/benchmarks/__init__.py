"""Speed, memory and accuracy on corpora that are not part of the project. pytest does not run these."""

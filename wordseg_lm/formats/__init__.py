"""Finding the text in each kind of file and putting it back, and the output formats."""

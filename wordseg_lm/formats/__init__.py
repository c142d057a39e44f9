"""Find the text in each kind of file, and put its repair back without touching the rest."""

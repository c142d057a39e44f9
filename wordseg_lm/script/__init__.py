"""The rules of the Urdu script: joining, folding, ligatures and tokens."""

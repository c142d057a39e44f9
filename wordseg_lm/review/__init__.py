"""The table of changes that a proofreader fills in: making it, and reading it back."""

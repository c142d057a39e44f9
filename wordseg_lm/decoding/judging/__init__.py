"""Repairs text whose spaces are mostly right.

`screen.py` proposes edits, and the judge, a gradient-boosted classifier, accepts or refuses each.
"""

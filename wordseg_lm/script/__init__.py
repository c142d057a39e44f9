"""The rules of the Urdu script: how letters join, how they are folded for look-up, and what a token is."""

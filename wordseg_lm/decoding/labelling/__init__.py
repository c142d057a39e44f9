"""Labels each break: between words, or inside one at an affix, compound, reduplication or abbreviation."""

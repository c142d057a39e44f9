"""The Arabic words that follow و (and) in the blessings which Urdu text quotes. The list is model-written.

Urdu writes و as a word, but Arabic attaches it to the next one, and most writers keep that in a blessing.
"""

AFTER_ARABIC_AND = frozenset(
    """
    آلہ الہ سلم صحبہ اصحابہ ازواجہ بارک تعالی برکاتہ رحمۃ رحمتہ السلام الصلوۃ التسلیم علیکم
    بحمدہ الحمد سبحان جل
    """.split()  # noqa: SIM905
)

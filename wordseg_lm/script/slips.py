"""The usual slips of a typist, other than in spacing."""

_SOUND_ALIKE = ("سصث", "زذضظ", "تط", "ہحھ", "کق", "اآ")
_ALIKE = {letter: group.replace(letter, "") for group in _SOUND_ALIKE for letter in group}


def slips(word: str) -> list[str]:
    """What may have been meant, if two letters were swapped, one was doubled, or one sounds like another."""
    found = []
    for at in range(len(word)):
        start, letter, rest = word[:at], word[at : at + 1], word[at + 1 :]
        if rest:
            found.append(start + rest if letter == rest[:1] else start + rest[:1] + letter + rest[1:])
        for other in _ALIKE.get(letter, ""):
            found.append(start + other + rest)
    return found

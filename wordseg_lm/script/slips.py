"""The usual slips of a typist, other than in spacing."""

from collections.abc import Iterator

_SOUND_ALIKE = ("سصث", "زذضظ", "تط", "ہحھ", "کق", "اآ")
_ALIKE = {letter: group.replace(letter, "") for group in _SOUND_ALIKE for letter in group}


def slips(word: str) -> Iterator[str]:
    """What may have been meant, if two letters were swapped, one was doubled, or one sounds like another."""
    for at in range(len(word)):
        start, letter, rest = word[:at], word[at], word[at + 1 :]
        if rest:
            yield start + rest if letter == rest[0] else start + rest[0] + letter + rest[1:]
        for other in _ALIKE.get(letter, ""):
            yield start + other + rest

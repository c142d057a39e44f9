"""Ask chardet for the encoding of a file that is not UTF-8.

chardet reads byte-order marks, UTF-16, UTF-32 and declarations, and ranks the code pages. It knows no Urdu,
and has no answer for damaged text. What is done here for those two reasons is measured in docs/files.md.
"""

import codecs
import re

_HEAD_SIZE = 4096  # bytes in which chardet looks for a declaration or for UTF-16
_URDU_HIGH_BYTES = b"\x00\x06\xfb\xfe"  # in UTF-16: of ASCII, of letters, and of presentation forms
_NON_ASCII_WORD = re.compile(rb"[\x80-\xff]{2,}")
# chardet's models of Windows-1256 are of Arabic and Persian, which lack ہ ھ ے ں ٹ ڈ ڑ.
_URDU_AS_PERSIAN = bytes.maketrans("ہھےںٹڈڑ".encode("cp1256"), "ههينتدر".encode("cp1256"))
_CLOSE_TO_BEST = 0.5  # Windows-1256 is taken if it has this share of the best code page's confidence


def _is_utf8(sample: bytes) -> bool:
    """Tell whether most of what is not ASCII is valid UTF-8, so that the rest is damage."""
    text = sample.decode(errors="replace")
    non_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return sample.startswith(codecs.BOM_UTF8) or 2 * text.count("\ufffd") < non_ascii


def detect_encoding(sample: bytes, named: str | None = None) -> str | None:
    """Return the encoding of a file that starts with `sample`, or None if the sample does not show it.

    Unicode wins over the encoding that the user `named`, since `--encoding` may be given for a whole folder.
    """
    if _is_utf8(sample):
        return "utf-8"
    if sample.isascii() and b"\0" not in sample and b"\6" not in sample:
        return None
    import chardet  # its first call takes 0.15 s, which input in UTF-8 never pays

    guess = chardet.detect(sample, max_bytes=_HEAD_SIZE, compat_names=False)
    encoding = guess["encoding"] or ""
    if encoding.startswith(("utf-16", "utf-32")):
        return encoding
    # chardet knows UTF-16 by five characters with NULs, which a word or Urdu with no spaces does not have.
    for wide, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        if 4 * sum(map(high_bytes.count, _URDU_HIGH_BYTES)) > 3 * len(high_bytes):
            return wide
    if named or sample.isascii():
        return named or "utf-8"
    if guess["mime_type"] in ("text/html", "text/xml") and encoding != "utf-8":  # it is declared
        return encoding
    # Markup and English would outweigh a little Urdu, so the code pages are ranked without them.
    words = b" %s " % b" ".join(_NON_ASCII_WORD.findall(sample)).translate(_URDU_AS_PERSIAN)
    ranking = chardet.detect_all(words, ignore_threshold=True, compat_names=False)
    best = ranking[0]["confidence"]
    likely = [each["encoding"] for each in ranking if each["confidence"] > _CLOSE_TO_BEST * best]
    return "cp1256" if "cp1256" in likely else None

"""Tell what a file is from its first bytes, and advise on those that are not text."""

import re

from wordseg_lm.files.detection import detect_encoding

_EXTRACT = "extract its text first (`pdftotext -enc UTF-8`), or run OCR on it if it is a scan"
_SAVE = "save it as plain text in UTF-8"
_AS_DOCX = "save it as .docx, which keeps its formatting"
_OCR = "run OCR on it first (`tesseract IMAGE out -l urd hocr`) and give that output"
_INPAGE = "an InPage document; export its text as Unicode from InPage 3, or use an InPage converter"
_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_NOT_TEXT = (
    (rb"%PDF-\d", f"a PDF; {_EXTRACT}"),
    (rb"AT&TFORM", "a DjVu document; extract its text first (`djvutxt`)"),
    (rb"\{\\rtf", f"a Word (RTF) document; {_AS_DOCX}"),
    (rb"\x89PNG", f"a PNG image; {_OCR}"),
    (rb"\xff\xd8\xff", f"a JPEG image; {_OCR}"),
    (rb"\0\0\0\x0cjP  ", f"a JPEG 2000 image; {_OCR}"),
    (rb"GIF8[79]a", f"a GIF image; {_OCR}"),
    (rb"II\*\0[^\0]|II\*\0\0[^\0]|MM\0\*", f"a TIFF image; {_OCR}"),
    (rb"BM....\0\0\0\0", f"a BMP image; {_OCR}"),
    (rb"RIFF....WEBP", f"a WebP image; {_OCR}"),
    (rb"\0...ftyp(heic|heix|mif1|avif)", f"a HEIF image; {_OCR}"),
    (rb"PK\x03\x04.*opendocument\.text", f"an OpenDocument text; {_AS_DOCX}"),
    (rb"PK\x03\x04.*opendocument\.spreadsheet", "an OpenDocument spreadsheet; save it as .xlsx"),
    (rb"PK\x03\x04", f"a Word or other office document, and not plain text; {_SAVE}"),
    (rb"PAR1\x15", "a Parquet table; give --field to a command that reads tables"),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7-Zip or RAR archive; unpack it first"),
    (rb"mmap lm http", "a KenLM binary, not text; give a text or ARPA file here"),
)


def is_tar(head: bytes) -> bool:
    return head[257:263] in (b"ustar\0", b"ustar ")


def is_zip(head: bytes) -> bool:
    """Tell whether a file is a plain ZIP archive, and not an office document, which is a ZIP file too."""
    return head.startswith(b"PK\x03\x04") and not re.search(
        rb"\[Content_Types]|word/|xl/work|docProps/|opendocument", head
    )


def why_not_text(head: bytes, name: str) -> str | None:
    """Return what the file is and what to do with it, or None if it may be text."""
    if head.startswith(_OLE):
        # Word, Excel and InPage share a container, whose directory may lie beyond the head.
        if name.lower().endswith(".inp") or "InPage".encode("utf-16-le") in head:
            return _INPAGE
        if name.lower().endswith((".docx", ".xlsx", ".xlsm")) or "Encrypt".encode("utf-16-le") in head:
            return "an old Office file, or one with a password; save it as .docx or .xlsx, with none"
        if name.lower().endswith(".xls") or "Workbook".encode("utf-16-le") in head:
            return "an Excel workbook of the old kind; save it as .xlsx"
        if name.lower().endswith(".doc") or "WordDocument".encode("utf-16-le") in head:
            return "a Word document of the old kind; save it as .docx"
        return "an old Office file or an InPage document; save it as .docx or .xlsx, or as Unicode text"
    if is_zip(head) or is_tar(head):
        return "an archive; unpack it and give the folder"
    return next((what for magic, what in _NOT_TEXT if re.match(magic, head, re.DOTALL)), None)


def has_many_nuls(text: str) -> bool:
    """Tell whether text has more NULs than the stray one or two of scraped text."""
    return text.count("\0") > 2 + len(text) // 500


def _has_many_controls(text: str) -> bool:
    return has_many_nuls(text) or 20 * len(re.findall("[\0-\x08\x0e-\x1a]", text)) > len(text)


def is_binary_data(head: bytes, encoding: str | None) -> bool:
    """Tell whether a file's first bytes are text in no encoding, by their NULs and control characters."""
    sample = head[:8192]
    if not _has_many_controls(sample.decode("latin-1")):
        return False
    return _has_many_controls(sample.decode(detect_encoding(sample, encoding) or "latin-1", "ignore"))

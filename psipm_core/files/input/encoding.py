"""Detect a text file's encoding, and decode it."""

import codecs
import re

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "big5"]
_MIN_BYTES_TO_TELL_SCRIPTS = 100
# Windows-1252, with its five gaps filled as Windows fills them.
_WINDOWS_1252 = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))


def decode(data: bytes, requested: str | None) -> tuple[str, str | None]:
    """Return the text, and the name of the code page if one had to be guessed."""
    known = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    known = known or requested or _guess_utf16(data) or _xml_encoding(data)
    try:
        return data.decode(known or "utf-8"), None
    except UnicodeDecodeError as error:
        sample = data[max(0, error.start - 500_000) : error.start + 500_000]
        # Refuse UTF-8 with a few bad bytes. Read as a code page, an accented name would be
        # garbled, and could become two nodes.
        lenient = sample.decode("utf-8", "replace")
        if known or len(re.findall("[^\0-\x7f\ufffd]", lenient)) > lenient.count("\ufffd"):
            raise
    if page := _guess_non_latin_code_page(sample):
        try:
            return data.decode(page), page
        except UnicodeDecodeError:
            pass
    return codecs.charmap_decode(data, "strict", _WINDOWS_1252)[0], "cp1252"


def is_doubtful(code_page: str, data: bytes) -> bool:
    """Whether a guess rests on so few words that another script may fit them as well."""
    evidence = len(data.translate(None, bytes(range(128))))
    return code_page != "cp1252" and evidence < _MIN_BYTES_TO_TELL_SCRIPTS


def _guess_non_latin_code_page(sample: bytes) -> str | None:
    """Return None for Latin text, where non-ASCII bytes stand alone and not in long runs."""
    if 2 * len(b"".join(re.findall(rb"[\x80-\xff]{3,}", sample))) < len(
        re.findall(rb"[\x80-\xff]", sample)
    ):
        return None
    from charset_normalizer import from_bytes

    # Only whole lines, since the sample may end within a character.
    words = re.findall(
        rb"[\x80-\xff][\x40-\xff]*", sample[:500_000] + sample[500_000:].rpartition(b"\n")[0]
    )
    best = from_bytes(b" ".join(words), cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else None


def _guess_utf16(data: bytes) -> str | None:
    """Detect UTF-16 that has no byte-order mark: every second byte of ASCII text is zero."""
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > 0.4 * len(odd) and even.count(0) < 0.1 * len(even):
        return "utf-16-le"
    if even.count(0) > 0.4 * len(even) and odd.count(0) < 0.1 * len(odd):
        return "utf-16-be"
    return None


def _xml_encoding(data: bytes) -> str | None:
    """The encoding in an XML declaration. "UTF-…" is ignored, because it is often out of date."""
    found = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", data[:200])
    return found[1].decode() if found and not found[1].lower().startswith(b"utf") else None

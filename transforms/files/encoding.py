"""Finds the encoding of a text file, and gives its content as UTF-8."""

import codecs
import re
from functools import cache

import pyarrow as pa

from wearline.transforms.errors import InputError
from wearline.transforms.vocabulary import UNSPACED, entry, fold, listed

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
_CODE_PAGES = (
    _WESTERN,
    "cp1251",
    "gb18030",
    "cp949",
    "cp1250",
    "cp1254",
    "cp850",
    "mac_roman",
    "cp866",
    "koi8_r",
)
_OTHER_SCRIPTS = ("cp1251", "gb18030", "cp949", "cp932", "big5", "cp866")
_LENIENT = "wearline.western"
_SAMPLE_LINES = 300


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """A byte that doesn't belong is most likely an accent, pasted in from a Western file."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(_WESTERN, "replace"), error.end


codecs.register_error(_LENIENT, _as_western)


def to_utf8(place: str, content: bytes, stated: str | None) -> tuple[bytes, str]:
    """The content as UTF-8 with no byte-order mark, and the name of the encoding that it had."""
    encoding = _marked(content)
    if encoding is None and not stated and _is_utf8(content):
        return content.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a\x00"), "utf-8"
    encoding = encoding or stated or _code_page(content)
    try:
        text = content.decode(encoding, "strict" if stated else _LENIENT)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{place}, line {line}", f"this is not {encoding} text", "Correct or remove `encoding`."
        ) from None
    return text.lstrip("\ufeff").rstrip("\x1a\x00").encode(), encoding


def _marked(content: bytes) -> str | None:
    """The wide encoding that a byte-order mark shows, or the zero bytes between Latin letters."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:4000:2].count(0), content[1:4000:2].count(0)
    if max(even, odd) > max(len(content[:4000]) / 20, 5 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_utf8(content: bytes) -> bool:
    try:
        pa.array([content], pa.large_binary()).cast(pa.large_string())
    except pa.ArrowInvalid:
        return False
    return True


def _code_page(content: bytes) -> str:
    """The code page in which most known words appear; failing that, the likeliest by its letters."""
    lines = [line for line in content[:5_000_000].splitlines() if not line.isascii()][:_SAMPLE_LINES]
    sample = b"\n".join(lines)
    as_utf8 = sample.decode("utf-8", "replace")
    if as_utf8.count("\ufffd") * 2 < sum(not letter.isascii() for letter in as_utf8) / 2:
        return "utf-8"
    known = {page: _known_letters(sample, page) for page in _CODE_PAGES}
    if max(known.values()):
        return max(known, key=lambda page: known[page])
    return _by_letters(sample)


def _by_letters(sample: bytes) -> str:
    """Western text has its accents one at a time. Other scripts show in which bytes they use."""
    beyond = [byte for byte in sample if byte > 0x7F]
    if sum(byte in b"\x82\x83" for byte in beyond) > len(beyond) / 4 and _decodes(sample, "cp932"):
        return "cp932"
    if len(beyond) < 2 * len(re.findall(rb"[\x80-\xff]+", sample)) or not beyond:
        return _WESTERN
    if sum(byte >= 0xE0 for byte in beyond) > 0.6 * len(beyond):
        return "cp1251"
    # Korean begins no letter with these bytes, and Chinese begins four in ten.
    if any(0xC9 <= lead <= 0xD7 for lead in beyond[::2]) and _decodes(sample, "gb2312"):
        return "gb18030"

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_OTHER_SCRIPTS, _WESTERN]).best()
    return best.encoding if best else _WESTERN


def _decodes(sample: bytes, page: str) -> bool:
    return "\ufffd" not in sample.decode(page, "replace")


def _known_letters(sample: bytes, page: str) -> int:
    words = set(re.findall(r"[^\W\d_]+", sample.decode(page))) if _decodes(sample, page) else set()
    # Judged as written: folding would drop the very accents that tell the code pages apart.
    plain = {word.lower() for word in words if word[1:].islower() or word.isupper() or fold(word) == word}
    unspaced = [word for word in words if re.match(f"[{UNSPACED}]", word)]
    pairs = {word[start : start + 2] for word in unspaced for start in range(len(word) - 1)}
    return sum(map(len, (plain | pairs) & _words_beyond_ascii()))


@cache
def _words_beyond_ascii() -> frozenset[str]:
    written = " ".join(phrase for file in ("concepts", "kinds", "remarks") for phrase in listed(entry(file)))
    return frozenset(word for word in re.findall(r"\w{2,}", written.lower()) if not word.isascii())

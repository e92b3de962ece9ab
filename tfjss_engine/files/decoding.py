"""From the bytes of a text file to its text."""

import codecs
import re

from tfjss_engine.errors import InputError
from tfjss_engine.files.reading import Note

# The code pages in which spreadsheets save text, the commonest first.
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "cp874": "Thai",
    "mac_roman": "Mac Roman",
    "cp850": "DOS Western",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
_FOREIGN_WORD = re.compile(rb"[A-Za-z\x80-\xff]*[\x80-\xff][A-Za-z\x80-\xff]*")
# Whole words of accents, or signs inside a word, show that Western letters were the wrong guess.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{3}|[\x80-\x9f¤¦¨¬¯¸]|[^\W\d][¡-©«®±-³µ¶¹»-¿†‡ˆ‰‹›ƒ˜™„‚Ÿ]+[^\W\d]|[a-z][À-ÞŠŽŒ]"
)


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, tuple[Note, ...]]:
    """The text, with a note if the encoding is a guess."""
    encoding = encoding or _evident_encoding(data)
    if encoding is not None:
        return _decode_as(data, name, encoding), ()
    try:
        return data.decode("utf-8"), ()
    except UnicodeDecodeError as error:
        # Whole UTF-8 letters before the fault mean a damaged file, not a code page.
        if len(re.findall(rb"[\xc2-\xf4][\x80-\xbf]", data[: error.start])) > 8:
            return _decode_as(data, name, "utf-8"), ()
    encoding = _guess_code_page(data, name)
    text = _decode_as(data, name, encoding)
    sample = re.search(r"\w{0,12}[^\x00-\x7f]\w{0,12}", text)
    reads = f", in which it has “{sample[0]}”" if sample else ""
    language = CODE_PAGES.get(encoding, "a legacy encoding")
    return text, (Note(f"{name} was read as {language} ({encoding}){reads}.", "encoding"),)


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_as(data: bytes, name: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"There is no encoding “{encoding}”. Try utf-8 or cp1252.") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cure = "Choose another encoding, or save the file again as CSV UTF-8."
        raise InputError(f"{name}, row {line}: the text is not {encoding}. {cure}") from None


def _guess_code_page(data: bytes, name: str) -> str:
    if b"\0" in data[:_SAMPLE]:
        raise not_a_table(name)
    # Digits and separators say nothing of a language, and drown the few words that do.
    lines = [line for line in data.splitlines() if not line.isascii()][:2000]
    words = b" ".join(_FOREIGN_WORD.findall(b" ".join(lines)[:_SAMPLE]))
    if not _NOT_WESTERN.search(words.decode("cp1252", "replace").replace("\ufffd", "\x81")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(b"\n".join(lines), cp_isolation=list(CODE_PAGES), threshold=0.5).best()
    return best.encoding if best else "latin-1"


def not_a_table(name: str) -> InputError:
    return InputError(f"{name} is not a table. Choose a CSV file, a workbook or a GTFS feed.")

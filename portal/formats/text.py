"""From bytes to text, and text as it is compared and quoted."""

import codecs
import re
import unicodedata

from portal.rules.messages import Message, Refusal

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What German Excel writes as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)".
CODE_PAGES = {"cp1252": "Windows-1252", "cp850": "MS-DOS 850", "mac-roman": "Mac Roman"}
DECLARED = re.compile(rb"<\?xml[^>]{,40}encoding=.(iso-8859-(?:[2-9]|15)|windows-125[0-8])\b", re.I)
UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x82\xac|^\xef\xbb\xbf")
UNDECODED = re.compile("[\udc80-\udcff]")
NOT_WESTERN = re.compile("[\ufffd¤¦¨¬¯¸ðþÐÞ]|[^\x00-\x7f]{4}")
INVISIBLE = dict.fromkeys([*range(9), *range(14, 28), 0x7F, 0xAD, 0x200B, 0xFEFF])
SPELLED_OUT = str.maketrans(
    {"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss", "ẞ": "SS"}
)


def decode(data: bytes, warnings: list[Message]) -> str:
    """The text, with every line ending in a line feed."""
    text = _decoded(data, warnings).lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise Refusal("The file holds binary data where text is expected.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decoded(data: bytes, warnings: list[Message]) -> str:
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide)
        except UnicodeDecodeError:
            raise Refusal("The file holds binary data where text is expected.") from None
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if declared := DECLARED.match(data):
        return data.decode(declared[1].decode(), "replace")
    if UTF8_LETTER.search(data):
        warnings.append(
            Message("Line {line} is not UTF-8 like the rest. Please check its letters.", line=line)
        )
        return UNDECODED.sub(_as_windows, data.decode(errors="surrogateescape"))
    page = max(
        CODE_PAGES, key=lambda page: sum(map(data.count, "äöüÄÖÜßé€".encode(page, "ignore")))
    )
    text = data.decode(page, "replace")
    if page != "cp1252" or NOT_WESTERN.search(text):
        warnings.append(
            Message(
                "The file was read as {encoding}. If letters look wrong, save it as UTF-8.",
                encoding=CODE_PAGES[page],
            )
        )
    return text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for offset, encoding in enumerate(["utf-16-be", "utf-16-le"]):
        if head[offset::2].count(0) > len(head) // 3:
            return encoding
    return None


def _as_windows(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def tidy(text: str) -> str:
    """One line with single spaces, composed umlauts and nothing invisible."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", text.translate(INVISIBLE))
    return " ".join(text.split())


def spelled_out(text: str) -> str:
    """`Größe` as `Groesse`, even where the dots are a character of their own."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).translate(SPELLED_OUT)


def fold(text: str) -> str:
    """The same for `Zähler`, `ZÄHLER` and `Zaehler`."""
    return spelled_out(unicodedata.normalize("NFKC", tidy(text)).casefold()).replace("€", "eur")


def excerpt(value: object) -> str:
    """Enough of a value to find it again, for a message."""
    text = tidy(str(value)[:200])
    return text if len(text) <= 60 else text[:59] + "…"

"""Bytes to text, however the file was saved."""

import codecs
import re

from idealtheta.errors import InvalidInputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,30}[mK]")  # as in output saved from a terminal
_DOCUMENTS = {
    b"%PDF-": "a PDF file",
    b"PK\x03\x04": "a ZIP or Office file",
    b"{\\rtf": "an RTF file",
    b"\x1f\x8b": "gzipped",
}


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or by where the zero bytes of ASCII characters fall."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    zero = [4 * head[k::4].count(0) / max(len(head), 1) for k in range(4)]
    if min(zero[2:]) > 0.9 and zero[0] < 0.1:
        return "utf-32-le"
    if min(zero[:2]) > 0.9 and zero[3] < 0.1:
        return "utf-32-be"
    even, odd = zero[0] + zero[2], zero[1] + zero[3]
    if odd > 0.5 > 2 * even:
        return "utf-16-le"
    return "utf-16-be" if even > 0.5 > 2 * odd else None


def _narrow(line: bytes) -> str:
    """UTF-8, or else Windows-1252. The Greek of another code page becomes accented letters, which no formula holds."""
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")


def plain_line_ends(text: str) -> str:
    """The text with `\\n` for the line ends of every system, also those that were converted twice."""
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def decode(data: bytes, source_name: str = "<input>", encoding: str | None = None) -> str:
    """The text of a file, with `\\n` for its line ends and no byte-order mark.

    >>> decode("θ₃ = φ(q)".encode("utf-16"))
    'θ₃ = φ(q)'
    """
    for start, kind in _DOCUMENTS.items():
        if data.startswith(start):
            raise InvalidInputError(f"{source_name} is {kind}; save the formulas as plain text")
    encoding = encoding or _wide_encoding(data)
    try:
        text = data.decode(encoding) if encoding else "".join(map(_narrow, data.splitlines(keepends=True)))
    except LookupError:
        raise InvalidInputError(f"there is no text encoding called {encoding!r}") from None
    except ValueError as error:
        raise InvalidInputError(f"{source_name} is not valid {encoding}: {error}") from None
    if "\0" in (text := text.rstrip("\0")):
        raise InvalidInputError(f"{source_name} holds zero bytes, so it is not text; name its encoding with --encoding")
    return plain_line_ends(_COLOUR.sub("", text.removeprefix("\ufeff")))

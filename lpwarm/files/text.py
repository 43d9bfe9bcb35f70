"""Text as people save it, made plain: one encoding, one kind of line end, one kind of space.

Lines keep their numbers and characters their columns. A code page is never guessed, since a wrong
guess would garble names, and could split them.
"""

import codecs
import re
from collections.abc import Iterator

from lpwarm.model.errors import Fault, InputError

NUMBER = re.compile(r"[+-]?((\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?|inf|infinity)", re.I | re.ASCII)
"""A number as MPS files spell it, Fortran's exponents included."""

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",  # Before UTF-16, whose mark it begins with.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UNMARKED = {rb"[^\0]\0[^\0]\0": "utf-16-le", rb"\0[^\0]\0[^\0]": "utf-16-be"}
_ARCHIVES = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "Zstandard", b"7z\xbc\xaf": "7z"}

_ODD_SPACE = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")
_ODD_LINE_END = re.compile("[\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff]")
_CONTROL = re.compile("[\0-\x1f\x7f]")
_UNDECODED = re.compile("[\ud800-\udfff]")


def decode(data: bytes, encoding: str | None = None) -> str:
    """``data`` as plain text that ends in a newline. A byte-order mark overrules ``encoding``.

    Bytes that should be UTF-8 and are not stay as lone surrogates, since they do no harm in a
    comment. ``require_decoded`` refuses them anywhere else.
    """
    for magic, archive in _ARCHIVES.items():
        if data.startswith(magic):
            raise Fault(f"it is a {archive} file: unpack it, or use gzip, bzip2 or xz")
    text = plain(characters(data, encoding))
    if text.endswith(("\x1a", "\x1a\n")):  # The end-of-file mark of DOS.
        text = text[: text.rindex("\x1a")]
    if "\0" in text:
        raise Fault("it holds a NUL byte, so it is not text", line_at(text, text.index("\0")))
    if not text or text.isspace():
        raise Fault("the file is empty")
    return text if text.endswith("\n") else text + "\n"


def plain(text: str) -> str:
    """``text`` with newlines and spaces as its only white space."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = _ODD_SPACE.sub(" ", _ODD_LINE_END.sub("\n", _INVISIBLE.sub("", text)))
    if "\t" in text:
        text = text.expandtabs()
    return text.replace("\f", " ").replace("\v", " ")


def is_decoded(text: str) -> bool:
    """Whether ``text`` is free of bytes of an unknown code page."""
    return text.isascii() or not _UNDECODED.search(text)


def require_decoded(text: str, first_line: int = 1) -> None:
    """Refuse a piece of text, free of comments, that holds a byte of an unknown code page."""
    if not text.isascii() and (found := _UNDECODED.search(text)):
        raise Fault(
            f"byte 0x{ord(found[0]) & 0xFF:02X} is not UTF-8, and its meaning depends on the code "
            "page: save the file as UTF-8, or name its encoding, such as cp1252",
            first_line - 1 + line_at(text, found.start()),
        )


def require_printable(text: str, line: int) -> None:
    """Refuse a piece of one line that holds a control character or an undecoded byte."""
    if not text.isprintable():
        require_decoded(text, line)
        if found := _CONTROL.search(text):
            raise Fault(f"it holds the control character {found[0]!r}", line)


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, each with its number and without its trailing spaces."""
    for number, line in enumerate(text.split("\n"), 1):
        if line := line.rstrip(" "):
            yield number, line


def line_at(text: str, position: int) -> int:
    """The number of the line that holds ``text[position]``."""
    return text.count("\n", 0, position) + 1


def last_line(text: str) -> int:
    """The number of the last line that is not blank."""
    return line_at(text, len(text.rstrip()))


def quoted(text: str) -> str:
    """A piece of a file, fit for a message: short, and with nothing for a terminal to obey."""
    text = text.strip(" ")
    return repr(text if len(text) <= 60 else text[:60] + "...")


def printable(text: str) -> str:
    """``text`` on one line, with escapes for the characters that could steer a terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def characters(data: bytes, encoding: str | None = None) -> str:
    """The first step of ``decode``, which leaves tabs and line ends as they are."""
    marked = [name for mark, name in _MARKS.items() if data.startswith(mark)]
    unmarked = [name for start, name in _UNMARKED.items() if re.match(start, data)]
    encoding = next(filter(None, [*marked, encoding, *unmarked]), "utf-8")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if codecs.lookup(encoding).name != "utf-8":
            before = plain(data[: error.start].decode(encoding, "replace"))
            cause = f"it is not valid {encoding}: {error.reason}"
            raise Fault(cause, line_at(before, len(before))) from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"encoding is {encoding!r}, which is not a text encoding") from None
    text = data.decode("utf-8", "surrogateescape")
    # This byte is the no-break space in every Windows and ISO code page. Among other such bytes it
    # might be half of a character.
    return re.sub("(?<![^\0-\x7f])\udca0+", lambda run: " " * len(run[0]), text)

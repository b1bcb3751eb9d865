"""Turn a path or an open file into text. Every reader decodes here."""

import codecs
import gzip
import io
import os
import re
import reprlib
import zlib
from dataclasses import dataclass, field
from typing import IO, Any, Protocol, TypeAlias

from nx_list_recolor._read.labels import warn
from nx_list_recolor.exceptions import InvalidInstance

MAX_DECOMPRESSED_BYTES = 128 * 2**20  # more lets a small file take more memory

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_ESCAPES_TO_CP1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or a workbook; extract it or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save it as CSV",
    b"BZh91AY": "compressed with bzip2; pass bz2.open(path)",
    b"\xfd7zXZ": "compressed with xz; pass lzma.open(path)",
}


class Readable(Protocol):
    def read(self) -> str | bytes: ...


Path: TypeAlias = str | os.PathLike[str]
Input: TypeAlias = Path | Readable
Output: TypeAlias = Path | IO[Any]


@dataclass
class Text:
    """The content of a file, with the name to give in errors.

    For a table in memory it has no content, and counts in rows.
    """

    name: str
    content: str = ""
    encoding_is_guessed: bool = False
    warned: set[str] = field(default_factory=set)
    unit: str = "line"

    def lines(self) -> io.StringIO:
        # str.splitlines would also split at form feeds and U+2028.
        return io.StringIO(self.content, newline="")

    def error(self, line: int, message: str) -> InvalidInstance:
        return InvalidInstance(f"{self.name}, {self.unit} {line}: {message}")

    def warn(self, line: int, message: str) -> None:
        warn(f"{self.name}, {self.unit} {line}: {message}")

    def warn_once(self, topic: str, line: int, message: str) -> None:
        if topic not in self.warned:
            self.warned.add(topic)
            self.warn(line, message)


def quote(value: object) -> str:
    """Return a repr that is short enough for a message."""
    shortener = reprlib.Repr()
    shortener.maxstring = 60
    shortener.maxlist = 30
    return shortener.repr(value)


def read_text(path: Input, encoding: str | None) -> Text:
    """Read all of `path`, leaving an open file open."""
    return decoded(*read_data(path), encoding)


def read_data(path: Input) -> tuple[Text, str | bytes]:
    """Return a `Text` that is still empty, and the decompressed content for it."""
    data: str | bytes
    if isinstance(path, str | os.PathLike):
        text = Text(os.fsdecode(path))
        with open(path, "rb") as file:
            data = file.read()
    elif hasattr(path, "read"):
        name = getattr(path, "name", None)
        text = Text(name if name and isinstance(name, str) else "<file>")
        data = _read_open_file(text, path)
    else:
        raise InvalidInstance(
            f"expected a path or an open file, got {type(path).__name__}"
        )
    return text, data if isinstance(data, str) else _decompress(text, data)


def decoded(text: Text, data: str | bytes, encoding: str | None) -> Text:
    if not isinstance(data, str):
        data = _decode(text, data, encoding)
    if "\0" in data:
        raise text.error(
            _last_line(data[: data.index("\0")]),
            "found a NUL character; the file is not text, or needs another encoding=",
        )
    # DOS tools end a file with Ctrl-Z.
    text.content = data.lstrip("\ufeff").removesuffix("\x1a")
    return text


def _read_open_file(text: Text, file: Readable) -> str | bytes:
    try:
        data = file.read()
    except UnicodeError as error:
        raise InvalidInstance(
            f"{text.name}: {error}; pass the path, or open the file in binary mode"
        ) from None
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InvalidInstance(f"{text.name}: damaged archive ({error})") from None
    encoding = getattr(file, "encoding", None)
    if isinstance(data, str) and isinstance(encoding, str):
        return _ungarbled(text, data, encoding)
    return data


def _ungarbled(text: Text, content: str, encoding: str) -> str:
    """Undo the reading of UTF-8 in a code page, which `open` does on Windows."""
    try:
        if content.isascii() or codecs.lookup(encoding).name.startswith("utf"):
            return content
        # Text that really is in a code page is hardly ever valid UTF-8.
        meant = content.encode(encoding).decode("utf-8")
    except (UnicodeError, LookupError):
        return content
    first = re.search(r"[^\x00-\x7f]", meant)
    if first is None:  # the encoding has seven bits, as ISO-2022 does
        return content
    if not meant.startswith("\ufeff"):
        text.warn(
            _last_line(meant[: first.start()]),
            f"the file was opened as {encoding} but looks like UTF-8, and was read as "
            "that; to settle it, pass its path and encoding=",
        )
    return meant


def _decompress(text: Text, data: bytes) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        try:
            with gzip.open(io.BytesIO(data)) as file:
                data = file.read(MAX_DECOMPRESSED_BYTES + 1)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InvalidInstance(f"{text.name}: damaged gzip ({error})") from None
        if len(data) > MAX_DECOMPRESSED_BYTES:
            raise InvalidInstance(
                f"{text.name} expands beyond the limit of "
                f"{MAX_DECOMPRESSED_BYTES // 2**20} MiB; if you trust it, pass "
                "gzip.open(path)"
            )
    for signature, description in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InvalidInstance(f"{text.name} is {description}")
    return data


def _decode(text: Text, data: bytes, encoding: str | None) -> str:
    marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark))
    known = next(marked, encoding) or _unmarked_utf16(data)
    try:
        return data.decode(known or "utf-8")
    except LookupError:
        raise InvalidInstance(f"encoding: {known!r} is not a text encoding") from None
    except UnicodeDecodeError as error:
        if known:
            line = _last_line(data[: error.start].decode(known, "replace"))
            raise text.error(
                line, f"not valid {known} ({error.reason}); check encoding="
            ) from None
    # The guess matters only if a label depends on it, so labels check it.
    text.encoding_is_guessed = True
    # Byte by byte, so that one pasted character does not garble a UTF-8 file.
    return data.decode("utf-8", "surrogateescape").translate(_ESCAPES_TO_CP1252)


def _unmarked_utf16(data: bytes) -> str | None:
    # Digits, delimiters and line ends all have a zero high byte.
    sample = data[:4096]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= len(sample) // 16:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _last_line(content: str) -> int:
    return len(re.findall(r"\r\n?|\n", content)) + 1

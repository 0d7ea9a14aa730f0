"""From a path to lines of text: the one place that unpacks, decodes, and holds a file to its limits."""

import bz2
import codecs
import gzip
import io
import logging
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from recon.base.errors import InputError

MAX_BYTES = 8 << 30
MAX_LINE = 16 << 20
MAX_INFLATION = 100
"""Graphs compress some 3 to 40 times. This applies only once there is more than `MAX_LINE` to hold."""
_CHUNK = 1 << 20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_PACKED = {
    "gzip": re.compile(b"\x1f\x8b"),
    "bz2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"),
    "xz": re.compile(b"\xfd7zXZ"),
}
_UNPACKERS: dict[str, Callable[[Any], Any]] = {"gzip": gzip.open, "bz2": bz2.open, "xz": lzma.open}
_NEEDS_NO_LINES = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*[<{\[]|PK\x03\x04")
log = logging.getLogger("recon")


@dataclass(frozen=True)
class Text:
    data: bytes
    encoding: str

    def whole(self) -> str:
        return self.data.decode(self.encoding)

    def head(self) -> str:
        return self.data[: 1 << 16].decode(self.encoding, "ignore")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered from 1, each with its own line end."""
        return enumerate(io.TextIOWrapper(io.BytesIO(self.data), self.encoding, newline=""), 1)


def read_bytes(path: Path) -> bytes:
    """The content, unpacked if need be."""
    content, line, packed = io.BytesIO(), 0, ""
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            check_size(path, size, size)
            packed = next((name for name, magic in _PACKED.items() if magic.match(file.peek(10))), "")
            stream = _UNPACKERS[packed](file) if packed else file
            chunk = stream.read(_CHUNK)
            has_lines = not _NEEDS_NO_LINES.match(chunk)
            while chunk:
                content.write(chunk)
                check_size(path, content.tell(), file.tell() if packed and size else content.tell())
                line = 0 if b"\n" in chunk or b"\r" in chunk else line + len(chunk)
                if has_lines and line >= MAX_LINE:
                    raise InputError(f"{path} has a line longer than the limit of {MAX_LINE >> 20} MiB. Is it a graph?")
                chunk = stream.read(_CHUNK)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        if not (isinstance(error, OSError) and error.strerror):
            raise InputError(f"{path} is a damaged or cut-off {packed} file ({error}). Get it again.") from None
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    return content.getvalue()


def check_size(path: Path, size: int, packed_size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{path} holds more than the limit of {MAX_BYTES >> 30} GiB. Keep only the edge list.")
    if size > max(MAX_LINE, MAX_INFLATION * packed_size):
        raise InputError(
            f"{path} unpacks to over {MAX_INFLATION} times its size, which is the limit. If you trust it, unpack it."
        )


def decode(path: Path, data: bytes, encoding: str | None = None) -> Text:
    """A byte-order mark or a declaration settles the encoding. Then UTF-8 is tried, and last Windows-1252."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if marked and encoding and not _same_family(marked, encoding):
        raise InputError(f"{path} begins with the byte-order mark of {marked}. Leave out --encoding {encoding}.")
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", data)
    choices = [marked or encoding or _unmarked_utf16(data)]
    if choices == [None]:
        choices = [*([declared[1].decode()] if declared and b"16" not in declared[1] else []), "utf-8", "cp1252"]
    for place, choice in enumerate(choices):
        try:
            decoded = data.decode(choice or "")
        except LookupError:
            raise InputError(f"There is no encoding {choice!r}. Pass --encoding with one such as cp1250.") from None
        except UnicodeError:
            continue
        if "\0" in decoded:
            raise InputError(f"{path} is not text: it holds NUL characters. Check that it is the right file, intact.")
        if place and choice == "cp1252":
            _refuse_mixture(path, data)
            log.warning("%s is not UTF-8, and was read as Windows-1252. If names look wrong, pass --encoding.", path)
        return Text(data, choice or "")
    raise InputError(f"{path} is not text in {' or '.join(map(str, choices))}. If it is text, pass --encoding.")


def _same_family(marked: str, given: str) -> bool:
    try:
        return codecs.lookup(given).name.startswith(marked.removesuffix("-sig"))
    except LookupError:
        return False


def read_small_text(path: Path) -> str:
    return decode(path, read_bytes(path)).whole()


def _refuse_mixture(path: Path, data: bytes) -> None:
    """UTF-8 with a stray byte would be garbled all over if it were read as a code page."""
    text = data.decode("utf-8", "replace")
    if len(re.findall("[^\0-\x7f\ufffd]", text)) >= text.count("\ufffd"):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(f"{path}, line {line}: this is not UTF-8, unlike the rest. Correct it, or pass --encoding.")


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators have a zero high byte, and no other encoding of text has zeros at all."""
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    return None if abs(even - odd) <= len(data[:4096]) / 16 else "utf-16-be" if even > odd else "utf-16-le"

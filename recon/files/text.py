"""From a path to lines of text: the one place that unpacks, decodes, and holds a file to its limits."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import webencodings

from recon.base.errors import InputError

MAX_BYTES = 8 << 30
MAX_LINE = 16 << 20
MAX_INFLATION = 100
"""The most by which a compressed file may grow, once it exceeds `MAX_LINE`. Graphs compress some 3 to 40 times."""
_CHUNK = 1 << 20
_PACKED = {
    "gzip": re.compile(b"\x1f\x8b"),
    "bz2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"),
    "xz": re.compile(b"\xfd7zXZ"),
}
_UNPACKERS: dict[str, Callable[[Any], Any]] = {"gzip": gzip.open, "bz2": bz2.open, "xz": lzma.open}
_NEEDS_NO_LINES = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*[<{\[]|PK\x03\x04")
_NAME_IT = "Save it as UTF-8, or name its encoding, as in --encoding cp1252 or --encoding utf-16-le."


@dataclass(frozen=True)
class Text:
    """The decoded contents of a file."""

    data: bytes
    """The text in UTF-8, which takes less memory than a string may."""

    def whole(self) -> str:
        return self.data.decode()

    def head(self) -> str:
        return self.data[: 1 << 16].decode(errors="ignore")

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines, numbered from 1, each with its own line end."""
        return enumerate(io.TextIOWrapper(io.BytesIO(self.data), "utf-8", newline=""), 1)


def read_bytes(path: Path) -> bytes:
    """The content, unpacked if need be."""
    content = io.BytesIO()
    line = 0
    packed = ""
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


def decode(path: Path, data: bytes, encoding: str | None = None, way_out: str = _NAME_IT) -> Text:
    """The text of a file, decoded by its byte-order mark, or else in the `encoding`, or else in UTF-8."""
    name = encoding or "UTF-8"
    try:
        "".encode(name)  # This refuses a codec that is not for text.
        text = Text(webencodings.decode(data, webencodings.Encoding(name, codecs.lookup(name)), "strict")[0].encode())
    except LookupError:
        raise InputError(f"There is no encoding {name!r}. Pass --encoding with one such as cp1250.") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"{path}, line {line}: this is not text in {name}. {way_out}") from None
    if b"\0" in text.data:
        raise InputError(f"{path} is not text in {name}: it holds NUL characters. {way_out}")
    return text


def read_small_text(path: Path) -> str:
    return decode(path, read_bytes(path), way_out="Save it as UTF-8.").whole()

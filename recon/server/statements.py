"""Reads the statements in cypher/, and fills their gaps."""

import re
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# A wheel holds the folder inside the package; a checkout, beside it.
_FOLDER = _PACKAGE / "cypher" if (_PACKAGE / "cypher").is_dir() else _PACKAGE.parent / "cypher"


class Cypher(str):
    """Text that is Cypher already, every name in it escaped."""

    file = ""
    """The file that the text was read from, if it is a whole statement."""

    @classmethod
    def read_from(cls, file: str, text: str) -> "Cypher":
        cypher = cls(text)
        cypher.file = file
        return cypher


def statement(name: str, /, **gaps: str) -> Cypher:
    """The statement in a file of cypher/, with its gaps filled. Whatever is not marked as `Cypher` is escaped as a
    name."""

    def filled(gap: re.Match[str]) -> str:
        text = gaps[gap[1]]
        return text if isinstance(text, Cypher) else escape(text)

    return Cypher.read_from(f"cypher/{name}.cypher", re.sub(r"`<(\w+)>`", filled, _text(name)))


def escape(name: str) -> str:
    r"""A name as Cypher must see it. The server reads \u0060 as a backtick, so backslashes are escaped as well.

    >>> print(escape("road `A`"))
    `road ``A```
    """
    return "`" + name.replace("\\", "\\u005C").replace("`", "``") + "`"


@cache
def _text(name: str) -> str:
    lines = (_FOLDER / f"{name}.cypher").read_text(encoding="utf-8").splitlines()
    return "\n".join(line for line in lines if not line.lstrip().startswith("//"))

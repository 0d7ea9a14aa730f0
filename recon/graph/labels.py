"""A vertex's labels as one attribute of a file or of a networkx graph, spelled as in Cypher and in APOC's exports."""

import re
from collections.abc import Sequence

_LABEL = re.compile(r":(?:`((?:[^`]|``)*)`|([^:`]+))")


def spell_labels(labels: Sequence[str]) -> str:
    """Labels as Cypher writes them.

    >>> spell_labels(["User", "a:b"]), spell_labels([])
    (':User:`a:b`', '')
    """
    return "".join(f":{label}" if label.isidentifier() else f":`{label.replace('`', '``')}`" for label in labels)


def read_labels(attributes: Sequence[object]) -> list[list[str]] | None:
    """The labels in each vertex's attribute, which may be text or a list. None if no vertex has a label.

    >>> read_labels([":User:`a:b`", ["Group"], None]), read_labels([None, "a remark"])
    ([['User', 'a:b'], ['Group'], []], None)
    """
    if not any(isinstance(each, str | list | tuple | set | frozenset) for each in attributes):
        return None
    labels = [sorted(_of_one(each)) for each in attributes]
    return labels if any(labels) else None


def _of_one(attribute: object) -> list[str]:
    if isinstance(attribute, list | tuple | set | frozenset):
        return [str(label) for label in attribute]
    if isinstance(attribute, str) and attribute.startswith(":"):
        return [quoted.replace("``", "`") or plain for quoted, plain in _LABEL.findall(attribute)]
    return []

"""The verdict on two graphs: one of four, with what it rests on."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from recon.base.choices import ASPECTS, Aspect, Verdict
from recon.base.wording import counted, joined, listed
from recon.graph import change_list
from recon.graph.change_list import Entry
from recon.graph.differences import Differences

_MOST_CHANGES = 50
_MOST_UNSEEN = 10
_MOST_UNFOLDED = 2
"""A vertex with more edges has them counted, and not listed."""
_IN_WORDS = {"parallels": "parallel edges", "properties": "other properties"}


class Diff(Differences):
    """What the second graph lacks (`missing`), adds (`extra`) and weighs differently (`changed`).

    `str()` of it is the change list, as the command prints it.
    """

    @property
    def verdict(self) -> Verdict:
        vertices = self.missing_vertices or self.extra_vertices or self.relabelled
        if self.missing or self.extra or self.changed or vertices or self.unexplained_recounts():
            return "changes"
        if self.unseen:
            return "undecided"
        is_unproved = self.guarantee or any(self.partial) or any(self.guessed)
        leaves_out = set(self.ignored) - {"properties"} or self.not_compared
        return "no difference found" if is_unproved or leaves_out else "identical"

    @property
    def identical(self) -> bool:
        """Whether nothing differs and nothing is left open. The `verdict` tells whether that is proved."""
        return self.verdict in ("identical", "no difference found")

    @property
    def undecided(self) -> bool:
        return self.verdict == "undecided"

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> Iterator[str]:
        """The answer comes first, and what it covers after it."""
        yield from self.cautions()
        if self.verdict == "changes":
            yield f"{self.headline}:"
            yield from _listing(change_list.entries(self), _MOST_CHANGES)
        elif self.undecided:
            yield f"{self.headline}:"
        else:
            yield f"{self.headline}."
        yield from _listing(change_list.unseen_entries(self), _MOST_UNSEEN)
        compared = [] if self.verdict == "changes" else ["Compared were {} and {}.".format(*self.names)]
        if sentences := compared + self.scope():
            yield " ".join(sentences)

    @property
    def headline(self) -> str:
        partly = " in the part selected" if self.selection and self.selection.rest else ""
        match self.verdict:
            case "changes":
                return change_list.headline(self)
            case "undecided":
                return f"Undecided, with {counted(len(self.unseen), self.noun)} neither shown nor ruled out"
            case "no difference found":
                return f"No difference found{partly}"
            case "identical":
                return f"The two graphs are identical{partly}"

    def cautions(self) -> list[str]:
        """What must be read before the verdict."""
        sentences = []
        for name, is_partial, is_guess in zip(self.names, self.partial, self.guessed, strict=True):
            if is_guess:
                sentences.append(f"Take care: {name} is a guess. Its edges may be false, and others may be missing.")
            elif is_partial:
                sentences.append(
                    f"Take care: {name} is partial, as its budget ended it. "
                    f"An {self.noun} that it lacks may be no change."
                )
        return sentences

    def scope(self) -> list[str]:
        """Sentences on what the verdict covers, where that is not simply both graphs whole."""
        sentences = [self.selection.scope] if self.selection else []
        isolated = [counted(len(self.not_compared), "isolated vertex")] if self.not_compared else []
        sentences += not_covered(self.ignored, self.unused, "compared", isolated)
        if self.recounts and not self.unexplained_recounts():
            counts = listed([f"{name} from {before:,} to {after:,}" for name, before, after in self.recounts])
            sentences.append(f"The counts of relationships differ: {counts}.")
        if guarantee := self.guarantee:
            within = f", to within {guarantee.resolution:g}" if guarantee.resolution else ""
            sentences.append(f"This is as far as {'paths' if guarantee.paths else 'plain distances'} show{within}.")
            if guarantee.name == "sampled" and (self.missing or self.extra):
                sentences.append(
                    "A sampled graph may lack a few edges, so one that only the other has may be no change."
                )
            if self.unseen and guarantee.name == "seen":
                sentences.append("An edge that no path used may be gone, or may only be avoided.")
            elif self.unseen:
                sentences.append("They cannot show an edge that another path matches or beats.")
        return sentences

    def as_dict(self) -> dict[str, Any]:
        """As `--json` prints it."""
        return {
            "verdict": self.verdict,
            "identical": self.identical,
            "undecided": self.undecided,
            "missing": _as_objects(self.missing),
            "extra": _as_objects(self.extra),
            "changed": _as_objects(self.changed),
            "missing_vertices": self.missing_vertices,
            "extra_vertices": self.extra_vertices,
            "not_compared": self.not_compared,
            "unseen": _as_objects(self.unseen),
            "selection": self.selection and self.selection.as_dict(),
            "directed": self.directed,
            "ignored": list(self.ignored),
            "unused": list(self.unused),
            "recounts": _as_objects(self.recounts),
            "relabelled": _as_objects(self.relabelled),
            "labels_compared": self.labels_compared,
            "partial": any(self.partial),
            "guessed": any(self.guessed),
            "compared": list(self.names),
        }


def _as_objects(rows: Sequence[NamedTuple]) -> list[dict[str, Any]]:
    return [row._asdict() for row in rows]


def not_covered(ignored: Collection[Aspect], unused: Sequence[str], verb: str, more: Sequence[str] = ()) -> list[str]:
    """A sentence on what was left out, if anything was.

    >>> not_covered(["loops", "direction"], ["ROAD.lanes"], "compared")
    ['Not compared: direction, loops and the numbers in ROAD.lanes.']
    """
    aspects = [_IN_WORDS.get(aspect, aspect) for aspect in ASPECTS if aspect in ignored]
    numbers = [f"the numbers in {', '.join(unused)}"] if unused else []
    parts = [*more, *aspects, *numbers]
    return [f"Not {verb}: {joined(parts)}."] if parts else []


def _listing(entries: Sequence[Entry], most: int) -> Iterator[str]:
    for verb, text, folded in entries[:most]:
        yield f"  {verb:<10} {text}"
        if len(folded) <= _MOST_UNFOLDED:
            yield from (f"{'':<15}{edge}" for edge in folded)
    if len(entries) > most:
        yield f"  ... and {len(entries) - most:,} more. --json lists them all."

"""The verdict on two graphs: one of four, with what it rests on."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from recon.base.choices import ASPECTS, Aspect, Verdict
from recon.base.wording import counted, joined, listed
from recon.diff import change_list
from recon.diff.change_list import ChangeLine, Wording
from recon.diff.changes import Recount
from recon.diff.differences import Differences

_MOST_CHANGES = 50
_MOST_UNSEEN = 10
_MOST_UNFOLDED = 2
"""A vertex with more edges has them counted, and not listed."""
_IN_WORDS = {"parallels": "parallel edges"}


class Diff(Differences):
    """The `changes` between two graphs, and the `verdict` on them.

    `str()` of it is the change list, as the command prints it.
    """

    @property
    def verdict(self) -> Verdict:
        if self.changes:
            return "changes"
        if self.unseen or self.unsettled or self.needs_live:
            return "undecided"
        is_unproved = self.guarantee or any(self.partial) or any(self.guessed) or any(self.moving)
        return "no difference found" if is_unproved or self.ignored or self.not_compared else "identical"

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
        yield self.headline + (":" if self.undecided and self.unseen else ".")
        yield from _listing(self.change_lines(_MOST_CHANGES), len(self.changes))
        yield from _listing(self.unseen_lines(_MOST_UNSEEN), len(self.unseen))
        compared = [] if self.verdict == "changes" else ["Compared were {} and {}.".format(*self.names)]
        if sentences := compared + self.scope():
            yield " ".join(sentences)

    def change_lines(self, most: int) -> list[ChangeLine]:
        """At most `most` changes in words, with some of each kind."""
        return list(map(self._wording.line, change_list.some_of_each_kind(self.changes, most)))

    def unseen_lines(self, most: int) -> list[ChangeLine]:
        return [ChangeLine("unseen", self._wording.weighed(edge)) for edge in self.unseen[:most]]

    @property
    def _wording(self) -> Wording:
        return Wording("relationship" if self.directed and self.selection else self.noun, self.captions)

    @property
    def _span(self) -> str:
        """The words that say from which graph to which the changes read."""
        before, after = reversed(self.names) if self.earlier == 1 else self.names
        is_until_now = self.earlier is not None and after == "the hidden graph"
        return f"since {before}" if is_until_now else f"from {before} to {after}"

    @property
    def headline(self) -> str:
        partly = " in the part selected" if self.selection and self.selection.rest else ""
        match self.verdict:
            case "changes":
                return f"{counted(len(self.changes), 'change')} {self._span}: {change_list.totals(self.changes)}"
            case "undecided" if self.unseen:
                return f"Undecided, with {counted(len(self.unseen), self.noun)} neither shown nor ruled out"
            case "undecided" if self.unsettled:
                alike = counted(self.unsettled, "node")
                return f"Undecided, as {alike} that look alike could neither be paired nor be shown to differ"
            case "undecided":
                return "Undecided, as no difference was found in a database that was never still"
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
        sentences = self._about_moving()
        sentences += [self.selection.scope] if self.selection else []
        sentences += [f"Ignored properties: {listed(self.ignore)}."] if self.ignore else []
        isolated = [counted(len(self.not_compared), "isolated vertex")] if self.not_compared else []
        sentences += not_covered(self.ignored, self.unused, "compared", isolated)
        sentences += self.notes
        if self.recounts and not any(isinstance(each, Recount) for each in self.changes):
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

    def _about_moving(self) -> list[str]:
        sentences = [
            f"The database was moving: {name} was written to while it was read, so it may never have been like this."
            for name, is_moving in zip(self.names, self.moving, strict=True)
            if is_moving
        ]
        return sentences + ["Try again when it is still, or pass --live to accept such a read."] * self.needs_live

    def as_dict(self) -> dict[str, Any]:
        """The diff as `--json` prints it. `document.py` has its shape."""
        return {
            "verdict": self.verdict,
            "identical": self.identical,
            "undecided": self.undecided,
            "changes": [each.as_dict() for each in self.changes],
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
            "ignore": list(self.ignore),
            "unused": list(self.unused),
            "recounts": _as_objects(self.recounts),
            "relabelled": _as_objects(self.relabelled),
            "labels_compared": self.labels_compared,
            "properties_compared": self.properties_compared,
            "moving": any(self.moving),
            "partial": any(self.partial),
            "guessed": any(self.guessed),
            "compared": list(self.names),
        }


def _as_objects(rows: Sequence[NamedTuple]) -> list[dict[str, Any]]:
    return [row._asdict() for row in rows]


def not_covered(ignored: Collection[Aspect], unused: Sequence[str], verb: str, more: Sequence[str] = ()) -> list[str]:
    """A sentence on what was left out, if anything was.

    >>> not_covered(["loops", "properties", "direction"], ["ROAD.lanes"], "compared")
    ['Not compared: direction, loops and properties, such as ROAD.lanes.']
    """
    parts = [*more, *(_IN_WORDS.get(aspect, aspect) for aspect in ASPECTS if aspect in ignored)]
    examples = f", such as {listed(unused)}" if unused and "properties" in ignored else ""
    return [f"Not {verb}: {joined(parts)}{examples}."] if parts else []


def _listing(lines: Sequence[ChangeLine], total: int) -> Iterator[str]:
    for kind, text, folded in lines:
        yield f"  {kind:<10} {text}"
        if len(folded) <= _MOST_UNFOLDED:
            yield from (f"{'':<15}{edge}" for edge in folded)
    if total > len(lines):
        yield f"  ... and {total - len(lines):,} more. --json lists them all."

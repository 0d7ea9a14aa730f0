"""What a user can say about a file, where the file does not say it."""

import csv
from dataclasses import dataclass

from recon.base.choices import InvalidWeights
from recon.base.errors import InputError


@dataclass(frozen=True)
class ReadOptions:
    columns: str | None = None
    """SOURCE,TARGET or SOURCE,TARGET,WEIGHT, as names or as numbers from 1."""
    weight: str | None = None
    key: str | None = None
    """The attribute that names a vertex."""
    invalid_weights: InvalidWeights = "error"
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    unweighted: bool = False
    directed: bool = False
    shared: bool = False
    """The options serve two graphs, so `columns` and `weight` pass over one that is in recon's own form."""

    def __post_init__(self) -> None:
        if self.unweighted and self.weight:
            raise InputError("--unweighted and --weight contradict each other. Leave one out.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"--decimal is {self.decimal!r}. It must be a point or a comma.")
        if self.delimiter not in (None, "tab", "space") and (
            len(self.delimiter or "") != 1 or self.delimiter in '"\r\n'
        ):
            raise InputError(f"--delimiter is {self.delimiter!r}. It must be one character, or tab, or space.")

    @property
    def column_names(self) -> list[str]:
        if self.columns is None:
            return []
        try:
            names = [name.strip() for name in next(csv.reader([self.columns]), [])]
        except csv.Error:
            names = []
        if len(names) not in (2, 3):
            raise InputError(
                f"--columns names {len(names)} columns. Pass SOURCE,TARGET,WEIGHT, as names or as numbers from 1."
            )
        return names

    def given(self) -> set[str]:
        """Of those that only some formats take."""
        return {
            name for name in ("columns", "delimiter", "encoding", "sheet", "key") if getattr(self, name) is not None
        }

"""The base of the models of what comes from outside, and of what `--json` prints."""

from typing import Annotated, Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import from_json

from recon.base.errors import InputError, ReconError

Count = Annotated[int, Field(ge=0)]
Amount = Annotated[float, Field(ge=0)]


class Record(BaseModel):
    """A model that is validated once, where it enters recon, and is trusted from then on."""

    model_config = ConfigDict(
        frozen=True, strict=True, allow_inf_nan=False, defer_build=True, hide_input_in_errors=True
    )
    FORMATS: ClassVar[tuple[int, ...]] = ()
    """The versions of a stored record that this recon reads."""

    @classmethod
    def parse(cls, data: object, name: str, way_out: str, error: type[ReconError] = InputError) -> Self:
        """The record in `data`, which is JSON text or plain values. An error gives its `name`, and never quotes a
        value."""
        try:
            fields = from_json(data) if isinstance(data, str | bytes) else data
        except ValueError:
            raise error(f"{name} is damaged: it is not JSON. {way_out}") from None
        cls.require_known_format(fields, name, error)
        try:
            return cls.model_validate(fields)
        except ValidationError as invalid:
            fault = invalid.errors()[0]
            if isinstance(ours := fault.get("ctx", {}).get("error"), ReconError):
                raise ours from None
            field = ".".join(map(str, fault["loc"])) or "the whole"
            raise error(f"{name} is damaged ({field}: {fault['msg'].lower()}). {way_out}") from None

    @classmethod
    def require_known_format(cls, fields: object, name: str, error: type[ReconError] = InputError) -> None:
        version = fields.get("format") if isinstance(fields, dict) else None
        if cls.FORMATS and isinstance(version, int) and version > max(cls.FORMATS):
            known = " and ".join(map(str, cls.FORMATS))
            raise error(f"{name} has format {version}, and this recon reads {known}. Upgrade recon.")

    def replace(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)

    def as_dict(self) -> dict[str, Any]:
        """The record as plain values. A field that was not given is absent, and not null."""
        return self.model_dump(exclude_unset=True)


class Range(Record):
    """The low and the high end of an estimate."""

    low: int | float
    high: int | float

"""The key that a hosted or proxied server wants. It is never printed or stored."""

import re
from pathlib import Path
from typing import Annotated, Self
from urllib.parse import quote, unquote

from pydantic import Field

from recon.base.records import Record
from recon.files.environment import read_variables


class ApiKeys(Record):
    """The secrets that a hosted routing service wants with each request."""

    RECON_OSRM_HEADER: Annotated[str, Field(pattern=r"^([A-Za-z0-9_-]+: *[!-~][ -~]*)?$", repr=False)] = ""
    RECON_OSRM_QUERY: Annotated[str, Field(pattern=r"^([^=&#\s]+=[^&#\s]*(&[^=&#\s]+=[^&#\s]*)*)?$", repr=False)] = ""

    @classmethod
    def read(cls, env_file: Path | None = None) -> Self:
        variables = read_variables(env_file)
        given = {name: variables[name].strip().lstrip("?&") for name in cls.model_fields if name in variables}
        way_out = "Write RECON_OSRM_HEADER as 'Name: value', and RECON_OSRM_QUERY as 'name=value'."
        return cls.parse(given, "A setting for the routing server", way_out)

    @property
    def headers(self) -> dict[str, str]:
        name, _, value = self.RECON_OSRM_HEADER.partition(":")
        return {name: value.strip()} if name else {}

    @property
    def query(self) -> str:
        return f"&{self.RECON_OSRM_QUERY}" if self.RECON_OSRM_QUERY else ""

    def hidden_in(self, text: str) -> str:
        """A server may quote what it was sent, so whatever it says passes through here."""
        values = [part.partition("=")[2] for part in self.RECON_OSRM_QUERY.split("&")]
        values += [word for value in self.headers.values() for word in (value, value.split()[-1])]
        spellings = {
            spelled for value in values if value for spelled in (value, unquote(value), quote(value), quote(value, ""))
        }
        return re.sub("|".join(map(re.escape, sorted(spellings, key=len, reverse=True))) or "(?!)", "***", text)

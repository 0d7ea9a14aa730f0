"""Where the servers are, from the environment or a file of NAME=value lines."""

import re
from pathlib import Path
from typing import Annotated, Self
from urllib.parse import unquote, urlsplit

from pydantic import Field

from recon.base.errors import InputError
from recon.base.records import Record
from recon.files.environment import read_variables

HIDDEN, TARGET = "NEO4J_", "RECON_TARGET_"
SCHEMES = ("bolt", "bolt+s", "bolt+ssc", "neo4j", "neo4j+s", "neo4j+ssc")
_SECRET = re.compile(r"(?i)@|[?#;&][^=]*(pass|pw|secret|token|auth|key|cred|user)")
"""Matches a user before the host, or a parameter that is named like part of a login."""

OneLineText = Annotated[str, Field(pattern=r"^[^\x00-\x1f\x7f]+$")]


class Settings(Record):
    """The address and credentials of one database."""

    uri: OneLineText | None = None
    username: OneLineText = "neo4j"
    password: str | None = Field(default=None, repr=False)
    database: OneLineText | None = None

    @classmethod
    def read(cls, prefix: str, env_file: Path | None) -> Self:
        variables = read_variables(env_file)
        given = {name: variables.get(prefix + name.upper()) for name in cls.model_fields}
        settings = cls.parse(
            {name: value for name, value in given.items() if value},
            f"A setting that starts with {prefix}",
            "It may hold no line break or other control character.",
        )
        return settings.at(settings.uri) if settings.uri else settings

    def at(self, uri: str) -> Self:
        """These credentials at another address, which may end in /database."""
        if _SECRET.search(uri):
            raise InputError(
                "A URI may not hold a user or password, which a process list would show. "
                f"Set {HIDDEN}USERNAME and {HIDDEN}PASSWORD, or pass --env-file."
            )
        try:
            parts = urlsplit(uri)
            valid = parts.scheme in SCHEMES and parts.hostname and parts.port != 0
        except ValueError:
            valid = False
        if not valid:
            raise InputError(f"{uri!r} is not a Neo4j address. Write it as bolt://HOST:PORT or neo4j://HOST:PORT.")
        server = parts._replace(path="", netloc=parts.netloc if parts.port else f"{parts.netloc}:7687").geturl()
        return self.replace(uri=server).on(unquote(parts.path.strip("/")) or self.database)

    def on(self, database: str | None) -> Self:
        return self.replace(database=database)

    def shares_server(self, other: "Settings") -> bool:
        def address(uri: str) -> str:
            return urlsplit(uri).netloc.lower().replace("localhost:", "127.0.0.1:")

        return bool(self.uri and other.uri and address(self.uri) == address(other.uri))

    def as_lines(self, prefix: str) -> list[str]:
        values = {"URI": self.uri, "USERNAME": self.username, "PASSWORD": self.password, "DATABASE": self.database}
        return [f"{prefix}{name}={value}" for name, value in values.items() if value]

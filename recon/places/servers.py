"""Finds the database that a URI, `hidden` or `recovered` stands for, and connects to it."""

import logging
from contextlib import ExitStack
from pathlib import Path

from recon.server.connection import Database, connect
from recon.server.local.pair import LocalPair
from recon.server.settings import HIDDEN, TARGET, Settings

log = logging.getLogger("recon")


class Servers(ExitStack):
    """Holds the connections of one command."""

    def __init__(self, env_file: Path | None) -> None:
        super().__init__()
        self._hidden = Settings.read(HIDDEN, env_file)
        self._target = Settings.read(TARGET, env_file)
        self._local = LocalPair()
        self._open: dict[str, Database] = {}

    def database(self, place: str, as_target: bool, *, ping: bool = True) -> Database:
        if place not in self._open:
            self._open[place] = self.enter_context(connect(self._settings(place, as_target), ping=ping))
        return self._open[place]

    def start_both_if_local(self) -> None:
        """Start both local servers side by side, which is quicker than each on need."""
        if not (self._hidden.uri or self._target.uri or self._target.database):
            self._local.start()

    def _settings(self, place: str, as_target: bool) -> Settings:
        hidden, target = self._hidden, self._target
        if place == "hidden":
            if not hidden.uri and hidden.password:
                log.warning("%sPASSWORD is set without %sURI, so the local server is used.", HIDDEN, HIDDEN)
            return hidden if hidden.uri else self._local.hidden.start()
        if place == "recovered":
            if not target.uri and not target.database:
                return self._local.recovered.start()
            if target.password and target.uri:
                return target
            if not target.uri or target.shares_server(hidden):  # Two databases of one server.
                return self._settings("hidden", False).on(target.database)
            return target
        address = Settings().at(place)
        known = [hidden, target, self._local.hidden.settings(), self._local.recovered.settings()]
        matching = [each for each in known if each and each.password and each.shares_server(address)]
        if matching:
            return (target if as_target and target in matching else matching[0]).at(place)
        credentials = target if as_target and target.password else hidden
        return credentials.on(None if credentials.uri else credentials.database).at(place)

"""The manual's recipe for a routing service, followed for one that asks OSRM's route service pair by pair."""

import json
import math

import numpy as np
import pytest
from support import contents
from typer.main import get_command

import recon
from recon.cli.app import app
from recon.places import addresses, opening
from recon.sources.osrm.service import RoutingService


class ByRoutes(RoutingService):
    engine = "routes"
    rounding = 0.1

    def _row(self, hub, targets, inward):
        return np.array([self._length(*((target, hub) if inward else (hub, target))) for target in targets])

    def _length(self, *ends):
        points = ";".join(f"{lon},{lat}" for lon, lat in self.coordinates[list(ends)])
        _, reply = self._get(f"/route/v1/{self._profile}/{points}?overview=false", queries=1)
        return reply["routes"][0]["distance"] if reply["code"] == "Ok" else math.inf


def test_one_class_and_one_entry_make_a_source_for_the_command(osrm, town, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(opening, "resolve_name", {"here:ByRoutes": ByRoutes}.get)
    monkeypatch.setitem(addresses.SERVICES, "routes", "here:ByRoutes")
    points, found = tmp_path / "points.csv", tmp_path / "found.json"
    points.write_text("\n".join(town.points.read_text().splitlines()[:17]))
    words = "run", osrm.replace("osrm:", "routes:"), "--vertices", str(points), "--to", str(found)
    get_command(app).main(words, standalone_mode=False)
    assert "Guarantee: sampled" in capsys.readouterr().out
    due = town.graph.subgraph(node["id"] for node in json.loads(found.read_text())["nodes"])
    assert contents(recon.read_graph(found))[1] == pytest.approx(contents(due)[1], rel=0.005)

import pytest
from support import SCHEMA
from typer.main import get_command

from recon.cli.app import build_app
from recon.cli.documents import schema


def test_the_published_schema_is_that_of_the_models():
    """`make schema` writes it anew."""
    pytest.importorskip("pydantic", minversion="2.11", reason="earlier versions spell the same schema differently")
    assert schema() == SCHEMA


def test_every_command_has_a_schema():
    assert set(get_command(build_app()).commands) <= set(SCHEMA["$defs"])

import pytest
from town import Town

from benchmarks.osrm_server import serving


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    return Town(tmp_path_factory.mktemp("town"))


@pytest.fixture(scope="session")
def osrm(town):
    with serving(town.map) as place:
        yield place

"""The suite's two real servers: from testcontainers where a Docker engine answers, and otherwise local ones."""

import os
import secrets
from contextlib import ExitStack, chdir
from importlib import import_module
from multiprocessing import forkserver

import hypothesis
import pytest
from town import Town

from benchmarks.osrm_server import NoWheel, serving
from recon.oracles.neo4j.gds_engine import has_gds
from recon.server.connection import connect
from recon.server.local.pair import throw_away_pair
from recon.server.settings import HIDDEN, TARGET, Settings

# Test processes run side by side, so the threads of a numeric library would only be in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# These halve the work of starting a server: one compiler, no check of the pinned jars, and room from the start.
os.environ.setdefault(
    "JAVA_TOOL_OPTIONS",
    "-XX:TieredStopAtLevel=1 -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote "
    "-Xmn300m -XX:MetaspaceSize=300m -XX:ReservedCodeCacheSize=200m",
)
# Commands start faster with their bytecode.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
IMAGE = "neo4j:5.26.30"

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
hypothesis.settings.register_profile("quick", hypothesis.settings.get_profile("seeded"), max_examples=25)
hypothesis.settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """The first process compiles the kernels, so that the workers and their commands only load them."""
    import_module("tests.warm")
    import_module("tests.forked")
    with chdir(session.config.rootpath):
        forkserver.ensure_running()


@pytest.fixture(autouse=True, scope="session")
def no_servers_of_the_user(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith((HIDDEN, TARGET))]:
            patch.delenv(name)
        patch.setenv("RECON_HOME", str(tmp_path_factory.mktemp("home")))
        yield


def docker_answers():
    import docker

    try:
        return docker.from_env(timeout=5).ping()
    except Exception:
        return False


def container(stack, *, gds):
    from testcontainers.community.neo4j import Neo4jContainer

    password = secrets.token_hex(16)
    server = Neo4jContainer(IMAGE, username="neo4j", password=password)
    server.with_env("NEO4J_dbms_usage__report_enabled", "false")
    if gds:
        server.with_env("NEO4J_PLUGINS", '["graph-data-science"]')
    uri = stack.enter_context(server).get_connection_url()
    settings = Settings(uri=uri, username="neo4j", password=password, database="neo4j")
    with connect(settings) as database:
        if gds and not has_gds(database):
            pytest.fail(f"{IMAGE} started without GDS, as it does when its list of plugins lacks that version.")
    return settings


@pytest.fixture(scope="session")
def servers():
    """The first has GDS, and the second has not."""
    with ExitStack() as stack:
        if docker_answers():
            yield container(stack, gds=True), container(stack, gds=False)
        else:
            yield stack.enter_context(throw_away_pair()).start()


def emptied(settings):
    with connect(settings) as database:
        while database.write("MATCH (n) WITH n LIMIT 20000 DETACH DELETE n RETURN count(*)")[0][0]:
            pass
        yield database


@pytest.fixture
def hidden(servers):
    yield from emptied(servers[0])


@pytest.fixture
def target(servers):
    yield from emptied(servers[1])


@pytest.fixture
def env(servers, hidden, target):
    """The settings of the two servers, both empty."""
    return dict(line.split("=", 1) for line in [*servers[0].as_lines(HIDDEN), *servers[1].as_lines(TARGET)])


@pytest.fixture(params=["gds", "plain"])
def engine(request):
    return request.param


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    return Town(tmp_path_factory.mktemp("town"))


@pytest.fixture(scope="session")
def osrm(town):
    with serving(town.map) as place:
        yield place


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """Without a build of OSRM for this machine its tests are skipped, except in CI."""
    if call.excinfo and call.excinfo.errisinstance(NoWheel) and not os.environ.get("CI"):
        call.excinfo = pytest.CallInfo.from_call(lambda: pytest.skip(str(call.excinfo.value)), call.when).excinfo
    return (yield)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test is marked by what it needs."""
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        shares_neo4j = "servers" in item.fixturenames or parameters.get("make") in ("gds", "plain")
        if shares_neo4j or "osrm" in item.fixturenames:
            item.add_marker(pytest.mark.server)
        if shares_neo4j:
            item.add_marker(pytest.mark.xdist_group("neo4j"))
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.browser)

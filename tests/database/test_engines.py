import itertools
import signal
import threading

import networkx as nx
import numpy as np
import pytest
from support import contents, random_graph, shared_graph, start_command, streets, wait_until, weighted

import recon
from recon.graph.generate import generate
from recon.graph.networkx import as_graph
from recon.graph.networkx_export import to_networkx
from recon.queries.protocol import DistanceQueries
from recon.server.connection import Database, connect
from recon.server.local.pair import throw_away_pair
from recon.server.statements import statement
from recon.store.load import load
from recon.store.runs import read_run, store_run

GRAPH = streets()


def projections(database):
    return database.one("CALL gds.graph.list() YIELD graphName RETURN collect(graphName)")[0]


def interrupted(oracle, after, action):
    """The oracle, which calls `action` once just before its batch number `after`."""
    ask, calls = oracle.ask, []

    def counting(batch):
        calls.append(batch)
        if len(calls) == after:
            action()
        return ask(batch)

    oracle.ask = counting
    return oracle


@pytest.mark.parametrize("name", ["rail_london_tube", "isp_rocketfuel_1239", "coauth_netscience"])
def test_real_graphs_are_recovered(hidden, engine, name):
    load(hidden, graph := shared_graph(name))
    for algorithm in ["lbl-r", "sieve"] if name == "rail_london_tube" else ["lbl-r-lean", "sieve"][engine == "plain" :]:
        assert contents(recon.reconstruct(recon.Neo4jOracle(hidden, engine=engine), algorithm).graph) == contents(graph)


def test_a_row_goes_on_from_its_first_part_though_another_came_between(hidden):
    load(hidden, graph := generate("grid", 400))
    oracle, trips = recon.Neo4jOracle(hidden, engine="plain"), []
    keys, truth = oracle.vertices, dict(nx.all_pairs_dijkstra_path_length(to_networkx(graph)))
    with oracle.session():
        for sources, count in ([210], 400), ([399], 40), ([0, 399], 400), ([7], 400), ([9], 40), ([7], 400):
            us, vs, before = np.repeat(sources, count), np.tile(np.arange(count), len(sources)), oracle.round_trips
            due = [truth[keys[u]][keys[v]] for u, v in zip(us, vs, strict=True)]
            assert oracle.ask(DistanceQueries(us, vs, 0.0)) == pytest.approx(due)
            trips.append(oracle.round_trips - before)
    assert trips[-1] < trips[0] / 4


@pytest.mark.parametrize("options", [{"algorithm": "nt-r"}, {"without": {"weight"}}])
def test_the_tube_is_recovered_with_two_kinds_of_query(hidden, engine, options):
    load(hidden, graph := shared_graph("rail_london_tube"))
    assert contents(recon.reconstruct(recon.Neo4jOracle(hidden, engine=engine), **options).graph) == contents(graph)


def test_the_engine_follows_the_server(hidden, target):
    for database in hidden, target:
        load(database, as_graph(GRAPH))
    assert [recon.Neo4jOracle(database).engine for database in (hidden, target)] == ["gds", "plain"]
    with pytest.raises(recon.DatabaseError, match="--engine plain"):
        recon.Neo4jOracle(target, engine="gds")


def test_a_run_commits_no_transaction_and_leaves_no_projection(hidden, engine):
    load(hidden, as_graph(GRAPH))
    bookmarks = hidden.driver.execute_query_bookmark_manager
    before = set(bookmarks.get_bookmarks())
    recon.reconstruct(recon.Neo4jOracle(hidden, engine=engine))
    assert (set(bookmarks.get_bookmarks()), projections(hidden)) == (before, [])


@pytest.mark.parametrize("error", [KeyboardInterrupt, RuntimeError])
def test_projections_are_dropped_after_an_error(hidden, error):
    def fail():
        assert projections(hidden)
        raise error

    load(hidden, as_graph(GRAPH))
    with pytest.raises(error):
        recon.reconstruct(interrupted(recon.Neo4jOracle(hidden), 3, fail))
    assert projections(hidden) == []


@pytest.mark.parametrize("death", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_dead_runs_projections_are_cleared_and_a_live_runs_are_not(hidden, env, death):
    load(hidden, generate("grid", 1200))
    live = recon.Neo4jOracle(hidden)
    with live.session():
        live.distance("0", "9", 0)
        mine = projections(hidden)
        doomed = start_command("run", "--algorithm", "lbl-r", env=env)
        wait_until(lambda: len(projections(hidden)) > 1, doomed)
        doomed.send_signal(death)
        assert "Traceback" not in doomed.communicate()[1]
        if death == signal.SIGKILL:
            assert projections(hidden) != mine
            wait_until(lambda: recon.Neo4jOracle(hidden).distance("0", "1", 0) and projections(hidden) == mine)
        assert projections(hidden) == mine


@pytest.mark.parametrize(
    "change",
    [
        "MATCH ()-[r]->() WITH r LIMIT 1 SET r.weight = r.weight * (1 + 3e-16)",
        "MATCH ()-[r]->() WITH r LIMIT 1 DELETE r",
        "MATCH (a {key: '0'}), (b {key: '99'}) CREATE (a)-[:EDGE {weight: 1e6}]->(b)",
        "CREATE (:Vertex {key: 'new'})",
        "MATCH (a {key: '7'}) DETACH DELETE a",
        "MATCH (a {key: '7'}) SET a.key = 'seven'",
        "MATCH (a {key: '7'}), (b {key: '8'}) SET a.key = '8', b.key = '7'",
    ],
)
@pytest.mark.parametrize(("engine", "after"), [("gds", 2), ("plain", 9)])
def test_a_graph_that_changes_mid_run_is_an_error(hidden, engine, change, after):
    load(hidden, as_graph(GRAPH))
    with pytest.raises(recon.OracleError, match="changed"):
        recon.reconstruct(interrupted(recon.Neo4jOracle(hidden, engine=engine), after, lambda: hidden.write(change)))


def test_a_journal_resumes_on_the_same_graph_and_not_on_a_changed_one(hidden, tmp_path):
    load(hidden, as_graph(GRAPH))
    oracle, journal = recon.Neo4jOracle(hidden), tmp_path / "journal"
    cost = recon.reconstruct(oracle).queries.total
    recon.reconstruct(oracle, budget=500, journal=journal)
    assert recon.reconstruct(oracle, journal=journal).queries.total == cost - 500
    hidden.write("MATCH ()-[r]->() WITH r LIMIT 1 SET r.weight = r.weight + 1")
    with pytest.raises(recon.InputError, match="another graph"):
        recon.reconstruct(oracle, journal=journal)


@pytest.mark.server
def test_a_server_that_restarts_mid_run_costs_no_query(monkeypatch):
    from concurrent.futures import ThreadPoolExecutor

    from recon.store.draft import Draft

    with throw_away_pair() as pair, connect(pair.hidden.start()) as database, ThreadPoolExecutor() as pool:
        settings, starts = pair.hidden.settings(), []

        def restart(stop=pair.hidden.stop):
            stop()
            wait_until(lambda: not pair.hidden.process())
            starts.append(pool.submit(pair.hidden.start))

        load(database, as_graph(GRAPH))
        calm = recon.reconstruct(recon.Neo4jOracle(database))
        shaken = recon.reconstruct(interrupted(recon.Neo4jOracle(database), 3, restart))
        assert (contents(shaken.graph), shaken.layers) == (contents(GRAPH), calm.layers)
        assert projections(database) == []

        step, steps = Draft.step, []

        def crashing(draft, text, **parameters):
            steps.append(text)
            if len(steps) == 2:
                restart(pair.hidden.process().kill)
            step(draft, text, **parameters)

        monkeypatch.setattr(Draft, "step", crashing)
        try:
            assert contents(read_run(database, store_run(database, calm))) == contents(GRAPH)
        finally:  # A start that failed or moved is the cause of whatever failed above.
            assert [start.result() for start in starts] == [settings, settings]


def test_an_oracle_outlives_the_ids_of_its_nodes(hidden, engine):
    load(hidden, as_graph(GRAPH))
    oracle = recon.Neo4jOracle(hidden, engine=engine)
    load(hidden, as_graph(other := streets(seed=1)), replace=True)
    assert contents(recon.reconstruct(oracle).graph) == contents(other)


@pytest.mark.parametrize("engine", ["gds", "plain"])
def test_long_rows_and_lists_cut_into_pages_give_the_same_graph(hidden, engine, monkeypatch):
    monkeypatch.setattr("recon.oracles.neo4j.gds_engine._LONG_ROW", 20)
    monkeypatch.setattr("recon.oracles.neo4j.plain_engine._MOST_REACHED", 30)
    pages = Database.pages
    monkeypatch.setattr(Database, "pages", lambda self, text, size=0, **more: pages(self, text, 50, **more))
    load(hidden, as_graph(graph := nx.relabel_nodes(nx.disjoint_union(GRAPH, streets(50)), "{:03}".format)))
    result = recon.reconstruct(recon.Neo4jOracle(hidden, engine=engine))
    assert contents(result.graph) == contents(graph)
    assert result.layers == recon.reconstruct(recon.GraphOracle(graph)).layers


def rows_by_gds(hidden, graph, sources, monkeypatch):
    """Checks whole rows, each asked in two batches. Returns how many were read from delta-stepping."""
    monkeypatch.setattr("recon.oracles.neo4j.gds_engine._LONG_ROW", 5)
    load(hidden, as_graph(graph), replace=True)
    oracle, read, texts = recon.Neo4jOracle(hidden, engine="gds"), hidden.read, []
    monkeypatch.setattr(hidden, "read", lambda text, **more: texts.append(text) or read(text, **more))
    with oracle.session():
        for source in sources:
            lengths = nx.single_source_dijkstra_path_length(graph, oracle.vertices[source])
            for targets in np.split(np.arange(len(graph)), [len(graph) * 3 // 4]):
                answers = oracle.ask(DistanceQueries(np.full_like(targets, source), targets, 0.0))
                assert answers.tolist() == [lengths.get(oracle.vertices[each], np.inf) for each in targets]
    return texts.count(statement("gds/drop_whole_row"))


@pytest.mark.parametrize("weights", [[0.1], [0.1, 0.2, 0.3], [1, 2, 3], [1e-6, 0.7, 1e6], [1e-90, 3e-90], [1e90, 3e90]])
def test_whole_rows_are_right_bit_for_bit_and_searched_once(hidden, weights, monkeypatch):
    rng, grid = np.random.default_rng(0), nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 100))
    graph = weighted([(u, v, float(rng.choice(weights))) for u, v in [*grid.edges, (300, 301)]], [302])
    assert rows_by_gds(hidden, graph, [0, 150, 299], monkeypatch) == 3


def test_a_hub_that_overflows_delta_stepping_leaves_the_rows_to_dijkstra(hidden, monkeypatch):
    # Each step along the chain brings the hub nearer, and queues its leaves again. Stored in order, it takes one step.
    order = [0, *np.random.default_rng(0).permutation(range(1, 401)).tolist()]
    chain = [(u, v, 1) for u, v in itertools.pairwise(order)]
    spokes = [(vertex, 500, 2 * (401 - at)) for at, vertex in enumerate(order)]
    leaves = [(500, leaf, 1e6) for leaf in range(501, 521)]
    assert rows_by_gds(hidden, weighted(sorted(spokes) + chain + leaves), [0, 400], monkeypatch) == 0


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_an_interrupt_ends_the_statement_on_the_server(hidden, servers, scheme):
    endless = "UNWIND range(1, 1000000) AS i UNWIND range(1, 1000000) AS j MATCH (n) RETURN count(n.x + i + j)"

    def running():
        return hidden.read("SHOW TRANSACTIONS YIELD currentQuery WHERE currentQuery = $text", text=endless)

    def interrupt():
        wait_until(running)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGUSR1)

    hidden.write("CREATE ()")
    before = signal.signal(signal.SIGUSR1, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with connect(servers[0].at(servers[0].uri.replace("bolt", scheme))) as database:
        with pytest.raises(KeyboardInterrupt):
            database.read(endless)
        wait_until(lambda: not running())  # Before the connection closes, which would end it too.
    signal.signal(signal.SIGUSR1, before)


def test_the_fingerprint_is_the_one_that_released_journals_hold(hidden):
    load(hidden, as_graph(weighted([("a", "b", 0.1), ("b", 7, 3e20), (7, 2.5, 1)], ["alone"])))
    assert recon.Neo4jOracle(hidden).fingerprint() == "3:4363772556"


@pytest.mark.parametrize("weights", ["equal", "uniform"])
def test_scattered_pairs_of_a_small_world_take_few_calls(hidden, engine, weights):
    load(hidden, as_graph(graph := random_graph("small world", weights, 1200, seed=0)))
    oracle, rng = recon.Neo4jOracle(hidden, engine=engine), np.random.default_rng(0)
    us, vs = rng.integers(1200, size=(2, 150))
    with oracle.session():
        oracle.ask(DistanceQueries(us[:1], vs[:1], 0.0))
        before, answers = oracle.round_trips, oracle.ask(DistanceQueries(us, vs, 0.0))
    keys = oracle.vertices
    due = [nx.shortest_path_length(graph, keys[u], keys[v], "weight") for u, v in zip(us, vs, strict=True)]
    assert answers.tolist() == pytest.approx(due, rel=1e-12)
    assert oracle.round_trips - before <= (2 if weights == "equal" else 40)


def test_a_server_without_gds_is_said_to_be_one(target, caplog):
    load(target, as_graph(weighted([(0, 1, 2.0)])))
    with caplog.at_level("INFO", "recon"):
        recon.reconstruct(recon.Neo4jOracle(target), directed=True)
    assert caplog.text.count("offers no GDS") == 1

"""Databases that recon did not load."""

import itertools

import pytest
from support import contents, weighted

import recon
from recon.graph.read_options import ReadOptions
from recon.oracles.neo4j.reading import read_graph

TOWNS = "CREATE (a:Town {name: 'a'}), (b:Town {name: 'b'}), (c:Town {name: 'c'}), "
GRAPHS = {
    "either direction": ("(a)-[:ROAD {km: 1.0}]->(b), (c)-[:ROAD {km: 2.0}]->(b)", [("a", "b", 1), ("b", "c", 2)]),
    "parallel": (
        "(a)-[:ROAD {km: 1}]->(b), (b)-[:ROAD {km: 5}]->(a), (b)-[:ROAD {km: 5}]->(c)",
        [("a", "b", 1), ("b", "c", 5)],
    ),
    "integers and floats": ("(a)-[:ROAD {km: 3}]->(b), (b)-[:ROAD {km: 0.5}]->(c)", [("a", "b", 3), ("b", "c", 0.5)]),
    "past 2^53": ("(a)-[:ROAD {km: 9007199254740996}]->(b)", [("a", "b", 2.0**53 + 4)]),
    "equal to the threshold": (
        "(a)-[:ROAD {km: 0.01}]->(b), (b)-[:ROAD {km: 0.02}]->(c)",
        [("a", "b", 0.01), ("b", "c", 0.02)],
    ),
    "loop": ("(a)-[:ROAD {km: 1}]->(a), (b)-[:ROAD {km: 9}]->(b), (a)-[:ROAD {km: 2}]->(b)", [("a", "b", 2)]),
    "text": ("(a)-[:ROAD {cost: '12.5'}]->(b), (b)-[:ROAD {cost: ' 1e2'}]->(c)", [("a", "b", 12.5), ("b", "c", 100)]),
    "durations": (
        "(a)-[:ROAD {time: duration('PT90S')}]->(b), (b)-[:ROAD {time: duration('P1DT0.1S')}]->(c)",
        [("a", "b", 90), ("b", "c", 86400.1)],
    ),
    "no weights": ("(a)-[:ROAD {surface: 'tar'}]->(b)", [("a", "b", 1)]),
}


def check(oracle, graph):
    for algorithm in "sieve", "lbl-r":
        assert contents(recon.reconstruct(oracle, algorithm).graph) == contents(graph)


@pytest.mark.parametrize("case", GRAPHS)
def test_the_schema_is_inferred_and_the_graph_is_right(hidden, engine, case):
    hidden.write(TOWNS + GRAPHS[case][0])
    graph = weighted(GRAPHS[case][1], "abc")
    check(recon.Neo4jOracle(hidden.driver, engine=engine), graph)
    assert contents(read_graph(hidden, ReadOptions())) == contents(graph)


def test_a_heavier_parallel_relationship_is_absent_from_the_higher_layer(hidden, engine):
    hidden.write(TOWNS + GRAPHS["parallel"][0])
    oracle = recon.Neo4jOracle(hidden.driver, engine=engine)
    assert (oracle.weight("a", "b", 2), oracle.distance("a", "c", 2)) == (0, float("inf"))
    assert (oracle.connected("a", "bc", 2), oracle.connected("c", "a", 2), oracle.connected("c", "b", 2)) == (0, 0, 1)


def test_a_cheaper_path_through_another_type_or_label_does_not_count(hidden, engine):
    hidden.write(
        TOWNS + "(a)-[:ROAD {km: 9}]->(b), (a)-[:FERRY {km: 1}]->(b), (h:Hub {name: 'h'}), "
        "(a)-[:ROAD {km: 1}]->(h), (h)-[:ROAD {km: 1}]->(b), (h)-[:ROAD {km: 1}]->(c)"
    )
    oracle = recon.Neo4jOracle(hidden.driver, label="Town", type="ROAD", engine=engine)
    assert (oracle.distance("a", "b", 0), oracle.connected("a", "c", 0)) == (9, False)
    check(oracle, weighted([("a", "b", 9)], "c"))


def test_two_cliques_joined_by_a_light_bridge(hidden, engine):
    """A search that listed paths, and not vertices, would never finish here."""
    edges = [(u, v, 4.0) for half in (range(14), range(14, 28)) for u, v in itertools.combinations(half, 2)]
    edges.append((0, 14, 1.0))
    hidden.write("UNWIND range(0, 27) AS id CREATE (:N {id: id})")
    create = "UNWIND $edges AS e MATCH (a:N {id: e[0]}), (b:N {id: e[1]}) CREATE (a)-[:R {w: e[2]}]->(b)"
    hidden.write(create, edges=edges)
    check(recon.Neo4jOracle(hidden.driver, engine=engine), weighted(edges))
    hidden.write(create, edges=[(14, 0, 8.0)])
    check(recon.Neo4jOracle(hidden.driver, engine=engine), weighted(edges))


def test_names_are_only_ever_names(hidden, engine):
    hidden.write(
        'CREATE (:`Bus ``stop``) //` {`名 前`: "it\'s"})-[:`<key> \\u005Cu0060 $unit` {`вес.{x}`: 2}]->'
        "(:`Bus ``stop``) //` {`名 前`: '`'})"
    )
    names = {"label": "Bus `stop`) //", "type": "<key> \\u0060 $unit", "key": "名 前", "weight": "вес.{x}"}
    for given in names, {}:
        check(recon.Neo4jOracle(hidden.driver, engine=engine, **given), weighted([("it's", "`", 2)]))


def test_keys_of_different_types_stay_apart(hidden, engine):
    hidden.write("CREATE (:N {id: 7})-[:R {w: 1}]->(:N {id: '7'})-[:R {w: 2}]->(:N {id: 1e30})")
    check(recon.Neo4jOracle(hidden.driver, engine=engine), weighted([(7, "7", 1), ("7", 1e30, 2)]))


@pytest.mark.parametrize(
    ("more", "given", "message"),
    [
        ("(b)-[:RAIL {cost: 1, time: 4}]->(c)", {}, "--weight with one of: 'cost', 'time'"),
        ("(:Tower), (:Bus)", {"label": "town"}, "one of: 'Town', 'Tower', 'Bus'"),
        ("()", {"key": "Town.nmae"}, "No 'Town' node.*one of: 'Town.name'"),
        ("()", {"weight": "ROAD.kn"}, "one of: 'ROAD.km'"),
        ("(b)-[:FERRY]->(c)", {"type": ["ROAD", "FERY"]}, "type 'FERY'.*one of: 'FERRY', 'ROAD'"),
        ("(b)-[:FERRY]->(c)", {"all": True, "weight": "miles"}, "property 'miles'"),
        ("()", {"all": True, "label": "Town"}, "--all takes every"),
        ("()", {"unweighted": True, "weight": "km"}, "contradict"),
        ("(b)-[:RAIL {km: 'far'}]->(c)", {"type": "RAIL", "weight": "km", "invalid_weights": "skip"}, "every edge"),
        ("(b)-[:RAIL {time: duration('P1M')}]->(c)", {}, "in months"),
        ("()", {"label": "City"}, "no node labelled 'City'.*'Town'"),
        ("()", {"type": "RAIL"}, "no relationship of type 'RAIL'.*'ROAD'"),
        ("()", {"weight": "miles"}, "property 'miles'.*'km'"),
        ("(:Town)", {"key": "name"}, "missing from 1 of 4"),
        ("(:Town {name: 'a'})", {"key": "name"}, "duplicates: 2 .* share 'a'"),
        ("(:Town {name: [1]})", {"key": "name"}, "neither text nor a number"),
        ("(b)-[:ROAD {km: 0}]->(c)", {"weight": "km"}, r"edge b–c has weight 0.*\(1 edge.*--invalid-weights skip"),
        ("(b)-[:ROAD {km: '3d'}]->(c)", {"weight": "km"}, "edge b–c has weight '3d', which is not a positive number"),
        ("(b)-[:RAIL]->(c), (a)-[:RAIL {cost: 1}]->(c)", {}, "edge b–c has no weight"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_named_before_any_query(hidden, more, given, message):
    hidden.write(TOWNS + "(a)-[:ROAD {km: 1}]->(b), " + more)
    with pytest.raises(recon.InputError, match=message):
        recon.reconstruct(recon.Neo4jOracle(hidden.driver, **given), "sieve")


def test_an_empty_database_is_named(hidden):
    with pytest.raises(recon.InputError, match="empty"):
        recon.Neo4jOracle(hidden.driver)


def test_invalid_weights_can_be_skipped(hidden, engine):
    hidden.write(
        TOWNS + "(a)-[:ROAD {km: 2}]->(b), (b)-[:ROAD {km: 3}]->(a) FOREACH (km IN [0, -1, '-1', 'P1D', "
        "'NaN', date(), null, $nan, $inf, true, [1]] | CREATE (a)-[:ROAD {km: km}]->(b), (b)-[:ROAD {km: km}]->(c))",
        nan=float("nan"),
        inf=float("inf"),
    )
    check(recon.Neo4jOracle(hidden.driver, engine=engine, invalid_weights="skip"), weighted([("a", "b", 2)], "c"))

"""Databases of many labels and types. The right graph comes from the description that created the database."""

import json
import random

import pytest
from support import contents, recon_command, shared_path, weighted

import recon
from benchmarks.databases import created
from recon.store.runs import read_run, store_run

LABELS = ["Person", "Bus `stop`", "a.b", "x:y", "名前", "\\u0060 $prefix", "[bold]\x1b"]
TYPES = ["KNOWS", "a.b", "has `part`", "`<weight>`"]
PROPERTIES = ["id", "name", "a,b", "x.y", "é `"]
VALUES = [1, "1", 2, "a", "a,b", 1.5, True, [1, 2], "", "'\"", None]


def expected(described, ids, selection, labels=None, types=None, weight=lambda relationship: 1):
    """Only the choice of keys is taken from recon's `selection`. Two nodes with one name would fail the test."""
    names = {}
    for place, node in enumerate(described["nodes"]):
        if labels is None or set(labels) & set(node["labels"]):
            kinds = [each for each in selection["nodes"] if each["label"] in (node["labels"] or [None])]
            kind = next(each for each in kinds if all(node["properties"][name] is not None for name in each["key"]))
            (key,) = [node["properties"][name] for name in kind["key"]] or [ids[place]]
            names[place] = f"{kind['label'] or ''}:{key}" if len(selection["nodes"]) > 1 else key
    assert len(set(names.values())) == len(names)
    triples = [
        (names[each["start"]], names[each["end"]], weight(each))
        for each in described["relationships"]
        if len({each["start"], each["end"]} & set(names)) == 2 and (types is None or each["type"] in types)
    ]
    return weighted(sorted(triples, key=lambda triple: -triple[2]), names.values())


def test_a_verdict_on_part_of_a_database_says_what_it_leaves_out(hidden, env, tmp_path):
    with created(hidden, json.loads(shared_path("databases/movies.json").read_text())):
        assert recon_command(
            "run", "--type", "FOLLOWS", "--report", tmp_path / "run.html", env=env
        ).stderr.splitlines()[:2] == [
            "Selected 133 Person by name, 3 FOLLOWS, unweighted.",
            "Left out: 38 of 171 nodes and 250 of 253 relationships.",
        ]
        verdicts = [recon_command(*command, env=env).stdout for command in (["diff"], ["verify", "recovered"])]
    assert all("identical in the part selected" in verdict for verdict in verdicts)
    assert all("250 of 253" in verdict for verdict in [*verdicts, (tmp_path / "run.html").read_text()])


def random_database(rng):
    labels, size = rng.sample(LABELS, rng.randint(1, 4)), rng.randint(4, 40)
    styles = {name: rng.choice(["distinct", "shared", "spelled alike", "mixed"]) for name in rng.sample(PROPERTIES, 2)}

    def value(style, place):
        alike = str(place // 2) if place % 2 else place // 2
        return {"distinct": f"n{place}", "shared": place % 7, "spelled alike": alike}.get(style, rng.choice(VALUES))

    def relationship():
        ends, weight = {"start": rng.randrange(size), "end": rng.randrange(size)}, rng.randint(1, 40) / 4
        type_ = rng.choice(TYPES)
        properties = {} if type_ == TYPES[0] else {"w.1": rng.choice([weight, str(weight)])}
        return ends | {"type": type_, "properties": properties}

    return {
        "nodes": [
            {
                "labels": rng.sample(labels, min(len(labels), rng.choice([0, 1, 1, 1, 2, 3]))),
                "properties": {name: value(style, place) for name, style in styles.items()},
            }
            for place in range(size)
        ],
        "relationships": [relationship() for _ in range(2 * size)],
    }


@pytest.mark.parametrize("seed", range(4))
def test_random_schemas(hidden, target, env, seed):
    rng = random.Random(seed)
    described, engine = random_database(rng), ["gds", "plain"][seed % 2]
    with created(hidden, described) as ids:
        result = recon.reconstruct(recon.Neo4jOracle(hidden, all=True, unweighted=True, engine=engine))
        store_run(target, result)
        assert contents(read_run(target)) == contents(expected(described, ids, result.as_dict()["selection"]))
        done = recon_command("diff", env=env)
        assert "\x1b" not in done.stdout + done.stderr

        labels = sorted({label for node in described["nodes"] for label in node["labels"]})[:2]
        inside = [bool(set(node["labels"]) & set(labels)) for node in described["nodes"]]
        types = sorted({r["type"] for r in described["relationships"] if inside[r["start"]] and inside[r["end"]]})
        for options in [{"all": True}] + [{"label": labels, "type": types[:3]}] * (len(types) > 1):
            result = recon.reconstruct(recon.Neo4jOracle(hidden, weight="w.1", engine=engine, **options))
            graph = expected(
                *(described, ids, result.as_dict()["selection"], options.get("label"), options.get("type")),
                weight=lambda each: float(each["properties"].get("w.1", 1)),
            )
            assert contents(result.graph) == contents(graph)


TOWNS = "(a:Town {name: 'a'}), (b:Town {name: 'b'}), (c:Town {name: 'c'}), "
WAYS = TOWNS + "(a)-[:ROAD {km: 2, min: 5}]->(b), (b)-[:RAIL {min: 3}]->(c), (a)-[:PATH]->(c)"
RATED = "(:User {id: 1})-[:RATED]->(:Film {id: 1})"
PEOPLE = "(:P {first: 'a', last: 'x'})-[:R]->(:P {first: 'a', last: 'y'})-[:R]->(:P {first: 'b', last: 'y'})"
CASES = {
    "two types": (WAYS, {"type": ["ROAD", "RAIL"]}, [("a", "b", 1), ("b", "c", 3)], "1 of 3 relationships"),
    "a type without the weight": (
        *(WAYS, {"all": True, "weight": "min"}),
        *([("a", "b", 5), ("b", "c", 3), ("a", "c", 1)], "1 PATH at weight 1"),
    ),
    "a weight for each type": (
        *(WAYS, {"type": ["ROAD", "RAIL"], "weight": ["ROAD.km", "min"]}),
        *([("a", "b", 2), ("b", "c", 3)], "1 ROAD by km, 1 RAIL by min"),
    ),
    "shared ids": (RATED, {"type": "RATED"}, [("User:1", "Film:1", 1)], "1 Film by id, 1 User by id"),
    "two labels": (RATED, {"label": ["User", "Film"]}, [("User:1", "Film:1", 1)], "1 RATED"),
    "a node with both labels": (
        *("(:A:B {x: 1, y: 2})-[:R]->(:A {x: 3, y: 4})", {"all": True, "key": ["B.y"]}),
        *([("B:2", "A:3", 1)], "1 B by y, 1 A by x"),
    ),
    "a key of two parts": (PEOPLE, {"key": "first,last"}, [("a,x", "a,y", 1), ("a,y", "b,y", 1)], "by first,last"),
    "dots and commas": (
        *("(:A {`A.x`: 1, x: 3, `x,y`: 5})-[:R {`R.w`: 2, w: 9}]->(:A {`A.x`: 2, x: 4})",),
        *({"key": "A.x", "weight": "R.w"}, [(1, 2, 2)], "by A.x"),
    ),
    "years": ("(:P {id: 1})-[:KNOWS {since: 2001}]->(:P {id: 2})", {}, [(1, 2, 2001)], "1 KNOWS by since"),
    "no years": ("(:P {id: 1})-[:KNOWS {since: 2001}]->(:P {id: 2})", {"unweighted": True}, [(1, 2, 1)], "unweighted"),
    "numbers as text": ("(:P {id: 1})-[:R {km: '4'}]->(:P {id: 2})", {}, [(1, 2, 4)], "1 R by km"),
    "an odd key": ("(:City {population: 9})-[:R]->(:City {population: 8})", {}, [(9, 8, 1)], "City by population"),
    "a usual key": ("(:C {area: 1, name: 'a'})-[:R]->(:C {area: 2, name: 'b'})", {}, [("a", "b", 1)], "by name"),
    "two ways": ("(a:P {id: 1})-[:R {w: 2}]->(:P {id: 2})-[:R {w: 7}]->(a)", {}, [(1, 2, 2)], "2 R by w"),
    "one label": (
        *(TOWNS + "(a)-[:R]->(b), (b)-[:S]->(c), (c)-[:R]->(:Hub)", {"label": "Town"}),
        *([("a", "b", 1), ("b", "c", 1)], "Left out: 1 of 4 nodes"),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_options_select_what_they_say_and_the_selection_is_told(hidden, engine, caplog, case):
    pattern, options, edges, told = CASES[case]
    hidden.write(f"CREATE {pattern}")
    caplog.set_level("INFO", "recon")
    result = recon.reconstruct(recon.Neo4jOracle(hidden.driver, engine=engine, **options))
    assert contents(result.graph) == contents(weighted(edges))
    assert told in caplog.text


def test_nodes_without_label_or_property_are_named_by_id_and_stored_runs_are_left_out(hidden, caplog):
    ((u, v),) = hidden.write("CREATE (a)-[:R]->(b:Bare) RETURN elementId(a), elementId(b)")
    store_run(hidden, recon.reconstruct(recon.GraphOracle(weighted([(1, 2, 3)]))))
    result = recon.reconstruct(recon.Neo4jOracle(hidden, all=True))
    assert contents(result.graph) == contents(weighted([(f":{u}", f"Bare:{v}", 1)]))
    assert "need not outlive" in caplog.text


def test_diff_uses_the_stored_selection_and_sees_what_came_since(hidden, env):
    hidden.write(f"CREATE {WAYS}")
    recon_command("run", "--label", "Town", "--type", "ROAD", "--weight", "km", env=env)
    assert json.loads(recon_command("diff", "--json", env=env).stdout)["selection"]["relationships"] == [
        {"type": "ROAD", "weight": "km", "count": 1, "unused": ["min"]}
    ]
    recon_command("run", "--all", "--weight", "min", env=env)
    hidden.write("MATCH (a:Town {name: 'a'}) CREATE (a)-[:FERRY]->(:Port {name: 'p'})")
    found = json.loads(recon_command("diff", "--json", env=env, status=1).stdout)
    assert (found["missing"], found["changed"]) == (
        [{"source": "a", "target": "Port:p", "type": "FERRY", "weight": 1}],
        [],
    )


STOPS = "CREATE (:Stop {id: 1, name: 'a'})-[:LINK]->(:Stop {id: 2, name: 'b'})-[:LINK]->(:Stop {id: 3, name: 'c'})"


def test_an_undirected_run_is_compared_as_one_and_a_count_that_differs_is_a_change(hidden, target, env):
    hidden.write(STOPS)
    store_run(target, recon.reconstruct(recon.Neo4jOracle(hidden), directed=False))
    assert recon_command("diff", env=env).stdout.startswith("No difference found.")
    hidden.write("MATCH (a {id: 1})-->(b) CREATE (b)-[:OWNS]->(a)")
    for command in ["diff"], ["verify", "recovered"]:
        verdict = recon_command(*command, env=env, status=1).stdout
        assert "Not compared: direction, types" in verdict
        assert "recounted  OWNS relationships, from 0 to 1" in verdict


def test_a_node_without_a_key_or_with_anothers_is_a_difference(hidden, target, env):
    hidden.write(STOPS)
    store_run(target, recon.reconstruct(recon.Neo4jOracle(hidden)))
    hidden.write("CREATE (:Stop), (:Stop {name: 'a'})")
    found = json.loads(recon_command("diff", "--json", env=env, status=1).stdout)
    added = sorted(repr(change["properties"]) for change in found["changes"] if change["kind"] == "added")
    assert (len(found["changes"]), added) == (2, ["{'name': {'before': None, 'after': 'a'}}", "{}"])
    assert "added      (:Stop {name: 'a'}) #" in recon_command("diff", env=env, status=1).stdout


@pytest.mark.parametrize(
    ("change", "kinds"),
    [
        ("MATCH (a:Stop) REMOVE a.name", [{"edited"}, {"edited"}]),
        ("MATCH (a:Stop) SET a.key = 'k' + a.id", [{"edited"}, {"edited"}]),
        ("CREATE (:Stop)", [{"added"}, {"removed"}]),
    ],
)
def test_two_databases_whose_inferred_keys_differ_are_paired_all_the_same(hidden, target, env, change, kinds):
    for database in hidden, target:
        database.write(STOPS)
    target.write(change)
    uris = env["NEO4J_URI"], env["RECON_TARGET_URI"]
    for order, due in zip([uris, uris[::-1]], kinds, strict=True):
        found = json.loads(recon_command("diff", *order, "--json", env=env, status=1).stdout)
        assert (found["missing"], found["extra"], {change["kind"] for change in found["changes"]}) == ([], [], due)

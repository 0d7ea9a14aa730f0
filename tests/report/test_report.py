"""The report, in headless Chromium with the network off."""

import html
import json
import os
import re
import shutil

import networkx as nx
import numpy as np
import pytest
from support import multigraph, recon_command, shared_graph, streets, weighted

import recon
from recon.graph.graph import Graph
from recon.graph.networkx import as_graph
from recon.graph.selection import LeftOut, SelectedLabel, Selection
from recon.report import write_comparison

NAME = "</script><b>"


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if path is None and not os.environ.get("CI"):
        pytest.skip("no Chromium is on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking", "--enable-unsafe-swiftshader"]
        )


@pytest.fixture
def show(browser, tmp_path):
    context, troubles = browser.new_context(offline=True, viewport={"width": 1200, "height": 1400}), []

    def page_of(result=None):
        if result:
            recon.write_report(result, tmp_path / "report.html")
        page = context.new_page()
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("console", lambda message: message.type == "error" and troubles.append(message.text))
        page.on(
            "request",
            lambda request: request.url.startswith(("file:", "blob:", "data:")) or troubles.append(request.url),
        )
        page.goto((tmp_path / "report.html").as_uri())
        page.wait_for_selector(".main-svg")
        return page

    yield page_of
    context.close()
    assert not troubles


@pytest.fixture
def drifted(show):
    expected = nx.relabel_nodes(streets(), {"70": NAME})
    hidden = expected.copy()
    hidden.remove_edge(NAME, next(iter(hidden[NAME])))
    hidden.add_edge("3", "28", weight=500.0)
    hidden.add_edge("100", next(iter(hidden["100"])), weight=0.25)
    return show(recon.verify(recon.GraphOracle(hidden), expected))


def selection_of(*labels, key):
    return Selection(
        format=1,
        all=False,
        nodes=[SelectedLabel(label=label, key=[key], count=3) for label in labels],
        relationships=[],
        prefixed=len(labels) > 1,
        invalid_weights="error",
        inferred=[],
        left_out=LeftOut(nodes=5),
    )


def x_range(page):
    return page.evaluate("document.getElementById('graph').layout.xaxis.range")


def test_one_steps_through_the_layers_and_sees_a_cell(show):
    result = recon.reconstruct(recon.GraphOracle(nx.relabel_nodes(streets(), {"70": NAME})), "lbl-r-lean")
    page, known = show(result), 0
    for number, layer in enumerate(result.trace):
        assert page.inner_text("#step").startswith(f"Layer {number + 1} of {len(result.trace)}")
        assert page.locator("#trace .chosen td").all_inner_texts() == result.trace_table()[number + 1]
        drawn = page.evaluate("document.getElementById('cells').data")
        known += layer.edges
        hidden = result.graph.number_of_edges() - known
        assert [each["name"] for each in drawn[2:4]] == [
            f"still hidden: {hidden}",
            f"found in this layer: {layer.edges}",
        ]
        assert sorted(map(html.unescape, drawn[-1]["text"])) == sorted(layer.cells)
        if page.is_enabled("#on"):
            page.click("#on")
    assert number > 0
    page.click("#trace tr:nth-child(2)")
    page.locator("#cells .trace").last.locator(".point").first.click(force=True)
    center, members = next(iter(result.trace[0].cells.items()))
    page.wait_for_function("document.getElementById('cell').textContent.startsWith('The cell')")
    assert page.inner_text("#cell") == f"The cell of {center} holds {len(members)} vertices, which are shaded."


def test_differences_are_named_and_each_kind_has_its_own_dash(drifted):
    assert (
        drifted.inner_text("h1")
        == "3 changes from the expected graph to the hidden graph: 1 added, 1 reweighted, 1 removed"
    )
    assert drifted.locator(".words th").all_inner_texts() == ["added", "reweighted", "removed"]
    assert drifted.locator("h2").all_inner_texts()[:3] == ["Changes", "Around the changes", "The graph"]
    for chart in "#near", "#graph":
        assert drifted.locator(f"{chart} .legendtext").all_text_contents() == [
            "removed edge",
            "added edge",
            "changed edge",
        ]
    assert (
        len(set(drifted.eval_on_selector_all("#graph .js-line", "all => all.map(l => l.style.strokeDasharray)"))) == 3
    )


def test_an_edited_property_is_listed_as_text_and_marked(show, tmp_path):
    def office(role, since):
        graph = nx.MultiDiGraph([("ann", "bob", {"since": since})])
        graph.nodes["ann"]["<b>role"] = role
        return as_graph(graph)

    before, after = office("user", 2019), office("<img src=x>", 2020)
    write_comparison(tmp_path / "report.html", before, after, recon.diff(before, after), "recon diff")
    page = show()
    assert page.locator(".words td").all_inner_texts() == [
        "ann, <b>role from 'user' to '<img src=x>'",
        "ann -> bob, since from 2019 to 2020",
    ]
    assert set(page.locator("#graph .legendtext").all_text_contents()) == {"edited arc", "changed vertex"}


def test_a_name_stays_text_and_search_goes_to_it(drifted):
    low, high = x_range(drifted)
    drifted.fill("#search", NAME)
    assert drifted.inner_text("#found") == f"Found {NAME}"
    assert drifted.locator("#graph .textpoint").all_text_contents() == [NAME]
    assert NAME in drifted.inner_text(".words")
    assert drifted.locator("b").count() == 0
    assert x_range(drifted) != [low, high]


def test_the_graph_pans_and_zooms(drifted):
    box, (low, high) = drifted.locator("#graph").bounding_box(), x_range(drifted)
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    drifted.mouse.move(x, y)
    drifted.mouse.down()
    drifted.mouse.move(x + 150, y, steps=4)
    drifted.mouse.up()
    drifted.wait_for_timeout(300)
    assert x_range(drifted)[0] < low
    drifted.mouse.wheel(0, -400)
    drifted.wait_for_timeout(600)
    assert x_range(drifted)[1] - x_range(drifted)[0] < 0.95 * (high - low)
    drifted.click("#graph [data-title='Zoom in']")
    assert x_range(drifted)[1] - x_range(drifted)[0] < 0.5 * (high - low)


def test_a_slider_with_one_step_and_a_chart_with_one_bar_are_left_out(show):
    graph = weighted([(0, 1, 1), (1, 2, 1)])
    page = show(recon.reconstruct(recon.GraphOracle(graph), distances_only=True))
    assert [page.is_visible(part) for part in ("#threshold", "#layers", "#curve")] == [False, False, True]


def test_the_slider_hides_the_edges_below_its_threshold(show):
    page = show(recon.reconstruct(recon.GraphOracle(weighted([(0, 1, 1), (1, 2, 2), (2, 3, 5)]))))
    page.fill("#threshold", "1")
    assert page.inner_text("#layer") == "≥ 2: 2 of 3 edges"
    assert page.locator("#graph .js-line").count() == 2


@pytest.mark.parametrize(("size", "budget", "verdict"), [(0, None, "Recovered exactly"), (150, 600, "Partial")])
def test_the_verdict(show, size, budget, verdict):
    assert verdict in show(recon.reconstruct(recon.GraphOracle(streets(size)), budget=budget)).inner_text("h1")


def test_a_road_map_is_drawn_whole_by_webgl_in_a_small_page(show, tmp_path):
    graph = shared_graph("road_bremen")
    page = show(recon.verify(recon.GraphOracle(graph), Graph(graph.keys, graph.edges[1:])))
    assert "The whole graph is shown" in page.inner_text("body")
    lines = page.evaluate("document.getElementById('graph').data.filter(t => t.line).map(t => [t.type, t.x.length])")
    assert (lines[0][0], sum(points for _, points in lines) / 3) == ("scattergl", len(graph.edges))
    assert (tmp_path / "report.html").stat().st_size < 10_000_000
    page.fill("#search", graph.keys[graph.edges.us[0]])
    assert page.inner_text("#found").startswith("Found")


def test_past_the_limit_the_sample_is_stated(show, monkeypatch):
    monkeypatch.setattr("recon.report.excerpt.MOST_VERTICES", 40)
    graph = as_graph(streets())
    page = show(recon.verify(recon.GraphOracle(graph), Graph(graph.keys, graph.edges[1:])))
    assert re.search(
        "Shown are 40 vertices .* of 150 vertices .*: the surroundings of the diff", page.inner_text("body")
    )


def facts(page):
    return dict(zip(page.locator("dt").all_inner_texts(), page.locator("dd").all_inner_texts(), strict=True))


def test_the_top_says_what_the_page_is_about_and_differences_come_first(show, tmp_path):
    (tmp_path / "now.csv").write_text(f"from,to,km\nA:x,B:{NAME},2\nB:{NAME},A:z,3\n")
    (tmp_path / "then.csv").write_text(f"from,to,km\nA:x,B:{NAME},9\nB:{NAME},A:z,3\n")
    recon_command(*(command := "verify then.csv now.csv --report report.html").split(), cwd=tmp_path, status=1)
    about = facts(page := show())
    assert (about["Source"], about["Expected"], about["Command"]) == ("now.csv", "then.csv", f"recon {command}")
    assert "weight 'km'" in about["Reading"]
    assert about["Guarantee"].startswith("exact. ")
    assert re.fullmatch(r"\d{4}-\d\d-\d\d \d\d:\d\d UTC", about["Date"])
    assert page.locator("h2").first.inner_text() == "Changes"
    assert page.locator("#graph .legendtext").all_text_contents() == ["A", "B", "changed edge"]
    assert (
        len(set(page.evaluate("document.getElementById('graph').data.filter(t => t.name).map(t => t.marker.color)")))
        > 4
    )

    recon_command("diff", "then.csv", "now.csv", "--report", "report.html", cwd=tmp_path, status=1)
    page = show()
    assert (facts(page)["Second graph"], page.locator("#cost").count(), page.locator("b").count()) == ("now.csv", 0, 0)
    assert NAME in page.inner_text("#differences")


def test_a_source_has_no_credentials_and_a_label_stays_text(show):
    oracle = recon.GraphOracle(weighted([(f"{NAME}:1", "Town:2", 1)]))
    oracle.origin = "bolt://me:secret@host"
    oracle.selection = selection_of(NAME, "Town", key="id")
    page = show(recon.reconstruct(oracle))
    assert (facts(page)["Source"], page.locator("b").count()) == ("bolt://host", 0)
    assert f"3 {NAME} by id" in facts(page)["Selection"]
    assert page.locator("#graph .legendtext").all_text_contents() == [NAME, "Town"]


def test_vertices_with_coordinates_are_drawn_in_place(show):
    oracle = recon.GraphOracle(weighted([("a", "b", 1), ("a", "c", 1)]))
    oracle.coordinates = np.array([[10, 60], [10.002, 60], [10, 60.001]])
    page = show(recon.reconstruct(oracle, distances_only=True))
    graph = page.evaluate("JSON.parse(document.getElementById('data').textContent).graph")
    assert (graph["x"], graph["y"]) == ([0, 1, 0], [0, 0, 1])


def test_the_axes_have_round_numbers_and_a_phone_need_not_scroll_sideways(drifted):
    assert all(re.fullmatch(r"0|[\d,]+00", tick) for tick in drifted.locator("#curve .xtick").all_text_contents())
    powers = {"0", *(f"{over}{2**power:,}" for over in ("", "1/") for power in range(14))}
    assert {"0"} < set(drifted.locator("#layers .xtick").all_text_contents()) <= powers
    drifted.set_viewport_size({"width": 375, "height": 700})
    drifted.wait_for_function("() => document.documentElement.scrollWidth <= 375")


def test_arcs_have_arrowheads_and_types_and_what_was_reversed_or_retyped_is_named(show):
    rows = [("a", "b", NAME, 1.0), ("b", "c", "OWNS", 1.0), ("c", "d", "OWNS", 1.0), ("d", "a", "OWNS", 1.0)]
    hidden = multigraph([*rows[:2], ("d", "c", "OWNS", 1.0), ("d", "a", "KNOWS", 1.0)])
    page = show(recon.verify(recon.GraphOracle(hidden), multigraph(rows), directed=True))
    assert "reversed\tc -[OWNS]-> d, and now leads the other way" in page.inner_text("#differences")
    legend = page.locator("#graph .legendtext").all_text_contents()
    assert {NAME, "OWNS", "reversed arc", "retyped arc"} <= set(legend)
    owns = "document.getElementById('graph').data.find((trace) => trace.name === 'OWNS')"
    tail, _, head, _, wing, tip, *_ = page.evaluate(f"{owns}.x.map((x, at) => [x, {owns}.y[at]])")
    vertices = json.loads(page.text_content("#data"))["graph"]
    assert [vertices["names"][vertices["x"].index(end[0])] for end in (tail, head)] == ["b", "c"]
    assert np.dot(np.subtract(tip, wing), np.subtract(head, tail)) > 0
    page.locator("#graph .legendtoggle").nth(legend.index("OWNS")).click()
    page.wait_for_function(f"{owns}.visible === 'legendonly'")


def test_each_difference_is_said_to_be_in_the_graph_that_has_it_in_its_unit(show, tmp_path):
    (tmp_path / "old.csv").write_text("from,to,km\na,b,1\nb,c,2\n")
    (tmp_path / "new.csv").write_text("from,to,km\na,b,1\na,c,2\n")
    for command in ["diff", "old.csv", "new.csv"], ["diff", "new.csv", "old.csv"], ["verify", "old.csv", "new.csv"]:
        said = recon_command(*command, "--report", "report.html", cwd=tmp_path, status=1).stdout
        for text in said, (page := show()).inner_text("#differences"):
            assert re.search(rf"{'removed' if command[1] == 'old.csv' else 'added'}\s+b – c, weight 2", text)
        assert "Weights are in km" in page.inner_text("#differences")


def test_no_label_has_nearly_the_colour_of_a_difference(drifted):
    def channels(colours):
        return np.array([list(bytes.fromhex(colour[1:])) for colour in colours])

    labels, marks = (channels(drifted.evaluate(each)) for each in ("KINDS", "Object.values(MARKS).map(m => m.color)"))
    assert np.linalg.norm(labels[:, None] - marks, axis=2).min() > 80


def test_a_selection_is_described_once(show):
    selection = selection_of("Stop", key="name").replace(inferred=["labels"])
    graph = as_graph(nx.path_graph("abc")).with_provenance(selection=selection)
    result = recon.verify(recon.GraphOracle(graph), graph.with_provenance(selection=selection.replace(inferred=[])))
    assert show(result).inner_text("header").count("Stop by name") == 1


def test_the_curve_is_of_the_edges_found_and_a_partial_one_has_no_share(show):
    oracle = recon.GraphOracle(streets())
    whole, partial = (show(recon.reconstruct(oracle, budget=budget)).text_content("#curve") for budget in (None, 700))
    assert "share of the edges found" in whole and "100%" in whole
    assert "edges found so far" in partial and "%" not in partial


def test_an_own_learner_gets_no_verdict_of_exactness(show):
    page = show(recon.reconstruct(recon.GraphOracle(nx.path_graph(3)), lambda oracle, seed: nx.path_graph(2)))
    assert page.inner_text("h1") == "Returned by your own learner"
    assert "Nothing else was checked" in page.inner_text("header")


def test_the_exposure_has_a_curve_for_each_interface_and_names_no_vertex(show, tmp_path):
    (tmp_path / "town.csv").write_text(
        "".join(f"secret{u},secret{v},{w}\n" for u, v, w in streets(60).edges(data="weight"))
    )
    said = recon_command("exposure", "town.csv", "--round", 0.5, "--report", "report.html", cwd=tmp_path).stdout
    page = show()
    names = ["Shortest paths", "Distances", "Distances, edge weights and components", "Distances, rounded to 0.5"]
    assert page.locator(".legendtext").all_text_contents() == [*names, "all pairs"]
    figures = [line.split()[1:] for line in said.splitlines()[2:6]]
    shown = page.locator("table tr").all_inner_texts()[1:]
    assert [line.removeprefix(name).split() for line, name in zip(shown, names, strict=True)] == figures
    assert "has no coordinates" in page.locator("header li").first.inner_text()
    assert (
        page.locator("header li").last.inner_text().startswith("Distances, rounded to 0.5: half of the edges are out")
    )
    assert "An outsider may do better" in page.inner_text("header")
    assert "secret" not in page.inner_text("body") + page.text_content("#data")

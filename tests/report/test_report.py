"""The report, in headless Chromium with the network off."""

import os
import shutil

import networkx as nx
import pytest
from support import shared_graph, streets, weighted

import recon
from recon.graph import Graph
from recon.report import write_report

NAME = "</script><b>"


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if path is None and not os.environ.get("CI"):
        pytest.skip("no Chromium is on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])


@pytest.fixture
def show(browser, tmp_path):
    context, troubles = browser.new_context(offline=True, viewport={"width": 1200, "height": 1400}), []

    def page_of(result):
        write_report(tmp_path / "report.html", [result], result.diff)
        page = context.new_page()
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("console", lambda message: message.type == "error" and troubles.append(message.text))
        page.on("request", lambda request: request.url.startswith("file:") or troubles.append(request.url))
        page.goto((tmp_path / "report.html").as_uri())
        page.wait_for_selector("#graph .main-svg")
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


def x_range(page):
    return page.evaluate("document.getElementById('graph').layout.xaxis.range")


def test_differences_are_named_and_each_kind_has_its_own_dash(drifted):
    assert drifted.inner_text("h1") == "The graphs differ"
    assert drifted.locator(".words td:first-child").all_inner_texts() == ["missing edge", "extra edge", "changed edge"]
    assert drifted.locator("#graph .legendtext").all_text_contents() == ["missing edge", "extra edge", "changed edge"]
    assert (
        len(set(drifted.eval_on_selector_all("#graph .js-line", "all => all.map(l => l.style.strokeDasharray)"))) == 3
    )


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


def test_the_slider_hides_the_edges_below_its_threshold(show):
    page = show(recon.reconstruct(recon.GraphOracle(weighted([(0, 1, 1), (1, 2, 2), (2, 3, 5)]))))
    page.fill("#threshold", "1")
    assert page.inner_text("#layer") == "≥ 2: 2 of 3 edges"
    assert page.locator("#graph .js-line").count() == 2


@pytest.mark.parametrize(("size", "budget", "verdict"), [(0, None, "Recovered exactly"), (150, 600, "Partial")])
def test_the_verdict(show, size, budget, verdict):
    assert verdict in show(recon.reconstruct(recon.GraphOracle(streets(size)), budget=budget)).inner_text("h1")


def test_a_large_graph_shows_the_surroundings_of_its_differences_in_a_small_page(show, tmp_path):
    graph = shared_graph("road_bremen")
    page = show(recon.verify(recon.GraphOracle(graph), Graph(graph.keys, graph.edges[1:])))
    assert "1,200 of 40,451 vertices: the surroundings of the differences" in page.inner_text("body")
    assert (tmp_path / "report.html").stat().st_size < 10_000_000
    page.fill("#search", graph.keys[graph.edges.us[0]])
    assert page.inner_text("#found").startswith("Found")

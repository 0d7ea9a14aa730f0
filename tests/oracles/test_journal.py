import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support import Reference, contents, streets, weighted

import recon
from recon.queries.protocol import AnswerInterner
from recon.queries.wrappers.journal_file import opened

GRAPH = streets()
ORACLE = recon.GraphOracle(GRAPH)
COST = recon.reconstruct(ORACLE).queries.total
SPOT_CHECKS, BATCH = 8, 256


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "answers.journal"


@pytest.mark.parametrize("options", [{}, {"algorithm": "lbl-r"}, {"algorithm": "lbl-r-lean"}, {"without": {"weight"}}])
def test_runs_on_a_budget_add_up_to_one_run(journal, options):
    cost = recon.reconstruct(ORACLE, **options).queries.total
    results = [recon.reconstruct(ORACLE, budget=cost // 4 + 1, journal=journal, **options) for _ in range(4)]
    assert [result.complete for result in results] == [False, False, False, True]
    assert sum(result.queries.total for result in results) == cost
    assert contents(results[-1].graph) == contents(GRAPH)
    assert recon.reconstruct(ORACLE, journal=journal, **options).queries.total == 0


def test_a_journal_torn_at_any_byte_resumes(journal):
    recon.reconstruct(ORACLE, journal=journal)
    whole = journal.read_bytes()
    for length in [0, 5, 40, *range(200, len(whole), 997), len(whole) - 1]:
        journal.write_bytes(whole[:length])
        result = recon.reconstruct(ORACLE, journal=journal)
        assert contents(result.graph) == contents(GRAPH)
        assert journal.read_bytes() == whole
    assert 0 < result.queries.total < COST / 4


def test_a_record_with_a_flipped_bit_is_asked_again(journal):
    recon.reconstruct(ORACLE, journal=journal)
    whole = journal.read_bytes()
    journal.write_bytes(whole[:-3] + bytes([whole[-3] ^ 1]) + whole[-2:])
    assert recon.reconstruct(ORACLE, journal=journal).queries.total > 0
    assert journal.read_bytes() == whole


@pytest.mark.parametrize("death", ["SIGKILL", "SIGINT"])
def test_a_killed_run_pays_again_for_one_batch_at_most(journal, death):
    script = f"""
import os, signal, recon, support
class Dying(support.Reference):
    def weight(self, *query):
        if len(self.calls) > 600:
            os.kill(os.getpid(), signal.{death})
        return super().weight(*query)
signal.signal(signal.SIGINT, signal.default_int_handler)
recon.reconstruct(Dying(support.streets()), journal={str(journal)!r})
"""
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parent.parent, capture_output=True).returncode
        < 0
    )
    result = recon.reconstruct(Reference(GRAPH), journal=journal)
    assert contents(result.graph) == contents(GRAPH)
    assert result.queries.total <= COST - 600 + BATCH + SPOT_CHECKS


@pytest.mark.parametrize("make", [recon.GraphOracle, Reference])
@pytest.mark.parametrize("other", [streets(149), streets(seed=1)])
def test_the_journal_of_another_graph_is_refused_and_kept(journal, make, other):
    recon.reconstruct(make(GRAPH), journal=journal, budget=700)
    before = journal.read_bytes()
    with pytest.raises(recon.InputError, match="another graph"):
        recon.reconstruct(make(other), journal=journal)
    assert journal.read_bytes() == before


@pytest.mark.parametrize(
    ("text", "message"), [("a,b,1", "not a journal"), ('{"journal": "recon", "format": 99}\n', "Upgrade recon")]
)
def test_any_other_file_is_refused_and_kept(journal, text, message):
    journal.write_text(text)
    with pytest.raises(recon.InputError, match=message):
        recon.reconstruct(ORACLE, journal=journal)
    assert journal.read_text() == text


@pytest.mark.parametrize(
    ("spelled", "respelled"),
    [(int, np.int64), (lambda v: frozenset([v, v + 1024]), lambda v: frozenset([v + 1024, v]))],
    ids=["numpy", "frozenset"],
)
def test_equal_vertices_that_print_differently_are_the_same_graph(journal, spelled, respelled):
    first, second = (Reference(weighted((name(v), name(v + 1), 1) for v in range(19))) for name in (spelled, respelled))
    recon.reconstruct(first, "exhaustive", journal=journal)
    assert recon.reconstruct(second, "exhaustive", journal=journal).queries.total <= SPOT_CHECKS


def test_two_runs_cannot_share_a_journal(journal):
    oracle = Reference(GRAPH)
    oracle.connected = lambda *query: recon.reconstruct(ORACLE, journal=journal)
    with pytest.raises(recon.InputError, match="in use"):
        recon.reconstruct(oracle, journal=journal)


def test_a_journal_of_format_1_still_answers(journal):
    """The file holds a run of LBL-R that dropped its small components. It must never be written anew."""
    shutil.copy(Path(__file__).with_name("format-1.journal"), journal)
    graph = weighted([("a", "b", 1.0), ("b", "c", 1.5), ("c", "d", 2.0), ("a", "c", 7.0)], ["e"])
    result = recon.reconstruct(recon.GraphOracle(graph), "lbl-r", journal=journal)
    assert (result.queries.distance, result.queries.weight, contents(result.graph)) == (0, 0, contents(graph))
    assert result.queries.component < result.asked.component


def test_a_finished_journal_replays_a_run_with_its_age_and_cannot_make_a_verify_pass(journal):
    first = recon.verify(Reference(GRAPH), GRAPH, journal=journal)
    assert (first.diff.identical, first.old_answers) == (True, None)
    changed = GRAPH.copy()
    changed.add_edge("0", "149", weight=1e6)
    again = recon.verify(Reference(changed), GRAPH, journal=journal, budget=300)
    resumed = recon.verify(Reference(changed), GRAPH, journal=journal)
    assert (again.old_answers, resumed.old_answers.answers, resumed.diff.extra) == (None, 300, [("0", "149", 1e6)])
    assert first.finished <= resumed.old_answers.since <= again.finished

    whole = recon.reconstruct(Reference(changed), journal=journal)
    replay = recon.reconstruct(Reference(changed), journal=journal)
    assert (replay.queries.total <= SPOT_CHECKS, replay.as_dict()["old_answers"]) == (True, whole.answers)
    assert recon.verify(Reference(GRAPH), GRAPH, journal=journal).diff.identical


def test_a_journal_without_notes_is_free_for_a_run_and_no_evidence_for_a_verify(journal, monkeypatch):
    """A release wrote such journals."""
    with monkeypatch.context() as patch:
        patch.setattr("recon.queries.wrappers.journal_file.JournalFile.note", lambda self, note: None)
        recon.reconstruct(Reference(GRAPH), journal=journal)
    assert recon.reconstruct(Reference(GRAPH), journal=journal).queries.total <= SPOT_CHECKS
    assert recon.verify(Reference(GRAPH), GRAPH, journal=journal).old_answers is None


def test_a_journal_and_a_link_to_it_share_one_lock(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "journal")
    with opened(tmp_path / "journal", AnswerInterner()), pytest.raises(recon.InputError, match="in use"):
        recon.reconstruct(recon.GraphOracle(streets(9)), journal=tmp_path / "link")

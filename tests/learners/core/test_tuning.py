import ast
from pathlib import Path

import recon.learners
from recon.learners.core import notice, tuning

NOT_TUNED = {"SHAVE", "INFERRED", "NO_PATH", "_EQUAL", "BATCH", "OVERHEAD"}
"""Allowances for rounding, the size of a batch, and the promised bound."""


def test_the_sieve_has_at_most_25_tuned_numbers_and_all_stand_in_one_place():
    assert len([name for name in vars(tuning) if name.isupper()]) <= 25
    strays, learners = [], Path(recon.learners.__file__).parent
    for path in {*learners.glob("sieve/**/*.py"), *learners.glob("core/**/*.py")} - {
        Path(tuning.__file__),
        Path(notice.__file__),
    }:
        for statement in ast.parse(path.read_text()).body:
            if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) in NOT_TUNED:
                continue
            numbers = (node for node in ast.walk(statement) if isinstance(node, ast.Constant))
            strays += [
                f"{path.name}:{node.lineno}"
                for node in numbers
                if isinstance(node.value, int | float) and node.value not in (0, 1, 2)
            ]
    assert not strays

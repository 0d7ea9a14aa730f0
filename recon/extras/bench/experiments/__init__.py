"""The paper's claims, each measured on seeded graphs and plotted beside its prediction."""

from pathlib import Path

from recon.base import progress
from recon.extras.bench.experiments import cost, limits, structure
from recon.extras.bench.experiments.sheet import Experiment, ExperimentData

EXPERIMENTS: dict[str, Experiment] = {
    "1-queries-against-n": cost.against_size,
    "2-queries-against-degree-and-alpha": cost.against_degree_and_alpha,
    "3-break-layer": structure.break_layer,
    "4-largest-component": structure.largest_component,
    "5-heaviest-weight": structure.heaviest_weight,
    "6-component-queries": structure.component_queries,
    "7-nt-r-against-heaviest-weight": cost.nt_r_against_heaviest_weight,
    "8-twins": limits.twins,
    "9-queries-against-s": cost.against_s,
}


def run_experiments(out: Path, *, quick: bool = False, seed: int = 0) -> dict[str, list[str]]:
    """Write NAME.csv and NAME.png for each experiment, and return what each found."""
    out.mkdir(parents=True, exist_ok=True)
    findings = {}
    with progress.task("Experiments", len(EXPERIMENTS)) as advance:
        for name, experiment in EXPERIMENTS.items():
            sheet = ExperimentData(quick, seed)
            findings[name] = experiment(sheet)
            sheet.save(out / name)
            advance(1)
    return findings

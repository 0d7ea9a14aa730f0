"""One HTML page about a run, a comparison or an exposure, which works offline."""

from recon.report.exposure import write_exposure
from recon.report.page import write_comparison, write_report

__all__ = ["write_comparison", "write_exposure", "write_report"]

"""One HTML page about a run or a comparison, which works offline."""

from recon.report.page import write_comparison, write_report

__all__ = ["write_comparison", "write_report"]

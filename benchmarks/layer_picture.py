"""The README's picture of one layer, taken of the report in Chromium: `python -m benchmarks.layer_picture FILE.png`."""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import recon


def main(picture: Path) -> None:
    result = recon.reconstruct(recon.GraphOracle(recon.generate("streets", 300)), "lbl-r-lean")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        report = Path(folder, "report.html")
        recon.write_report(result, report)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1100, "height": 1200})
        page.goto(report.as_uri())
        page.add_style_tag(content="#steps > p, .modebar { display: none !important; }")
        page.locator("#steps").screenshot(path=picture)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""What all pages share. Users' text goes in as escaped HTML or as JSON, and a script sets it as text."""

from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from recon.files.atomic import replacing

_PAGES = Environment(loader=PackageLoader("recon.report", "pages"), autoescape=True, undefined=StrictUndefined)
_PAGES.policies["json.dumps_kwargs"] = {"separators": (",", ":")}


def write_page(path: Path, template: str, **values: object) -> None:
    """Every page takes a `heading`, the facts `about` it, and the `data` for its script."""
    from plotly.offline import get_plotlyjs

    page = _PAGES.get_template(template).render(values, library=get_plotlyjs())
    with replacing(path) as file:
        file.write(page.encode("utf-8", "backslashreplace"))

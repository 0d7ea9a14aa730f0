"""What all pages share. Users' text goes in as escaped HTML or as JSON, and a script sets it as text."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from recon.files.atomic import replacing

_SHARED_PAGES = Path(__file__).with_name("pages")


def write_page(path: Path, template: Path, **values: object) -> None:
    """Write an HTML page from a template.

    Every page takes a `heading`, the facts `about` it, and the `data` for its script.
    """
    from plotly.offline import get_plotlyjs

    loader = FileSystemLoader([template.parent, _SHARED_PAGES])
    pages = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    pages.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    page = pages.get_template(template.name).render(values, library=get_plotlyjs())
    with replacing(path) as file:
        file.write(page.encode("utf-8", "backslashreplace"))

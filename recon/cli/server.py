"""The commands for the two local servers."""

import typer

from recon.cli.command import Command, CommandGroup
from recon.cli.options import JsonFlag
from recon.cli.output import say, say_json, say_table

app = typer.Typer(cls=CommandGroup, no_args_is_help=True, help="The two local servers, kept under RECON_HOME.")


@app.command(cls=Command)
def start(as_json: JsonFlag = False) -> None:
    """Start both, fetching Neo4j first if need be."""
    from recon.server.local.pair import LocalPair

    LocalPair().start()
    status(as_json)


@app.command(cls=Command)
def stop(as_json: JsonFlag = False) -> None:
    """Stop both. Their data stays."""
    from recon.server.local.pair import LocalPair

    LocalPair().stop()
    status(as_json)


@app.command(cls=Command)
def status(as_json: JsonFlag = False) -> None:
    """Tell which are running, and where."""
    from recon.server.local.pair import LocalPair

    pair = LocalPair()
    facts = {}
    for name, server in ("hidden", pair.hidden), ("recovered", pair.recovered):
        process, settings = server.process(), server.settings()
        uri, pid = settings and settings.uri, process and process.pid
        facts[name] = {"running": process is not None, "uri": uri, "pid": pid, "home": str(server.home)}
    if as_json:
        say_json(facts)
    else:
        rows = [[name, "running" if f["running"] else "stopped", f["uri"], f["home"]] for name, f in facts.items()]
        say_table(rows, left=4)


@app.command(cls=Command)
def env() -> None:
    """Print their settings as NAME=value lines, passwords included. Starts them if need be."""
    from recon.server.local.pair import LocalPair
    from recon.server.settings import HIDDEN, TARGET

    for prefix, settings in zip((HIDDEN, TARGET), LocalPair().start(), strict=True):
        for line in settings.as_lines(prefix):
            say(line)

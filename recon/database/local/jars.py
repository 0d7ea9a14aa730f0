"""Fetches the pinned Neo4j and GDS jars into the user's cache."""

import hashlib
import os
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path

from recon import progress
from recon.errors import DatabaseError

_TRIES = 3


@dataclass(frozen=True)
class Jar:
    coordinate: str
    """group:artifact:version, and perhaps :classifier."""
    sha256: str

    @property
    def path(self) -> Path:
        folder = "plugins" if self.coordinate.startswith("org.neo4j.gds:") else "lib"
        return Path(folder, self.coordinate.replace(":", "-") + ".jar")

    def matches(self, file: Path) -> bool:
        return file.is_file() and hashlib.sha256(file.read_bytes()).hexdigest() == self.sha256


def pinned() -> list[Jar]:
    lines = Path(__file__).with_name("jars.txt").read_text(encoding="utf-8").splitlines()
    return [Jar(*line.split()) for line in lines if not line.startswith("#")]


def fetch(jars: list[Jar] | None = None) -> Path:
    """The folder that holds lib/ and plugins/. Every jar is checked every time, so any damage heals."""
    jars = jars or pinned()
    cache = Path(os.environ.get("RECON_CACHE") or user_cache_path("recon")).absolute()
    folder = cache / f"jars-{hashlib.sha256(''.join(jar.sha256 for jar in jars).encode()).hexdigest()[:12]}"
    for part in "lib", "plugins":
        (folder / part).mkdir(parents=True, exist_ok=True)
    with FileLock(folder / "lock"):
        if missing := [jar for jar in jars if not jar.matches(folder / jar.path)]:
            shutil.rmtree(folder / "incoming", ignore_errors=True)
            (folder / "incoming").mkdir()
            pool = ThreadPoolExecutor(8)
            try:
                with progress.task("Fetching Neo4j and GDS, once", len(missing)) as advance:
                    for _ in pool.map(lambda jar: _download(jar, folder), missing):
                        advance(1)
            finally:
                pool.shutdown(cancel_futures=True)
    return folder


def _download(jar: Jar, folder: Path) -> None:
    from jgo.maven import MavenContext

    group, artifact, version, *classifier = jar.coordinate.split(":")
    for _ in range(_TRIES):
        # jgo trusts any file in its cache, even half of one, so each try gets an empty cache.
        with tempfile.TemporaryDirectory(dir=folder / "incoming") as scratch:
            try:
                release = (
                    MavenContext(repo_cache=Path(scratch), timeout=60).project(group, artifact).at_version(version)
                )
                file = Path(release.artifact(classifier="".join(classifier)).resolve())
            except Exception as error:  # jgo lets its HTTP library's errors through, beside its own.
                cause = str(error).partition("\n")[0]
                continue
            if jar.matches(file):
                file.replace(folder / jar.path)
                return
            cause = "its checksum is not the pinned one"
    raise DatabaseError(
        f"Could not fetch {jar.coordinate} from Maven Central: {cause}. Check the network and try again; what came "
        "is kept. Or set NEO4J_URI and RECON_TARGET_URI to use servers of your own."
    )

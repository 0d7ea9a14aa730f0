"""Fetches the pinned Neo4j and GDS jars into the user's cache."""

import hashlib
import os
import re
import shutil
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path

from recon.base import progress
from recon.base.errors import DatabaseError

_TRIES = 3


@dataclass(frozen=True)
class Jar:
    """A jar on Maven Central, with its checksum."""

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
    cache = Path(os.environ.get("RECON_CACHE") or user_cache_path("recon")).expanduser().absolute()
    folder = cache / f"jars-{hashlib.sha256(''.join(jar.sha256 for jar in jars).encode()).hexdigest()[:12]}"
    for part in "lib", "plugins":
        (folder / part).mkdir(parents=True, exist_ok=True)
    with FileLock(folder / "lock"):
        if missing := [jar for jar in jars if not jar.matches(folder / jar.path)]:
            shutil.rmtree(folder / "incoming", ignore_errors=True)
            (folder / "incoming").mkdir()
            if on_disk := os.environ.get("RECON_JARS"):
                missing = _copy(missing, Path(on_disk).expanduser(), folder)
            pool = ThreadPoolExecutor(8)
            try:
                with progress.task("Fetching Neo4j and GDS, once", len(missing)) as advance:
                    for _ in pool.map(lambda jar: _download(jar, folder), missing):
                        advance(1)
            finally:
                pool.shutdown(cancel_futures=True)
    return folder


def _copy(jars: list[Jar], origin: Path, folder: Path) -> list[Jar]:
    """Copy the jars from anywhere below `origin`, under Maven's names or ours. Returns those that are not there."""
    if not origin.is_dir():
        raise DatabaseError(f"RECON_JARS is {origin}, which is not a folder. Correct it, or unset it.")
    files: dict[str, list[Path]] = defaultdict(list)
    for file in origin.rglob("*.jar"):
        files[file.name].append(file)
    lacking = []
    for jar in jars:
        named = files[jar.path.name] + files["-".join(jar.coordinate.split(":")[1:]) + ".jar"]
        if found := next(filter(jar.matches, named), None):
            shutil.copyfile(found, folder / "incoming" / "copy").replace(folder / jar.path)
        else:
            lacking.append(jar)
    return lacking


def _download(jar: Jar, folder: Path) -> None:
    from jgo.maven import MavenContext

    mirror = os.environ.get("RECON_MAVEN_URL", "").rstrip("/")
    group, artifact, version, *classifier = jar.coordinate.split(":")
    for _ in range(_TRIES):
        # jgo trusts any file in its cache, even half of one, so each try gets an empty cache.
        with tempfile.TemporaryDirectory(dir=folder / "incoming") as scratch:
            try:
                maven = MavenContext(None, Path(scratch), None, {"mirror": mirror} if mirror else None, timeout=60)
                release = maven.project(group, artifact).at_version(version)
                file = Path(release.artifact(classifier="".join(classifier)).resolve())
            except Exception as error:  # jgo lets its HTTP library's errors through, beside its own.
                cause = str(error).partition("\n")[0]
                continue
            if jar.matches(file):
                file.replace(folder / jar.path)
                return
            cause = "its checksum is not the pinned one"
    problem = f"Could not fetch {jar.coordinate} from {mirror or 'Maven Central'}: {cause}"
    raise DatabaseError(
        f"{re.sub(r'(?<=://)[^ ]*@', '', problem)}. Check the network and try again; what came is kept. "
        "Or set RECON_MAVEN_URL to a mirror, RECON_JARS to a folder that holds the jars, or NEO4J_URI and "
        "RECON_TARGET_URI to servers of your own."
    )

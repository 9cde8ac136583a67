"""The static folder of the page: our own files, this package as an archive, and the parts that others wrote."""

import io
import json
import shutil
import subprocess
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path

from idealtheta.errors import InvalidInputError
from idealtheta.web.parts import PARTS, Dependency

STATIC = Path(__file__).parent / "static"
MANIFEST = "idealtheta.json"
"""It marks a folder as ours, and tells the page's worker which files to load."""

_PACKAGE = Path(__file__).parent.parent
_COMPILER = Path(__file__).with_name("bytecode.mjs")
_STAMP = "VERSION"  # in the folder of a part; written last, so that a fetch that broke off is made again


def default_folder() -> Path:
    """`build/web` in a checkout; for an installed package, `web` in the cache folder."""
    from idealtheta.eta.storage import cache_folder

    checkout = _PACKAGE.parent
    return checkout / "build" / "web" if (checkout / "pyproject.toml").is_file() else Path(cache_folder()) / "web"


def _archive() -> bytes:
    """The package as a ZIP file that is the same whenever its sources are."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path in sorted(_PACKAGE.rglob("*")):
            inside = path.relative_to(_PACKAGE.parent)
            if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in inside.parts):
                archive.writestr(zipfile.ZipInfo(inside.as_posix()), path.read_bytes(), zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _write(path: Path, content: bytes) -> None:
    """A file that has not changed keeps its date, so that browsers keep their copy, and its bytecode stays fresh."""
    if not path.is_file() or path.read_bytes() != content:
        path.write_bytes(content)


def _claim(folder: Path) -> None:
    """Everything in the folder gets served, and some of it replaced, so it must hold nothing of the user's."""
    folder.mkdir(parents=True, exist_ok=True)
    if not (folder / MANIFEST).is_file():
        if any(folder.iterdir()):
            raise InvalidInputError(f"{folder} holds other files; name a new or empty folder for the page")
        (folder / MANIFEST).write_text("{}", encoding="ascii")


def _fetch(part: Dependency, folder: Path, announce: Callable[[str], None]) -> None:
    home = folder / part.name
    stamp = home / _STAMP
    if stamp.is_file() and stamp.read_text(encoding="ascii") == part.version:
        return
    announce(f"fetching {part}")
    shutil.rmtree(home, ignore_errors=True)
    home.mkdir()
    part.fetch(home)
    stamp.write_text(part.version, encoding="ascii")


def _compiled(source: Path, folder: Path, announce: Callable[[str], None]) -> str:
    """Where in the folder the bytecode of an archive is; or else the archive itself, if Node.js cannot run Pyodide."""
    pyodide, target = folder / "pyodide", source.with_suffix(".pyc.zip")
    inputs = (source, pyodide / _STAMP)
    if not target.is_file() or any(target.stat().st_mtime_ns < path.stat().st_mtime_ns for path in inputs):
        announce(f"compiling {source.name}")
        target.unlink(missing_ok=True)
        unfinished = target.with_suffix(".unfinished")
        arguments = [str(path.resolve()) for path in (_COMPILER, pyodide, source, unfinished)]
        node = shutil.which("node")
        if node is None or subprocess.run([node, *arguments], stdin=subprocess.DEVNULL, capture_output=True).returncode:
            announce("Node.js could not run Pyodide; the page will work, and start a little more slowly")
            return source.relative_to(folder).as_posix()
        unfinished.replace(target)
    return target.relative_to(folder).as_posix()


def build(folder: Path, announce: Callable[[str], None], parts: Sequence[Dependency] = PARTS) -> None:
    """Make the page in a folder, or bring it up to date. Only a part that is not there yet needs the network."""
    try:
        _claim(folder)
        for part in parts:
            _fetch(part, folder, announce)
        for path in STATIC.iterdir():
            _write(folder / path.name, path.read_bytes())
        _write(folder / "idealtheta.zip", _archive())
        wheels = [f"{part.name}/{path.name}" for part in parts for path in (folder / part.name).glob("*.whl")]
        manifest = {
            "versions": {part.name: part.version for part in parts},
            "library": _compiled(folder / "pyodide" / "python_stdlib.zip", folder, announce),
            "packages": [*wheels, _compiled(folder / "idealtheta.zip", folder, announce)],
        }
        _write(folder / MANIFEST, json.dumps(manifest, indent=1).encode())
    except OSError as error:
        raise InvalidInputError(f"cannot build the page in {folder}: {error.strerror}") from None

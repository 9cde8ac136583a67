"""The parts of the page that others wrote, at pinned versions. The user's own npm and pip fetch them."""

import shutil
import subprocess
import sys
import tarfile
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from idealtheta.errors import UnsupportedError

# The Python and the ABI of the pinned Pyodide, as its pyodide-lock.json gives them.
_WHEEL_TAGS = ("--python-version", "3.14", "--platform", "pyemscripten_2026_0_wasm32")
_LINES_OF_A_FAILURE = 6


@dataclass(frozen=True)
class Dependency:
    """One version of a package."""

    name: str
    version: str

    def __str__(self) -> str:
        return f"{self.name} {self.version}"

    def fetch(self, folder: Path) -> None:
        """Put its files into an empty folder."""
        raise NotImplementedError

    def _run(self, command: Sequence[str]) -> None:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
        if done.returncode:
            said = "\n".join(done.stderr.strip().splitlines()[-_LINES_OF_A_FAILURE:])
            raise UnsupportedError(f"could not fetch {self}:\n{said}")


@dataclass(frozen=True)
class NpmPackage(Dependency):
    """Of a package from npm, the files that match `wanted`. None of its scripts is run."""

    wanted: tuple[str, ...]

    def fetch(self, folder: Path) -> None:
        npm = shutil.which("npm")
        if npm is None:
            raise UnsupportedError(f"building the page needs npm, which comes with Node.js, to fetch {self}")
        with TemporaryDirectory() as scratch:
            self._run([npm, "pack", f"{self.name}@{self.version}", "--ignore-scripts", "--pack-destination", scratch])
            (archive,) = Path(scratch).glob("*.tgz")
            self.unpack(archive, folder)

    def unpack(self, archive: Path, folder: Path) -> None:
        """Copy the wanted files, without the leading folders `package` and `dist`."""
        with tarfile.open(archive) as tar:
            for member in tar:
                path = PurePosixPath(member.name.removeprefix("package/").removeprefix("dist/"))
                pattern = next((pattern for pattern in self.wanted if ("/" / path).match("/" + pattern)), None)
                if pattern and member.isfile() and (content := tar.extractfile(member)):
                    target = folder / PurePosixPath(pattern).parent / path.name
                    target.parent.mkdir(exist_ok=True)
                    target.write_bytes(content.read())


@dataclass(frozen=True)
class Wheel(Dependency):
    """A wheel that Pyodide can load."""

    def fetch(self, folder: Path) -> None:
        pip = [sys.executable, "-m", "pip"] if find_spec("pip") else [shutil.which("pip") or ""]
        if not pip[0]:
            raise UnsupportedError(f"building the page needs pip to fetch {self}")
        options = ["--no-deps", "--only-binary", ":all:", *_WHEEL_TAGS, "--dest", str(folder)]
        self._run([*pip, "download", "--disable-pip-version-check", *options, f"{self.name}=={self.version}"])


PARTS: tuple[Dependency, ...] = (
    NpmPackage(
        "pyodide",
        "314.0.8",
        ("pyodide.mjs", "pyodide.asm.*", "python_stdlib.zip", "pyodide-lock.json", "package.json"),
    ),
    NpmPackage("katex", "0.19.1", ("katex.min.js", "katex.min.css", "fonts/*.woff2", "LICENSE")),
    Wheel("python-flint", "0.9.0"),
    Wheel("latex2mathml", "3.81.1"),
)

"""The built folder and its server, with stand-ins for the parts that others wrote."""

import io
import json
import re
import tarfile
import threading
import zipfile
from dataclasses import dataclass
from http.client import HTTPConnection

import pytest

from idealtheta.cli import main
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.web.build import MANIFEST, STATIC, build
from idealtheta.web.bytecode import compile_archive
from idealtheta.web.parts import PARTS, Dependency
from idealtheta.web.server import open_server


@dataclass(frozen=True)
class StandIn(Dependency):
    file: str

    def fetch(self, folder):
        (folder / self.file).write_text(self.version)


STAND_INS = [StandIn("pyodide", "1", "python_stdlib.zip"), StandIn("flint", "1", "flint.whl")]


def built(folder, parts=STAND_INS):
    steps = []
    build(folder, steps.append, parts)
    return [step for step in steps if step.startswith("fetching")]


@pytest.fixture
def server(tmp_path):
    folder = tmp_path / "page"
    (folder / "inner").mkdir(parents=True)
    (folder / "index.html").write_text("the page")
    (folder / "inner" / "python.wasm").write_text("a module")
    (tmp_path / "private.txt").write_text("private")
    (folder / "link.txt").symlink_to(tmp_path / "private.txt")
    with open_server(folder, 0) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


def ask(server, path, method="GET", **headers):
    connection = HTTPConnection(*server.server_address, timeout=10)
    connection.request(method, path, headers=headers)
    response = connection.getresponse()
    return response.status, response.getheader("Content-Type"), response.read()


def test_a_part_is_fetched_once_for_each_version(tmp_path):
    assert built(tmp_path) == ["fetching pyodide 1", "fetching flint 1"]
    assert built(tmp_path, [STAND_INS[0], StandIn("flint", "2", "newer.whl")]) == ["fetching flint 2"]
    manifest = json.loads((tmp_path / MANIFEST).read_text())
    assert manifest["packages"] == ["flint/newer.whl", "idealtheta.zip"]  # sources, since this Pyodide cannot run
    names = zipfile.ZipFile(tmp_path / "idealtheta.zip").namelist()
    assert "idealtheta/web/tasks.py" in names
    assert any(name.startswith("idealtheta/eta/data/") for name in names)
    assert not any("__pycache__" in name for name in names)


def test_a_folder_with_other_files_is_left_alone(tmp_path, capsys):
    (tmp_path / "thesis.tex").write_text("mine")
    assert main(["web", "--folder", str(tmp_path)]) == 2
    assert "holds other files" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]
    assert main(["web", "--folder", str(tmp_path / "thesis.tex")]) == 2


def test_without_npm_the_error_says_what_is_needed(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(UnsupportedError, match="needs npm"):
        built(tmp_path / "page", PARTS)


def test_only_the_wanted_files_leave_an_archive(tmp_path):
    with tarfile.open(tmp_path / "katex.tgz", "w:gz") as archive:
        for name in ("dist/katex.min.js", "dist/fonts/a.woff2", "dist/fonts/a.ttf", "dist/../../LICENSE", "x/LICENSE"):
            archive.addfile(tarfile.TarInfo(f"package/{name}"), io.BytesIO())
    folder = tmp_path / "a" / "b"
    folder.mkdir(parents=True)
    next(part for part in PARTS if part.name == "katex").unpack(tmp_path / "katex.tgz", folder)
    files = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*")}
    assert files == {"katex.tgz", "a/b/katex.min.js", "a/b/fonts/a.woff2"}
    assert not list(tmp_path.rglob("LICENSE"))


def test_bytecode_can_be_imported(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "source.zip", "w") as archive:
        archive.writestr("compiled_example.py", "value = 6 * 7")
    compile_archive(tmp_path / "source.zip", tmp_path / "target.zip")
    monkeypatch.syspath_prepend(tmp_path / "target.zip")
    assert __import__("compiled_example").value == 42


def test_our_files_name_no_host():
    for path in STATIC.iterdir():
        assert set(re.findall(r"https?://[^\s\"]+", path.read_text(encoding="utf-8"))) <= {"http://www.w3.org/2000/svg"}


def test_the_server_is_on_loopback_and_gives_the_types_that_browsers_need(server):
    assert server.server_address[0] == "127.0.0.1"
    assert ask(server, "/?x=1") == (200, "text/html; charset=utf-8", b"the page")
    assert ask(server, "/inner/python.wasm", Host="localhost:1") == (200, "application/wasm", b"a module")


@pytest.mark.parametrize(
    "path", ["/../private.txt", "/%2e%2e/private.txt", "/inner/..%2f..%2fprivate.txt", "/link.txt", "/inner/", "/a%00"]
)
def test_nothing_but_the_files_of_the_folder_is_served(server, path):
    assert ask(server, path)[0] == 404


def test_other_names_and_other_methods_are_refused(server):
    assert ask(server, "/", Host="elsewhere.example")[0] == 403
    assert ask(server, "/index.html", "PUT")[0] == 501


def test_a_port_that_is_taken_or_impossible(server, tmp_path, capsys):
    with pytest.raises(InvalidInputError, match="cannot listen on port"):
        open_server(tmp_path, server.server_port)
    assert main(["web", "--port", "70000"]) == 2
    assert "--port" in capsys.readouterr().err

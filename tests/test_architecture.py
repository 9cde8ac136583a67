import ast
import pkgutil
import subprocess
import sys
from importlib import import_module

import networkx as nx
import pytest
from support import ROOT

import idealtheta

FLOORS = [
    {"errors", "progress", "lazy", "precision", "version", "lifeline", "process"},
    {"bounds", "children"},
    {"fields", "workers"},
    {"linalg"},
    {"groebner", "series", "executors"},
    {"language"},
    {"atoms"},
    {"families"},
    {"modular", "values", "sequences"},
    {"theta", "eta", "decomposition", "evaluation", "checker"},
    {"samba", "pictures"},
    {"curves"},
    {"congruence_proofs"},
    {"ramanujan_kolberg"},
    {"proof"},
    {"report", "discovery"},
    {"repair"},
    {"api"},
    {"web"},
    {"cli", "research"},
    {"__init__", "__main__"},
]
FLOOR = {room: height for height, rooms in enumerate(FLOORS) for room in rooms}

FORWARDS = {ROOT / "idealtheta" / "discovery" / "repair.py"}  # a released path


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_imports_run_downward():
    for path in set((ROOT / "idealtheta").rglob("*.py")) - FORWARDS:
        room = path.relative_to(ROOT / "idealtheta").parts[0].removesuffix(".py")
        for name in imports_of(path):
            package, other, *_ = (*name.split("."), "__init__")
            assert package != "idealtheta" or other == room or FLOOR[other] < FLOOR[room], f"{path} imports {name}"


def test_no_modules_import_each_other_in_a_circle():
    """Imports within functions, and those for type checkers, count too."""
    paths = set((ROOT / "idealtheta").rglob("*.py"))
    modules = {".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path for path in paths}
    graph = nx.DiGraph()
    for module, path in modules.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                names = (f"{node.module}.{alias.name}" for alias in node.names)
                graph.add_edges_from((module, name if name in modules else node.module) for name in names)
            elif isinstance(node, ast.Import):
                graph.add_edges_from((module, alias.name) for alias in node.names)
    assert graph.has_edge("idealtheta.api.verdict", "idealtheta.report.explain")
    assert [sorted(circle) for circle in nx.strongly_connected_components(graph) if len(circle) > 1] == []


def test_nothing_is_evaluated():
    for path in (ROOT / "idealtheta").rglob("*.py"):
        calls = (
            node.func for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.Call)
        )
        assert not {getattr(f, "id", getattr(f, "attr", "")) for f in calls} & {"eval", "exec", "sympify", "parse_expr"}


@pytest.mark.parametrize("name", idealtheta.__all__)
def test_every_public_name_is_documented(name):
    assert getattr(idealtheta, name).__doc__
    assert f"`{name}" in (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


def public_names():
    for found in pkgutil.walk_packages(idealtheta.__path__, "idealtheta."):
        module = import_module(found.name)
        yield from ((module, name) for name in getattr(module, "__all__", ()))
    yield from ((idealtheta, name) for name in idealtheta.__all__)


def test_every_public_name_has_an_example():
    """`test_docs.py` runs them."""
    assert [
        f"{module.__name__}.{name}" for module, name in public_names() if ">>> " not in getattr(module, name).__doc__
    ] == []


def test_a_proof_loads_neither_sympy_nor_networkx():
    script = "import sys, idealtheta; idealtheta.prove('theta3 = phi(q)').explain(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"sympy", "networkx"} & set(loaded)

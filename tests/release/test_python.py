"""Scripts written for the release still run. Names, members and optional parameters may be added."""

import subprocess
import sys
from importlib import import_module

import pytest
from release import surface

NAMES, SIGNATURES, RESULTS = map(surface.stored, ("names", "signatures", "results"))


def assert_takes_the_same_calls(now, then, where):
    if then is None:
        return
    assert now is not None, f"{where} cannot be called"
    positional = [p for p in then if p.split()[1].startswith("POSITIONAL")]
    for old, new in zip(positional, now, strict=False):
        assert new.split()[:2] == old.split()[:2], f"{where}: {new} stands in the place of {old}"
    for old in then:
        assert any(new == old or new.startswith(old + " ") for new in now), f"{where} has lost {old}"
    known = {p.split()[0] for p in then}
    for name, kind, *default in map(str.split, now):
        assert name in known or default or kind.startswith("VAR"), f"{where} now requires {name}"


def assert_still_offers(thing, then):
    now = surface.describe(thing)
    assert_takes_the_same_calls(now["parameters"], then["parameters"], "the call")
    assert set(then["bases"]) <= set(now["bases"])
    for name, parameters in then["members"].items():
        assert name in now["members"], f"{name} is gone"
        assert parameters is not None or now["members"][name] is None, f"{name} has become a method"
        assert_takes_the_same_calls(now["members"][name], parameters, name)


@pytest.mark.parametrize("path", NAMES)
def test_import_paths(path):
    module = import_module(path)
    for name in NAMES[path]:
        assert hasattr(module, name)
        assert name in module.__all__


def test_no_subpackage_hides_a_function():
    script = """
import importlib, inspect, pkgutil, sys, idealtheta
for module in pkgutil.walk_packages(idealtheta.__path__, "idealtheta."):
    importlib.import_module(module.name)
print(*(name for name in sys.argv[1:] if inspect.isfunction(getattr(idealtheta, name))))
"""
    functions = [name for name in NAMES["idealtheta"] if name.islower()]
    assert {"kolberg", "congruence", "congruences"} <= set(functions)
    done = subprocess.run([sys.executable, "-c", script, *functions], capture_output=True, text=True, check=True)
    assert done.stdout.split() == functions


@pytest.mark.parametrize("path", SIGNATURES)
def test_signatures(path):
    module, name = path.split(":")
    assert_still_offers(getattr(import_module(module), name), SIGNATURES[path])


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("IDEALTHETA_CACHE", str(tmp_path_factory.mktemp("cache")))
        return surface.results()


@pytest.mark.parametrize("way", RESULTS)
def test_results(way, results):
    assert_still_offers(results[way], RESULTS[way])

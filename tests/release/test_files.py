"""Files that the release wrote or read keep their meaning."""

import shutil

import pytest
from release import surface

from idealtheta import check, level_ideal

STATEMENTS, LEVELS = surface.stored("statements"), surface.stored("levels")


@pytest.mark.parametrize("name", STATEMENTS)
def test_certificates_stay_valid(name):
    result = check(surface.HERE / "certificates" / f"{name}.json")
    assert result.valid, result.reason
    assert result.statement == STATEMENTS[name]


def files_in(folder):
    return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in folder.rglob("*")}


@pytest.mark.parametrize("level", LEVELS)
def test_cached_levels_load_without_computing(level, tmp_path, monkeypatch):
    cache = shutil.copytree(surface.HERE / "cache", tmp_path / "of-the-release")
    monkeypatch.setenv("IDEALTHETA_CACHE", str(cache))
    before = files_in(cache)
    ideal = level_ideal(int(level))
    assert ideal.complete
    assert list(map(str, ideal.generators)) == LEVELS[level]
    assert files_in(cache) == before  # a computation would have stored its result


def test_a_computation_shows_in_the_cache(tmp_path, monkeypatch):
    """The test above rests on this."""
    monkeypatch.setenv("IDEALTHETA_CACHE", str(tmp_path))
    level_ideal(min(map(int, LEVELS)))
    assert files_in(tmp_path)


def test_a_file_of_identities_keeps_its_verdicts():
    assert surface.verdicts() == surface.stored("verdicts")["identities.txt"]

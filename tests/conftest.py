import pytest
from hypothesis import HealthCheck, settings
from oracle import holds, values  # noqa: F401  (fixtures)
from support import CORPUS, NO_CORPUS

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_cache(tmp_path, monkeypatch):
    """No test reads or writes the user's cache folder."""
    monkeypatch.setenv("IDEALTHETA_CACHE", str(tmp_path / "cache"))


def pytest_terminal_summary(terminalreporter):
    """A run without the corpus passes, but must not be taken for a full one."""
    skipped = sum(NO_CORPUS in str(report.longrepr) for report in terminalreporter.stats.get("skipped", []))
    if skipped or not CORPUS.is_dir():
        state = "INCOMPLETE" if CORPUS.is_dir() else "ABSENT"
        title = f"THE CORPUS IS {state}: {skipped} TEST{'S' * (skipped != 1)} SKIPPED FOR IT"
        terminalreporter.write_sep("!", title, red=True, bold=True)
        terminalreporter.write_line(f"The corpus of known identities was looked for in {CORPUS}.")

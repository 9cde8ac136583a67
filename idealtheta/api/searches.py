"""A search for relations that a time limit, Ctrl-C or a limit may end, and what it has proved by then."""

import pickle
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, TypeAlias

from idealtheta.api.relation_ideals import RelationIdeal
from idealtheta.curves.findings import Elements, Findings
from idealtheta.curves.ideals import tidied
from idealtheta.errors import LimitError, UnsupportedError
from idealtheta.executors import guarded_map
from idealtheta.groebner import Polynomial
from idealtheta.groebner.orders import Order
from idealtheta.workers import Lost

RelationWork: TypeAlias = Callable[[Findings], Elements]


class LostWorkError(UnsupportedError):
    """The time ran out, or the process that did the work crashed."""


class SearchResult(NamedTuple):
    """What was proved, and the error that ended the search early, if one did."""

    ideal: RelationIdeal
    error: BaseException | None


class _Journal(Findings):
    """Findings that go to a file at once, so that they outlive their process."""

    def __init__(self, path: Path, seconds: float | None) -> None:
        super().__init__(seconds)
        self._path = path

    def _write(self, elements: Sequence[Polynomial]) -> None:
        with self._path.open("ab") as file:
            pickle.dump((elements, self.degree), file)

    def add(self, *elements: Polynomial) -> None:
        self._write(elements)

    def reach(self, degree: int) -> None:
        super().reach(degree)
        self._write(())

    def copy_to(self, findings: Findings) -> None:
        """Read up to the end, or to an entry that was cut short."""
        with suppress(FileNotFoundError, EOFError, pickle.UnpicklingError), self._path.open("rb") as file:
            while True:
                elements, degree = pickle.load(file)
                findings.add(*elements)
                findings.reach(degree)


def _in_a_child(work: RelationWork, findings: Findings) -> Elements:
    """Do the work in a process that can be ended even inside FLINT."""
    with TemporaryDirectory(prefix="idealtheta-", ignore_cleanup_errors=True) as folder:
        journal = _Journal(Path(folder) / "findings", findings.seconds)
        try:
            (result,) = guarded_map(None, work, [journal], findings.seconds)
            if isinstance(result, Lost):
                raise LostWorkError(result.reason)
        except BaseException:
            journal.copy_to(findings)
            raise
    return result


def run_search(
    work: RelationWork, names: Sequence[str], order: Order, max_degree: int | None, timeout: float | None
) -> SearchResult:
    """Do the work, or as much of it as can be done. An error of the limits before any result is raised."""
    findings = Findings(timeout)
    try:
        elements, complete = (work if timeout is None else partial(_in_a_child, work))(findings)
    except (LostWorkError, LimitError, KeyboardInterrupt) as error:
        if isinstance(error, LimitError) and not (findings.elements or findings.degree):
            raise
        ring, basis = tidied(names, Elements(findings.elements, False).up_to(max_degree).polynomials)
        if max_degree is not None and findings.degree >= max_degree and not isinstance(error, KeyboardInterrupt):
            return SearchResult(RelationIdeal(ring, basis, max_degree), None)
        degree = findings.degree if max_degree is None else min(findings.degree, max_degree)
        return SearchResult(RelationIdeal(ring, basis, degree, str(error) or "interrupted"), error)
    return SearchResult(RelationIdeal(*tidied(names, elements, order), None if complete else max_degree), None)

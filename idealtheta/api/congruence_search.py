"""Finding congruences for the coefficients of a generating function: on progressions, internal ones, and families."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from math import gcd, lcm
from typing import TYPE_CHECKING, Literal

from idealtheta.api.congruence import GeneratingFunction
from idealtheta.api.results import StatementResult
from idealtheta.api.verdict import Verdict
from idealtheta.atoms.expansion import expand_quotient
from idealtheta.bounds import require, whole_number
from idealtheta.congruence_proofs.residues import as_rational
from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import Number
from idealtheta.fields.integers import divisors
from idealtheta.language.tree import Statement
from idealtheta.progress import Progress
from idealtheta.proof.witness import Coefficient

if TYPE_CHECKING:
    from idealtheta.pictures.svg import Picture

__all__ = ["Congruence", "congruences"]

_SAMPLE = 24  # coefficients of each progression, whose common divisor is the modulus to try


@dataclass(frozen=True)
class Congruence(StatementResult):
    """a(mn + t) ≡ 0 modulo `modulus`, which is 0 if the coefficients vanish. The verdict is `proved` or `undecided`.

    Where the `kind` is "internal" or "family", the verdict has the statement, whose left side starts with a(mn + t).

    >>> [(found.m, found.t, found.modulus) for found in congruences("partitions", 7)]
    [(5, 4, 5), (7, 5, 7)]
    """

    m: int
    t: int
    modulus: int
    verdict: Verdict
    kind: Literal["progression", "internal", "family"] = "progression"

    def __str__(self) -> str:
        claim = f"{self.verdict.statement}"
        return claim if self.verdict else f"# undecided: {claim}: {self.verdict.reason}"

    def _statement_(self) -> Statement:
        return self.verdict._statement_()

    def latex(self) -> str:
        """The congruence for math mode."""
        relation = rf"\equiv 0 \pmod{{{self.modulus}}}" if self.modulus else "= 0"
        claim = f"a({self.m}n + {self.t}) {relation}" if self.kind == "progression" else super().latex()
        return claim + ("" if self.verdict else r" \quad\text{(undecided)}")


class Congruences(list[Congruence]):
    """The findings of a search through all m up to `max_m`. In a notebook the list shows itself as its picture."""

    def __init__(self, found: Iterable[Congruence], max_m: int) -> None:
        super().__init__(found)
        self.max_m = max_m

    @property
    def statements(self) -> list[str]:
        """Those that are proved, as `prove` reads them."""
        return [str(one.verdict.statement) for one in self if one.verdict]

    @property
    def observed(self) -> list[str]:
        """Those that hold as far as they were tried, and are not proved."""
        return [str(one.verdict.statement) for one in self if not one.verdict]

    def picture(self) -> Picture:
        """The grid of the progressions, as SVG.

        >>> "a(5n + 4) ≡ 0 (mod 5)" in congruences("partitions", 7).picture().svg
        True
        """
        from idealtheta.pictures.grid import GridMark, grid_picture

        marks = []
        for one in self:
            if one.kind != "family":
                internal = str(one.verdict.statement) if one.kind == "internal" else ""
                marks.append(GridMark(one.m, one.t, one.modulus, bool(one.verdict), internal))
        return grid_picture(marks, self.max_m)

    def _repr_svg_(self) -> str:
        return self.picture().svg


def _integer(c: Number) -> int:
    if as_rational(c).q != 1:
        raise UnsupportedError(f"the search needs a series with whole coefficients, and this one has {c}")
    return int(as_rational(c).p)


class CongruenceSearch:
    """`congruences`, one at a time. Each is added to `found` as it comes."""

    def __init__(
        self, f: object, max_m: int, modulus: int | None = None, nome: str | None = None, *, internal: bool = False
    ) -> None:
        self._function = GeneratingFunction.read(f, nome)
        self.found = Congruences([], whole_number(max_m, "the bound on m", 1))
        self._wanted = 0 if modulus is None else whole_number(modulus, "the modulus", 2)
        self._internal = internal
        self._moduli: dict[tuple[int, int], int] = {}  # of the proved congruences on progressions

    def __iter__(self) -> Iterator[Congruence]:
        for one in chain(self._on_progressions(), self._internal_ones() if self._internal else ()):
            self.found.append(one)
            yield one

    def _implied(self, m: int, t: int) -> int:
        """The modulus for mn + t that follows from the proved congruences on progressions."""
        return lcm(*(self._moduli.get((d, t % d), 1) for d in divisors(m)))

    def _on_progression(self, m: int, t: int, u: int) -> Congruence | None:
        """What is new there, for a divisor of u. A coefficient that refutes a modulus shows the next to try."""
        while self._wanted in (0, u) and u != self._implied(m, t):
            verdict = self._function.decide(m, t, u)
            if verdict:
                self._moduli[m, t] = u
            if not isinstance(verdict.witness, Coefficient) or isinstance(verdict.witness.value, str):
                return Congruence(m, t, u, verdict)
            u = gcd(u, _integer(verdict.witness.value))
        return None

    def _on_progressions(self) -> Iterator[Congruence]:
        bound = self.found.max_m
        require("expanded_size", bound * bound // 2, "the number of progressions")
        series = expand_quotient(self._function.dissection(1, 0), _SAMPLE * max(bound, 10))
        coefficients = [(int(n), _integer(c)) for n, c in series.terms()]
        with Progress("congruences") as progress:
            for m in range(1, bound + 1):
                common = [self._wanted] * m
                for n, c in coefficients:
                    common[n % m] = gcd(common[n % m], c)
                for t, u in enumerate(common):
                    progress.update(f"{m}n + {t}")
                    if found := self._on_progression(m, t, u):
                        progress.clear()
                        yield found

    def _internal_ones(self) -> Iterator[Congruence]:
        """The internal congruences, and then the families that extend those and the ones on progressions."""
        from idealtheta.discovery.families import FamilySearch, repeated
        from idealtheta.discovery.internal import InternalSearch, Subject

        subject, proved = Subject(self._function.tree, self._function.nome), [one for one in self.found if one.verdict]
        pairs, links = InternalSearch(subject, self._wanted), []
        with Progress("internal congruences") as progress:
            for m in range(2, self.found.max_m + 1):
                progress.update(f"m = {m}")
                for link, outcome in pairs.links(m):
                    links += [link] if outcome else []
                    progress.clear()
                    t = int(subject.scaled(link.lower, link.ratio).start)
                    yield Congruence(m, t, link.modulus, Verdict.of(outcome), "internal")
        with Progress("families") as progress:
            for link in links:
                if (family := repeated(subject, link)) is not None:
                    m, t = int(link.lower.slope), int(link.lower.start)
                    yield Congruence(m, t, link.modulus, Verdict.of(family), "family")
            families = FamilySearch(subject, self._implied, self._wanted)
            for one in proved:
                progress.update(f"{one.m}n + {one.t}")
                for first_modulus, outcome in families.extending(one.m, one.t, one.modulus):
                    progress.clear()
                    yield Congruence(one.m, one.t, first_modulus, Verdict.of(outcome), "family")


def congruences(
    f: object, max_m: int, modulus: int | None = None, *, nome: str | None = None, internal: bool = False
) -> Congruences:
    """The congruences a(mn + t) ≡ 0 with m ≤ max_m, for the given modulus or else each for the largest that holds.

    One that follows from those for the divisors of m is left out. A likely one that could be neither proved nor disproved
    is listed too, as `undecided`. With `internal`, the list goes on with congruences a(mn + t) ≡ c·a(m′n + t′), and families.

    >>> [(c.m, c.t, c.modulus) for c in congruences("partitions", 30)]
    [(5, 4, 5), (7, 5, 7), (11, 6, 11), (25, 24, 25)]
    >>> congruences("f3^3/f1", 4, internal=True).statements[3]
    'coeff(f3^3/f1, 4^k*n + (4^k - 1)/3) = coeff(f3^3/f1, n) for n >= 0, k >= 0'
    """
    search = CongruenceSearch(f, max_m, modulus, nome, internal=internal)
    return Congruences(search, search.found.max_m)

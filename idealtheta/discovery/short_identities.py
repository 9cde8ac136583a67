"""All eta identities of a level with few terms, as in Michael Somos's table of Dedekind eta product identities.

The terms of a shortest identity share their weight and multiplier. Within each such class of monomials in the η(δτ),
the identities are the circuits among the expansions up to Sturm's bound.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import count
from math import comb, gcd, lcm
from operator import mul, sub
from random import Random

from flint import nmod, nmod_poly

from idealtheta.bounds import require
from idealtheta.discovery.circuits import UnluckyMapError, VectorNumbers, circuits
from idealtheta.discovery.findings import Discovery, equation, judged
from idealtheta.errors import LimitError, UnsupportedError
from idealtheta.fields.integers import divisors, weighted_exponents
from idealtheta.fields.lifting import large_prime
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Num
from idealtheta.linalg.sparse import Vector, kernel, primitive
from idealtheta.modular import newman
from idealtheta.modular.curve import Exponents
from idealtheta.progress import Progress
from idealtheta.series.products import euler_power, euler_quotient

_DEFAULT_STEPS = 6_000_000  # without a given degree, the search ends before it would take more steps than this
_DEFAULT_DEGREE = 36
_MOST_DEFAULT_TERMS = 6
_STEPS_A_MONOMIAL = 40
_STEPS_A_TERM = 2_000  # steps that the limit on the expanded size allows for each of its terms


class _Level:
    """The search at one level, for identities of up to so many terms."""

    def __init__(self, level: int, terms: int) -> None:
        self.level, self.terms = level, terms
        self.deltas = divisors(level)
        self.relations: dict[tuple[Exponents, ...], Vector] = {}
        """For sets of monomials without a common factor, a shortest relation within them; empty if there is none."""

    def _shift(self, monomial: Exponents) -> int:
        return int(sum(map(mul, self.deltas, monomial))) // 24

    def length(self, degree: int) -> int:
        """A combination of weight degree/2 that is O(q^length) is zero."""
        return degree * newman.index(self.level) // 24 + 1

    def classes(self, degree: int) -> list[list[Exponents]]:
        """The classes of a degree that are large enough, each with the monomials in the fewest variables first."""
        found: dict[tuple[int, ...], list[Exponents]] = {}
        for monomial in weighted_exponents([1] * len(self.deltas), degree):
            key = newman.multiplier_class(self.level, zip(self.deltas, monomial, strict=True))
            found.setdefault(key, []).append(monomial)
        return [sorted(members, key=lambda m: -m.count(0)) for members in found.values() if len(members) >= 3]

    def pivots(self, members: list[Exponents]) -> int:
        """Without a common factor, each variable is absent from some term, so one term lacks its share of them."""
        return sum(m.count(0) * self.terms >= len(self.deltas) for m in members)

    def steps(self, members: list[Exponents]) -> int:
        """The work that a class takes."""
        return comb(len(members), self.terms - 1) - comb(len(members) - self.pivots(members), self.terms - 1)

    def _relation(self, monomials: tuple[Exponents, ...]) -> Vector:
        length = self.length(sum(monomials[0]))
        vectors: list[Vector] = []
        for monomial in monomials:
            unit = euler_quotient(zip(self.deltas, monomial, strict=True), length)
            series = unit.left_shift(self._shift(monomial)).truncate(length)
            vectors.append({k: int(c) for k, c in enumerate(series.coeffs()) if c})
        return next(iter(kernel(vectors)), {})

    def _support(self, members: list[Exponents], indices: VectorNumbers) -> VectorNumbers:
        common = list(map(min, *(members[i] for i in indices)))
        ordered = sorted(indices, key=members.__getitem__)
        key = tuple(tuple(map(sub, members[i], common)) for i in ordered)
        if key not in self.relations:
            self.relations[key] = self._relation(key)
        found = tuple(sorted(ordered[k] for k in self.relations[key]))
        return self._support(members, found) if 0 < len(found) < len(indices) else found

    def search(self, members: list[Exponents]) -> None:
        """Note the circuits of one class."""
        p = large_prime()
        length = self.length(sum(members[0]))
        series = []
        for monomial in members:
            product = nmod_poly([1], p).left_shift(self._shift(monomial))
            for delta, e in zip(self.deltas, monomial, strict=True):
                if e:
                    product = product.mul_low(_residues(delta, e, length), length)
            series.append(product)
        for seed in count():
            random = Random(seed)
            points = [nmod(random.randrange(p), p) for _ in range(self.terms)]
            images = [[s(x) for x in points] for s in series]
            with suppress(UnluckyMapError):
                list(circuits(images, partial(self._support, members), self.pivots(members)))
                return

    def _term(self, monomial: Exponents, lowest: int) -> Expr:
        powers = zip(self.deltas, monomial, strict=True)
        factors = (build.power(Call("euler", (Num(delta),)), Num(e)) for delta, e in powers if e)
        return build.product(build.q_power(self._shift(monomial) - lowest), *factors)

    def _is_of_this_level(self, monomials: Sequence[Exponents]) -> bool:
        columns = zip(*monomials, strict=True)
        used = [delta for delta, column in zip(self.deltas, columns, strict=True) if any(column)]
        return gcd(*used) == 1 and lcm(*used) == self.level

    def _proved(self, monomials: Sequence[Exponents], relation: Vector) -> str:
        order = sorted(relation, key=lambda k: (self._shift(monomials[k]), [-e for e in monomials[k]]))
        coefficients = primitive({i: relation[k] for i, k in enumerate(order)})
        lowest = self._shift(monomials[order[0]])
        terms = [(coefficients[i], self._term(monomials[k], lowest)) for i, k in enumerate(order)]
        text, verdict = judged(equation(terms, "eta"))
        if not verdict:
            raise UnsupportedError(f"{text} was found, but not proved: {verdict.reason}")
        return text

    def identities(self, progress: Progress) -> list[str]:
        """The circuits of exactly this level, proved; by number of terms, degree and size."""
        ranks: dict[str, tuple[int, int, int, str]] = {}
        for monomials, relation in self.relations.items():
            if len(relation) == len(monomials) and self._is_of_this_level(monomials):
                progress.update(f"proving identity {len(ranks) + 1}")
                text = self._proved(monomials, relation)
                ranks[text] = len(monomials), sum(monomials[0]), len(text), text
        return sorted(ranks, key=ranks.__getitem__)


@lru_cache(maxsize=4096)
def _residues(delta: int, exponent: int, length: int) -> nmod_poly:
    return nmod_poly(euler_power(delta, exponent, length), large_prime())


def _identities(level: int, degree: int | None, terms: int, progress: Progress) -> Discovery:
    search = _Level(level, terms)
    k, spent, reached = len(search.deltas), 0, 0
    if degree is not None:
        require("exponent", degree, "the degree")
        require("expanded_size", comb(degree + k - 1, k - 1), "the number of monomials")
    for d in range(1, (degree or _DEFAULT_DEGREE) + 1):
        length = search.length(d)
        spent += comb(d + k - 1, k - 1) * _STEPS_A_MONOMIAL * (1 + length // 64)
        if degree is None and spent > _DEFAULT_STEPS:
            break
        require("series_length", length, "Sturm's bound")
        require("expanded_size", spent // _STEPS_A_TERM, "the size of the search")
        progress.update(f"degree {d}")
        classes = search.classes(d)
        spent += sum(map(search.steps, classes)) * (terms - 2)
        if degree is None and spent > _DEFAULT_STEPS:
            break
        require("expanded_size", spent // _STEPS_A_TERM, "the size of the search")
        for i, members in enumerate(classes):
            progress.update(f"{terms} terms, degree {d}, class {i + 1} of {len(classes)}")
            search.search(members)
        reached = d
    if not reached:
        raise LimitError(f"level {level} is too large for a search of the usual size; give a degree")
    scope = f"Eta identities of level {level} with at most {terms} terms, up to degree {reached}"
    return Discovery(tuple(search.identities(progress)), scope)


def short_identities(level: int, degree: int | None, terms: int | None) -> Discovery:
    """Every identity among at most so many eta products of a level, up to a degree, that holds no shorter one.

    Multiples, and identities of a lower level at q or at a power of q, are left out. Without a degree the search goes as
    far as a fixed amount of work allows. Without a number of terms it takes the least that gives an identity.
    """
    require("level", level, "the level")
    with Progress(f"level {level}") as progress:
        if terms is not None:
            return _identities(level, degree, terms, progress)
        first = _identities(level, degree, 3, progress)
        if first or degree:
            return first
        with suppress(LimitError):
            searches = (_identities(level, None, size, progress) for size in range(4, _MOST_DEFAULT_TERMS + 1))
            return next(filter(None, searches), first)
        return first

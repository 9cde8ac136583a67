"""All relations among monomials in given functions.

Exact expansions give a space of candidates that holds every relation. Its basis is then proved, so it holds nothing
else. Where a candidate is disproved, the expansions were too short, and are made longer.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, combinations_with_replacement
from math import comb
from operator import add, attrgetter, sub
from typing import NamedTuple, TypeAlias

from idealtheta.bounds import require
from idealtheta.discovery.circuits import sparse_relations
from idealtheta.discovery.expansions import coefficient_vectors, expansions, finest_step, require_short_steps
from idealtheta.discovery.findings import Discovery, equation, judged
from idealtheta.families.closed_forms import written_out
from idealtheta.families.sifts import require_whole_powers
from idealtheta.families.translate import Translator
from idealtheta.fields.cyclotomic import Number
from idealtheta.language import build
from idealtheta.language.tree import Expr, Nome
from idealtheta.linalg.sparse import Span, Vector, kernel, primitive
from idealtheta.modular.curve import Exponents
from idealtheta.progress import Progress
from idealtheta.proof.decide import require_non_zero
from idealtheta.proof.outcome import Outcome
from idealtheta.series import QSeries

_Candidate: TypeAlias = dict[Exponents, Number]

_FIRST_LENGTH = 24
_RETRIES = 3  # a candidate that stays undecided may be false; so often the expansions are doubled to see


def require_monomials(counts: Iterable[int]) -> None:
    """Refuse a search with so many monomials in its steps, if the matrices would be too large."""
    for entries in accumulate(count * count for count in counts):
        require("expanded_size", entries // 32, "the size of the linear systems")


def _multiples(relation: _Candidate, places: dict[Exponents, int]) -> Iterator[Vector]:
    """The multiples of a relation by monomials, as far as all their terms have a place."""
    leading = max(relation, key=sum)
    for monomial in places:
        if min(factor := tuple(map(sub, monomial, leading))) >= 0:
            terms = [(tuple(map(add, factor, m)), c) for m, c in relation.items()]
            if all(m in places for m, _ in terms):
                yield {places[m]: c for m, c in terms}


class _Identity(NamedTuple):
    text: str
    terms: int


class Ansatz:
    """The relations among some functions that have been proved so far, and the search for more."""

    def __init__(self, expressions: Sequence[Expr], nome: Nome, progress: Progress) -> None:
        translator = Translator(nome)
        self._values = [translator(written_out(expression)) for expression in expressions]
        require_non_zero(translator.divisors, nome)
        require_whole_powers(translator.doubtful_sifts)
        require_short_steps(self._values)
        self._expressions, self._nome, self._progress = expressions, nome, progress
        self._has_variables = not all(a.is_series for value in self._values for a in value.atoms())
        self._doublings = 0
        self._relations: list[_Candidate] = []
        self._verdicts: dict[tuple[tuple[Exponents, Number], ...], tuple[str, Outcome]] = {}
        self._identities: list[_Identity] = []
        self._open: list[str] = []

    def _candidates(self, monomials: Sequence[Exponents], n: int) -> list[Vector]:
        """A basis of a space that holds all relations among monomials, of which at most n are independent."""
        points = min(n + 1, 2 << self._doublings) if self._has_variables else 1
        length = _FIRST_LENGTH << self._doublings
        self._progress.update(f"{len(monomials)} monomials, {length} terms")
        span = length * finest_step(self._values)
        tables = []
        for series in expansions(self._values, span, points):
            products = {(0,) * len(series): QSeries.from_terms([(0, 1)], span)}
            tables.append([_product(monomial, series, products) for monomial in monomials])
        return kernel(coefficient_vectors(tables, len(monomials)))

    def _term(self, monomial: Exponents) -> Expr:
        powers = zip(self._expressions, monomial, strict=True)
        ordered = sorted(powers, key=lambda pair: build.monomial(pair[0]) is None)
        return build.product(*(build.power(base, build.number(e)) for base, e in ordered if e))

    def _judged(self, relation: _Candidate) -> tuple[str, Outcome]:
        key = tuple(sorted(relation.items(), key=lambda term: -sum(term[0])))
        if key not in self._verdicts:
            self._progress.update(f"proving relation {len(self._verdicts) + 1}")
            self._verdicts[key] = judged(equation(((c, self._term(m)) for m, c in key), self._nome))
        return self._verdicts[key]

    def _new_relations(self, monomials: Sequence[Exponents]) -> Iterator[_Candidate]:
        """Candidates that span all others, beside the multiples of the proved relations."""
        places = {monomial: i for i, monomial in enumerate(monomials)}
        known = Span()
        for relation in self._relations:
            for multiple in _multiples(relation, places):
                known.add(multiple)
        free = [monomials[k] for k in known.free(len(monomials))]
        if not (new := self._candidates(free, len(free))):
            return
        last = {free[k]: c for k, c in primitive(new[-1]).items()}
        if self._judged(last)[1].verdict == "disproved":  # which spares a search for sparse ones among false candidates
            yield last
            return
        basis = new if len(free) == len(monomials) else self._candidates(monomials, len(free))
        for vector in sparse_relations(basis, known):
            if known.add(vector):
                yield {monomials[k]: c for k, c in primitive(vector).items()}

    def extend(self, monomials: Sequence[Exponents]) -> None:
        """Find all linear relations among these monomials that the multiples of the known ones do not span."""
        retries = 0
        while True:
            found = []
            for relation in self._new_relations(monomials):
                text, verdict = self._judged(relation)
                if not verdict and (verdict.verdict == "disproved" or retries < _RETRIES):
                    retries += verdict.verdict != "disproved"
                    self._doublings += 1
                    break
                found.append((relation, text, verdict))
            else:
                self._relations += [relation for relation, _, verdict in found if verdict]
                self._identities += [_Identity(text, len(relation)) for relation, text, verdict in found if verdict]
                self._open += [verdict.reason for _, _, verdict in found if not verdict]
                self._doublings -= retries
                return

    def discovery(self, scope: str, *, sparsest_first: bool) -> Discovery:
        """What has been found; in the order of finding, unless the sparsest are to come first."""
        identities = sorted(self._identities, key=attrgetter("terms")) if sparsest_first else self._identities
        reason = f"{len(self._open)} more may hold, and stayed undecided: {self._open[0]}" if self._open else ""
        return Discovery(tuple(identity.text for identity in identities), scope, not self._open, reason)


def _product(monomial: Exponents, series: Sequence[QSeries], known: dict[Exponents, QSeries]) -> QSeries:
    if monomial not in known:
        i = next(i for i, e in enumerate(monomial) if e)
        rest = (*monomial[:i], monomial[i] - 1, *monomial[i + 1 :])
        if not any(rest):
            return series[i]
        if rest not in known:  # through the powers, which keeps the recursion short
            rest = (0,) * (i + 1) + monomial[i + 1 :]
            known[monomial] = _product(rest, series, known) * series[i] ** monomial[i]
        else:
            known[monomial] = known[rest] * series[i]
    return known[monomial]


def _monomials(variables: int, degrees: Iterable[int]) -> list[Exponents]:
    choices = (choice for degree in degrees for choice in combinations_with_replacement(range(variables), degree))
    return [tuple(map(choice.count, range(variables))) for choice in choices]


def listed_relations(expressions: Sequence[Expr], nome: Nome, degree: int | None) -> Discovery:
    """A basis of the linear relations among expressions; or, with a degree, generators of the polynomial ones up to it.

    Coefficients are algebraic numbers. Since the expansions have cyclotomic coefficients, a cyclotomic basis spans them all.
    """
    n = len(expressions)
    require("exponent", degree or 1, "the degree")
    require_monomials([n] if degree is None else (comb(n + top, n) for top in range(degree + 1)))
    among = f"among {n} expression{'s' * (n != 1)}"
    with Progress("relations") as progress:
        ansatz = Ansatz(expressions, nome, progress)
        if degree is None:
            ansatz.extend(_monomials(n, [1]))
            return ansatz.discovery(f"A basis of the linear relations {among}", sparsest_first=True)
        for top in range(1, degree + 1):
            ansatz.extend(_monomials(n, range(top + 1)))
        return ansatz.discovery(f"Generators of the relations up to degree {degree} {among}", sparsest_first=True)

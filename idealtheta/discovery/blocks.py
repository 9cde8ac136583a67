"""The building-block relations of Classes I and II (Ye, "Complex analysis based computer algebra algorithms for proving
Jacobi theta function identities", section 6.1).
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from math import comb, factorial, prod
from operator import add

from flint import fmpq_mat, fmpq_mpoly, fmpq_poly

from idealtheta.bounds import require
from idealtheta.discovery.findings import Discovery, equation, judged
from idealtheta.discovery.relations import Ansatz, require_monomials
from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import Number
from idealtheta.fields.integers import partition_counts, weighted_exponents
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Sym
from idealtheta.modular.curve import Exponents
from idealtheta.progress import Progress
from idealtheta.theta import ring, rules

_Relation = dict[Exponents, fmpq_mpoly]
"""For each monomial in X_1 … X_4, where X_j = θ_j(z)/NORMALISERS[j], its coefficient: a polynomial in t2 and t4."""

_POINT = [{"t2": 2, "t4": 3, "E2": 5}.get(name, 1) for name in ring.RING.names()]


def _constants(k: int) -> list[Call]:
    """The θ_j⁽ᵏ⁾(0) that are not zero."""
    return [Call(f"theta{j}", (build.ZERO,), k) for j in ((1,) if k % 2 else (2, 3, 4))]


def class_one(degree: Fraction) -> Discovery:
    """Minimal generators, up to a degree, of the relations among the θ_j⁽ᵏ⁾(0), which have the degree k + 1/2.

    Relations are homogeneous in this degree (Ye's Theorem 3.1), and each one found lies outside the ideal of the others.
    """
    require("derivative", int(degree), "the degree")
    top = int(2 * degree)
    constants = [constant for k in range((top + 1) // 2) for constant in _constants(k)]
    weights = [2 * constant.order + 1 for constant in constants]
    require_monomials(partition_counts(weights, top))
    with Progress("Class I") as progress:
        ansatz = Ansatz(constants, "theta", progress)
        for total in range(1, top + 1):
            ansatz.extend(list(weighted_exponents(weights, total)))
        return ansatz.discovery(f"Class I building blocks up to degree {degree}", sparsest_first=False)


def _quasi_elliptic_sets(degree: int) -> list[list[Exponents]]:
    """The monomials in θ₁(z) … θ₄(z) by their signs under the two periods: Ye's Y(degree), Definition 6.2."""
    sets: dict[tuple[int, int], list[Exponents]] = {}
    for a in weighted_exponents((1, 1, 1, 1), degree):
        sets.setdefault(((a[0] + a[3]) % 2, (a[0] + a[1]) % 2), []).append(a)
    return list(sets.values())


def _taylor(j: int, length: int) -> list[fmpq_mpoly]:
    """The first Taylor coefficients of X_j. They are polynomials in t2, t4 and E2, which are algebraically independent."""
    return [rules.theta(j, k, 0) / rules.NORMALISERS[j] / factorial(k) for k in range(length)]


def _taylor_of_monomial(monomial: Exponents, length: int) -> list[fmpq_mpoly]:
    series = [ring.ONE] + [ring.NOTHING] * (length - 1)
    for j, e in enumerate(monomial, 1):
        factor = _taylor(j, length)
        for _ in range(e):
            series = [sum((series[i] * factor[k - i] for i in range(k + 1)), ring.NOTHING) for k in range(length)]
    return series


def _null_space(monomials: list[Exponents], length: int) -> Iterator[_Relation]:
    """The relations among the first Taylor coefficients, by elimination without fractions."""
    pivots: list[tuple[int, list[fmpq_mpoly]]] = []
    for i, monomial in enumerate(monomials):
        row = _taylor_of_monomial(monomial, length) + [ring.ONE * (k == i) for k in range(len(monomials))]
        for place, pivot in pivots:
            row = [x * pivot[place] - y * row[place] for x, y in zip(row, pivot, strict=True)]
            content = reduce(fmpq_mpoly.gcd, row)
            row = [x / content for x in row]
        if (place := next(k for k, x in enumerate(row) if not x.is_zero())) < length:
            pivots.append((place, row))
        else:
            yield {m: x for m, x in zip(monomials, row[length:], strict=True) if not x.is_zero()}


def _rank(relations: list[_Relation], monomials: list[Exponents]) -> int:
    """A lower bound for the rank over the theta constants: the rank at one point."""
    rows = [[r[m](*_POINT) if m in r else 0 for m in monomials] for r in relations]
    return fmpq_mat(rows).rank() if rows else 0


def _independent(monomials: list[Exponents], length: int) -> int:
    """A lower bound for the dimension of the span of the monomials, likewise."""
    series = [fmpq_poly([c(*_POINT) for c in _taylor(j, length)]) for j in (1, 2, 3, 4)]
    rows = []
    for m in monomials:
        product = prod((s.pow_trunc(e, length) for s, e in zip(series, m, strict=True)), start=fmpq_poly(1))
        rows.append([product[k] for k in range(length)])
    return fmpq_mat(rows).rank()


def _written(relation: _Relation) -> list[tuple[Number, Expr]]:
    """The terms of a relation in θ_j and θ_j(z), with t2⁴ + t4⁴ written as t3⁴ and no common factor."""
    degree, quartic = sum(next(iter(relation))), ring.t2**4 + ring.t4**4
    coefficients = {}
    for monomial, c in relation.items():
        while (c % quartic).is_zero():
            c = c / quartic * ring.t3**4
        coefficients[monomial] = c * prod(rules.NORMALISERS[j] ** (degree - e) for j, e in enumerate(monomial, 1))
    content = reduce(fmpq_mpoly.gcd, coefficients.values()) * next(iter(coefficients.values())).leading_coefficient()
    terms: list[tuple[Number, Expr]] = []
    for monomial, c in coefficients.items():
        for exponents, x in (c / content).terms():
            of = dict(zip(ring.RING.names(), map(int, exponents), strict=True))
            powers = [(Call(f"theta{j}", (build.ZERO,)), of[f"t{j}"]) for j in (2, 3, 4)]
            powers += [(Call("E2", (build.TAU,)), of["E2"])]
            powers += [(Call(f"theta{j}", (Sym("z"),)), e) for j, e in enumerate(monomial, 1)]
            terms.append((x, build.product(*(build.power(base, build.number(e)) for base, e in powers if e))))
    return terms


def class_two(degree: int) -> Discovery:
    """Minimal generators, up to a degree, of the relations among θ₁(z) … θ₄(z) over the field of the theta constants.

    A relation splits into quasi-elliptic parts, and by Ye's Lemma 6.1 a part of degree k vanishes with its first k + 1
    Taylor coefficients. A set of monomials holds nothing new if the two lower bounds below add up to its size.
    """
    require_monomials(comb(k + 3, 3) for k in range(degree + 1))
    relations: list[_Relation] = []
    identities = []
    with Progress("Class II") as progress:
        for k in range(1, degree + 1):
            progress.update(f"degree {k}")
            multiples = [
                {tuple(map(add, factor, m)): c for m, c in relation.items()}
                for relation in relations
                for factor in weighted_exponents((1, 1, 1, 1), k - sum(next(iter(relation))))
            ]
            for monomials in _quasi_elliptic_sets(k):
                known = [relation for relation in multiples if next(iter(relation)) in monomials]
                if _rank(known, monomials) + _independent(monomials, k + 1) == len(monomials):
                    continue
                for relation in _null_space(monomials, k + 1):
                    if _rank([*known, relation], monomials) > _rank(known, monomials):
                        known.append(relation)
                        relations.append(relation)
                        text, verdict = judged(equation(_written(relation), "theta"))
                        if not verdict:
                            raise UnsupportedError(f"a relation of degree {k} was not proved: {verdict.reason}")
                        identities.append(text)
                if _rank(known, monomials) + _independent(monomials, k + 1) != len(monomials):
                    raise UnsupportedError(f"the relations of degree {k} were not shown to be complete")
    return Discovery(tuple(identities), f"Class II building blocks up to degree {degree}")

"""Checking membership in the theta ideal: recompute each rule, multiply out, and tie each generator to its lemma.

The formulas here are written apart from the prover's on purpose. `idealtheta certify` certifies the prover's, and a
certificate passes only where the two agree.
"""

from fractions import Fraction
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import Point
from idealtheta.bounds import cached_under_limits, require
from idealtheta.checker.reading import CertificateReader, demand, fields, positive, records, text
from idealtheta.families.kinds import atom
from idealtheta.families.theta_series import INDICES, jacobi_theta
from idealtheta.series.qseries import Exponent

_RING = fmpq_mpoly_ctx.get(("x2", "x3", "t3", "x4", "Z", "X1", "t2", "t4", "E2", "eta"), "lex")
_SYMBOLS = {name: atom("symbol", name=f"[{name}]") for name in _RING.names()}


def _polynomials(*formulas: str) -> list[fmpq_mpoly]:
    return [fmpq_mpoly(formula, _RING) for formula in formulas]


_RELATIONS = _polynomials("x2^2 + t3^4 - x4^2", "x3^2 + t2^4 - x4^2", "t3^4 - t2^4 - t4^4")
_AT_ZERO = _polynomials("t2*t3*t4", "t2", "t3", "t4")
_WP, _ETA, *_EISENSTEIN = _polynomials(
    "x4^2 - (t2^4 + t3^4)/3", "eta", "E2", "(t2^8 + t3^8 + t4^8)/2", "(t2^4 + t3^4)*(t3^4 + t4^4)*(t4^4 - t2^4)/2"
)
_IN_Z = {
    "X1": "X1*Z",
    "x2": "-x3*x4",
    "x3": "-x4*x2",
    "x4": "-x2*x3",
    "Z": "(t2^4 + t3^4 - E2)/3 - x4^2",
}
_IN_TAU = {
    "t2": "-(E2 + t3^4 + t4^4)*t2/3",
    "t3": "-(E2 + t2^4 - t4^4)*t3/3",
    "t4": "-(E2 - t2^4 - t3^4)*t4/3",
    "E2": "(t2^8 + t3^8 + t4^8 - 2*E2^2)/3",
}


def _normal(p: fmpq_mpoly) -> fmpq_mpoly:
    for relation in _RELATIONS:
        p %= relation
    return p


def _derived(p: fmpq_mpoly, table: dict[str, str], times: int) -> fmpq_mpoly:
    require("derivative", times // 2, "the order of a derivative")
    images = dict(zip(table, _polynomials(*table.values()), strict=True))
    for _ in range(times):
        p = _normal(sum((image * p.derivative(name) for name, image in images.items()), _RING.constant(0)))
        require("expanded_size", len(p), "the size of a rule")
    return _normal(p)


@cached_under_limits(64)
def _at_multiple(n: int) -> list[fmpq_mpoly]:
    """θ_j(nz) divided by θ₁′, t2, t3, t4, by the addition formulas at the two halves of n (DLMF 20.7(ii), (iii))."""
    require("expanded_size", n**4 // 8, "the size of a rule")
    if n == 1:
        return _polynomials("X1", "X1*x2", "X1*x3", "X1*x4")
    (a, b, c, d), (e, f, g, h) = _at_multiple(n - n // 2), _at_multiple(n // 2)
    if n % 2:
        sums = [(a * h) ** 2 - (d * e) ** 2, a * b * g * h - c * d * e * f, a * c * f * h - b * d * e * g]
        return [_normal(p) / _at_multiple(1)[0] for p in (*sums, a * d * f * g - b * c * e * h)]
    weights = _polynomials("-(t3*t4)^4", "(t2*t4)^4", "-(t2*t3)^4")
    others = (x**4 + w * a**4 for x, w in zip((b, c, d), weights, strict=True))
    return [_normal(p) for p in (2 * a * b * c * d, *others)]


def _rule(a: Atom, z: Point, scale: Exponent) -> Combination:
    """An atom as a polynomial in the ring's symbols."""
    ((variable, slope),) = z.form
    is_in_z = all(name == variable for name, _ in a.form)
    demand(a.scale == scale and not a.shift and is_in_z, "an atom is of another ring")
    multiple = a.form[0][1] / slope if a.form else Fraction(0)
    factor = Combination.constant(1)
    if a.kind == "theta" and (a.alpha, a.beta) in INDICES and multiple.denominator == 1:
        j, n = INDICES[a.alpha, a.beta], int(multiple)
        factor = Combination.of(a) * jacobi_theta(j, a.order, Point(a.form), scale) ** -1
        if n:
            value = _derived(_AT_ZERO[j - 1] * _at_multiple(n)[j - 1], _IN_Z, a.order) / n**a.order
        else:
            value = _derived(_AT_ZERO[j - 1], _IN_TAU, a.order // 2)
    elif a.kind == "wp" and multiple == 1 and not a.alpha and not a.beta:
        value = _derived(_WP, _IN_Z, a.order)
    else:
        demand(a.kind in ("eta", "eisenstein"), "an atom is outside the theta ring")
        value = _ETA if a.kind == "eta" else _normal(_EISENSTEIN[a.order // 2 - 1])
    rows = ((zip(_SYMBOLS.values(), map(int, r), strict=True), c) for r, c in value.terms())
    return Combination({frozenset(pair for pair in pairs if pair[1]): c for pairs, c in rows}) * factor


def _meanings(z: Point, scale: Exponent) -> dict[Atom, Combination]:
    """What the ring's symbols stand for."""
    meaning = {f"t{j}": jacobi_theta(j, 0, Point(), scale) for j in (2, 3, 4)}
    meaning["X1"] = jacobi_theta(1, 0, z, scale) * (meaning["t2"] * meaning["t3"] * meaning["t4"]) ** -1
    meaning |= {f"x{j}": jacobi_theta(j, 0, z, scale) * (meaning[f"t{j}"] * meaning["X1"]) ** -1 for j in (2, 3, 4)}
    meaning["Z"] = jacobi_theta(1, 1, z, scale) * jacobi_theta(1, 0, z, scale) ** -1
    meaning["E2"] = Combination.of(atom("eisenstein", 2, scale=scale))
    meaning["eta"] = Combination.of(atom("eta", scale=scale))
    return {_SYMBOLS[name]: value for name, value in meaning.items()}


def check_theta_ideal(reader: CertificateReader, p: Combination, record: dict[str, Any]) -> None:
    """With the rules applied, p is Σ cofactor·generator, and each generator is zero by an earlier lemma."""
    variable, slope, scale, rules, summands = fields(record, "variable", "slope", "scale", "rules", "summands")
    z, scale = Point(((text(variable), Fraction(positive(slope))),)), positive(scale)
    meanings = _meanings(z, scale)
    demand(not p.atoms() & meanings.keys(), "the polynomial holds the ring's own symbols")
    values = {}
    for place, value in records(rules, "atom", "value"):
        a = reader.atom(place)
        values[a] = reader.polynomial(value)
        demand(a in p.atoms() and values[a] == _rule(a, z, scale), "a rule is not the right one")
    demand(all(e > 0 for monomial in p.terms for a, e in monomial if a in values), "an exponent is negative")
    multiples = []
    for cofactor, generator, lemma in records(summands, "cofactor", "generator", "lemma"):
        generator = reader.polynomial(generator)
        reader.demand_zero(generator.substituted(meanings.get), lemma, "a generator")
        multiples.append(reader.polynomial(cofactor) * generator)
    demand(p.substituted(values.get) == Combination.sum(multiples), "the cofactors do not multiply out")

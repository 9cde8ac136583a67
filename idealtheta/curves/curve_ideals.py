"""All relations among modular functions on one curve, with a proof that none is missing."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count, product
from operator import le, mul

from flint import fmpq, fmpq_mat

from idealtheta.curves.dependence import Coordinates, CurveRelation, linear_relations, require_room
from idealtheta.fields import QQ
from idealtheta.groebner import Ideal, Polynomial, PolynomialRing, hilbert_series
from idealtheta.groebner.monomials import times_variable
from idealtheta.modular.curve import Exponents
from idealtheta.progress import Progress
from idealtheta.series.qseries import common_step

_GROWTH = 1.3  # of the number of monomials from one linear system to the next
_SMALLEST_BOX = 6
_GLANCE, _LONGEST_GLANCE = 16, 2048


def is_constant(coordinates: Coordinates, i: int) -> bool:
    """Whether the i-th coordinate is constant."""
    if sum(map(mul, coordinates.basis[i], coordinates.valuations)):
        return False
    one = (0,) * len(coordinates.basis)
    _, relations = linear_relations(coordinates, [one, times_variable(one, i)], list)
    return bool(relations)


def _least_degrees(coordinates: Coordinates) -> list[int]:
    """Lower bounds for the degrees of the relation between x and y, in x and in y.

    Each is the number of poles of the other function on their plane curve, so at least its order at one point. The unit
    of order there divides the order of every function of x and y.
    """
    longest_step = max(a.step for form in coordinates.curve.forms for a in form.atoms())
    x, y = coordinates.expansions(Fraction(min(longest_step + _GLANCE, _LONGEST_GLANCE)))
    x, y = (s - s.coefficient(0) if s.valuation == 0 else s for s in (x, y))
    if x.is_zero() or y.is_zero():
        return [0, 0]
    unit = common_step(x.valuation, y.valuation)
    x_order, y_order = x.valuation // unit, y.valuation // unit
    if max(abs(x_order), abs(y_order)) < _SMALLEST_BOX:
        ratio = x**y_order * y**-x_order
        if not (rest := ratio - ratio.coefficient(0)).is_zero():
            unit = common_step(unit, rest.valuation)
    return [abs(y.valuation // unit), abs(x.valuation // unit)]


def plane_equation(coordinates: Coordinates) -> CurveRelation:
    """The irreducible relation between two functions that are not constant.

    Its degree in either is at most the number of poles of the other. It divides every relation, so in any box of
    monomials that holds one, it is the relation with the least leading monomial.
    """
    most = [coordinates.curve.degree([function]) for function in reversed(coordinates.basis)]
    least = _least_degrees(coordinates)
    with Progress("modular equation") as progress:
        for halvings in reversed(range(max(1, (max(most) // _SMALLEST_BOX).bit_length()))):
            width, height = (-(-degree >> halvings) for degree in most)
            if width < least[0] or height < least[1]:
                continue
            progress.update(f"degrees up to {width} and {height}")
            start, precision = coordinates.window(list(product((0, width), (0, height))))
            require_room((width + 1) * (height + 1) * int(precision - start))
            monomials = list(product(range(width + 1), range(height + 1)))
            _, relations = linear_relations(coordinates, monomials, lambda dependent: dependent[:1])
            if relations:
                return relations[0]
    raise AssertionError("two functions on a compact curve satisfy an equation of these degrees")


def _minimal(monomials: list[Exponents]) -> list[Exponents]:
    """Those of some ascending monomials that no other divides."""
    kept: list[Exponents] = []
    for monomial in monomials:
        if not any(all(map(le, other, monomial)) for other in kept):
            kept.append(monomial)
    return kept


def _next_degree(layer: Sequence[Exponents]) -> list[Exponents]:
    """The monomials of one degree more whose divisors of this degree all lie in the layer, ascending in degrevlex."""
    inside = set(layer)
    multiples = {(*m[:i], m[i] + 1, *m[i + 1 :]) for m in layer for i in range(len(m))}
    kept = (m for m in multiples if all((*m[:i], e - 1, *m[i + 1 :]) in inside for i, e in enumerate(m) if e))
    return sorted(kept, key=lambda m: m[::-1], reverse=True)


def curve_ideal(
    coordinates: Coordinates, report: Callable[[CurveRelation], None] = lambda _: None
) -> list[CurveRelation]:
    """The reduced degrevlex basis of the relations among the coordinates, degree by degree (Buchberger–Möller)."""
    standard = layer = [(0,) * len(coordinates.basis)]
    basis: list[CurveRelation] = []
    degree = 0
    with Progress("modular curve") as progress:
        for attempt in count(1):
            candidates = list(standard)
            while layer and len(candidates) < _GROWTH * len(standard):
                layer, degree = _next_degree(layer), degree + 1
                candidates += layer
            progress.update(f"degree {degree}, {len(basis)} relations")
            standard, found = linear_relations(coordinates, candidates, _minimal)
            basis += found
            for relation in found:
                report(relation)
            layer = [monomial for monomial in standard if sum(monomial) == degree]
            if not layer or _is_complete(coordinates, basis, degree, attempt):
                break
    return basis


def _is_complete(coordinates: Coordinates, basis: list[CurveRelation], degree: int, seed: int) -> bool:
    """Whether it can be proved that the elements up to this degree of the basis of a curve's ideal are all.

    Let h(k) count the standard monomials of degree k, and let D be the degree of the curve. If a linear form y and the
    top forms of the basis span all forms of degree + 1, then h does not increase from here on, so h(k) ≥ D; and the
    coordinate ring is free of rank D over the polynomials in y. If the basis and y − c present a field, that field is
    the ring's fibre at c, and its dimension is D. Leading monomials that leave only D in each higher degree are all.
    """
    size, field = len(coordinates.basis), coordinates.field
    series = hilbert_series([next(iter(relation)) for relation in basis], size)
    reach = sum(max((next(iter(relation))[i] for relation in basis), default=0) for i in range(size))
    if series.dimension != 1 or any(series.function(k) != series.degree for k in range(degree + 1, reach + 2)):
        return False
    ring = PolynomialRing([f"u{i}" for i in range(size)], field)
    y = sum((u * (seed + 1) ** i for i, u in enumerate(reversed(ring.gens))), ring(0))
    tops = [{m: c for m, c in relation.items() if sum(m) == sum(next(iter(relation)))} for relation in basis]
    if Ideal(ring, [*tops, y]).hilbert_series().function(degree + 1):
        return False
    fibre = [*map(ring, basis), y - (17 * seed + 6)]
    if field.extension is not None:
        name, minimal_polynomial = field.extension
        over_q = PolynomialRing([*ring.names, name], QQ)
        written = (
            sum((over_q({(*m, 0): 1}) * over_q(field.in_symbols(c)) for m, c in p.terms()), over_q(0)) for p in fibre
        )
        fibre = [*written, over_q(minimal_polynomial)]
    return _degree_of_field(fibre, seed) == series.degree * (fibre[-1].degree if field.extension else 1)


def _degree_of_field(generators: list[Polynomial], seed: int) -> int | None:
    """The dimension of a finite Q-algebra, if a linear form has an irreducible characteristic polynomial in it."""
    ring = generators[0].ring
    ideal = Ideal(ring, generators)
    leading = {p.leading_monomial for p in ideal.groebner_basis()}
    monomials: list[Exponents] = []
    layer = [(0,) * len(ring.names)]
    while layer := [monomial for monomial in layer if monomial not in leading]:
        monomials += layer
        layer = _next_degree(layer)
    z = sum((u * (-seed) ** i for i, u in enumerate(ring.gens)), ring(0))
    images = [dict(ideal.normal_form(z * ring({monomial: 1})).terms()) for monomial in monomials]
    matrix = fmpq_mat([[image.get(monomial, fmpq(0)) for monomial in monomials] for image in images])
    _, factors = matrix.charpoly().factor()
    return len(monomials) if [multiplicity for _, multiplicity in factors] == [1] else None

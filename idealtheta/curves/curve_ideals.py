"""All relations among modular functions on one curve, with a proof that none is missing."""

from collections.abc import Callable
from fractions import Fraction
from itertools import count, product
from operator import mul

from flint import fmpq, fmpq_mat

from idealtheta.curves.dependence import Coordinates, CurveRelation, linear_relations, require_room
from idealtheta.groebner import Ideal, Polynomial, PolynomialRing, hilbert_series
from idealtheta.groebner.monomials import (
    MonomialIndex,
    degrevlex,
    minimal_generators,
    standard_monomials,
    times_variable,
)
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
    return sorted(minimal_generators(monomials), key=degrevlex)


def curve_ideal(
    coordinates: Coordinates, report: Callable[[CurveRelation], None] = lambda _: None
) -> list[CurveRelation]:
    """The reduced degrevlex basis of the relations among the coordinates, degree by degree (Buchberger–Möller)."""
    standard = layer = [(0,) * len(coordinates.basis)]
    basis: list[CurveRelation] = []
    leading, degree = MonomialIndex(len(coordinates.basis)), 0
    with Progress("modular curve") as progress:
        for attempt in count(1):
            candidates = list(standard)
            while layer and len(candidates) < _GROWTH * len(standard):
                layer, degree = leading.next_layer(layer), degree + 1
                candidates += layer
            progress.update(f"degree {degree}, {len(basis)} relations")
            standard, found = linear_relations(coordinates, candidates, _minimal)
            basis += found
            for relation in found:
                leading.append(next(iter(relation)))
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
    leading = [next(iter(relation)) for relation in basis]
    series = hilbert_series(leading, size)
    reach = sum(map(max, zip(*leading, strict=True)))
    if series.dimension != 1 or any(series.function(k) != series.degree for k in range(degree + 1, reach + 2)):
        return False
    ring = PolynomialRing([f"u{i}" for i in range(size)], field)
    y = sum((u * (seed + 1) ** i for i, u in enumerate(reversed(ring.gens))), ring(0))
    tops = [_top_form(relation) for relation in basis]
    if Ideal(ring, [*tops, y]).hilbert_series().function(degree + 1):
        return False
    fibre = [*map(ring, basis), y - (17 * seed + 6)]
    if field.extension is None:
        return _degree_of_field(fibre, seed) == series.degree
    *generators, minimal = _over_q(fibre, *field.extension)
    return _degree_of_field([*generators, minimal], seed) == series.degree * minimal.degree


def _top_form(relation: CurveRelation) -> CurveRelation:
    degree = max(map(sum, relation))
    return {m: c for m, c in relation.items() if sum(m) == degree}


def _over_q(generators: list[Polynomial], name: str, minimal_polynomial: str) -> list[Polynomial]:
    """The same ideal with the generator of the field as a last variable, whose minimal polynomial comes last."""
    field, ring = generators[0].ring.field, PolynomialRing([*generators[0].ring.names, name])

    def written(p: Polynomial) -> Polynomial:
        return sum((ring({(*m, 0): 1}) * ring(field.in_symbols(c)) for m, c in p.terms()), ring(0))

    return [*map(written, generators), ring(minimal_polynomial)]


def _degree_of_field(generators: list[Polynomial], seed: int) -> int | None:
    """The dimension of a finite Q-algebra, if a linear form has an irreducible characteristic polynomial in it."""
    ring = generators[0].ring
    ideal = Ideal(ring, generators)
    monomials = standard_monomials([p.leading_monomial for p in ideal.groebner_basis()], len(ring.names))
    z = sum((u * (-seed) ** i for i, u in enumerate(ring.gens)), ring(0))
    images = [dict(ideal.normal_form(z * ring({monomial: 1})).terms()) for monomial in monomials]
    matrix = fmpq_mat([[image.get(monomial, fmpq(0)) for monomial in monomials] for image in images])
    _, factors = matrix.charpoly().factor()
    return len(monomials) if [multiplicity for _, multiplicity in factors] == [1] else None

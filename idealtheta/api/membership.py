"""One function as a polynomial in others."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from idealtheta.api.functions import GivenFunction, named, read_functions
from idealtheta.api.modules import combined, cusp_names, is_rational, is_series
from idealtheta.api.results import Typeset
from idealtheta.atoms.combination import Quotient
from idealtheta.bounds import current_limits, limits
from idealtheta.curves.subalgebras import polynomial_in
from idealtheta.errors import InvalidInputError, LimitError
from idealtheta.fields import QQ
from idealtheta.groebner import Polynomial, PolynomialRing
from idealtheta.modular.curve import ModularCurve
from idealtheta.modular.homogeneous import Grade, homogeneous
from idealtheta.samba import module_basis
from idealtheta.samba.basis import pole_orders
from idealtheta.samba.coefficients import coefficients_of, field_of, field_of_series
from idealtheta.samba.cusps import as_tuples, number_of_places, poles
from idealtheta.samba.explanation import Explanation, orders_text
from idealtheta.samba.tuples import SeriesTuple, TupleSource, expansions
from idealtheta.series import QSeries

_MOST_CUSPS = 16  # with more, the ideal of relations is the quicker way
_SHARE = 100  # MultiSamba may use this fraction of `expanded_size` before linear algebra takes over


@dataclass(frozen=True, repr=False)
class Membership(Typeset):
    """Whether a function is a polynomial in some others: the `polynomial` if it is, and the `reason` either way.

    >>> found = express("E6(tau)", {"x": "E4(tau)"})
    >>> found.member, found.reason
    (False, 'no monomial in them has its weight, its multiplier and its powers of q and E2')
    """

    polynomial: Polynomial | None
    reason: str
    _steps: Callable[[], Iterator[str]] = field(default=lambda: iter(()), compare=False)

    @property
    def member(self) -> bool:
        """Whether there is such a polynomial."""
        return self.polynomial is not None

    def explain(self) -> str:
        """The steps of the decision."""
        return "\n".join([*self._steps(), self.reason])

    def __bool__(self) -> bool:
        return self.member

    def __repr__(self) -> str:
        return str(self.polynomial) if self.member else f"not a polynomial in these functions: {self.reason}"

    def latex(self) -> str:
        """The polynomial, or that there is none."""
        return r"\text{not a polynomial in these functions}" if self.polynomial is None else self.polynomial.latex()


def _fresh(stem: str, names: Sequence[str]) -> str:
    return stem if stem not in names else _fresh(stem + stem[0], names)


def _in_smallest_field(p: Polynomial, names: Sequence[str]) -> Polynomial:
    return PolynomialRing(names, field_of(coefficients_of([p])))(p)


def _sum(generators: Sequence[TupleSource], weights: Sequence[int], precision: int) -> SeriesTuple:
    rows = [[s * c for s in expansions(g, precision)] for g, c in zip(generators, weights, strict=True) if c]
    return tuple(map(QSeries.sum, zip(*rows, strict=True)))


def _weights_for_t(generators: Sequence[TupleSource]) -> list[int]:
    """A combination with a pole in every component: the generator with the fewest poles if one will do."""
    size = len(generators)
    orders = [[s.valuation for s in expansions(g, 1)] for g in generators]
    if alone := [(-sum(row), i) for i, row in enumerate(orders) if max(row) < 0]:
        return [int(i == min(alone)[1]) for i in range(size)]
    candidates = ([base**i for i in range(size)] for base in count(1))
    return next(weights for weights in candidates if all(s.valuation < 0 for s in _sum(generators, weights, 1)))


def _by_reduction(
    f: TupleSource,
    generators: Mapping[str, TupleSource],
    cusps: Sequence[str],
    rational: bool,
    solve: Callable[[], Polynomial | None] | None = None,
) -> Membership:
    """By MultiSamba, with one series for each cusp at which f or a generator has a pole.

    Where t has to be a sum of generators its powers make a long witness, and `solve` gives the shortest.
    If there is that other way, only a small basis is computed.
    """
    names, functions = list(generators), list(generators.values())
    for cusp, column in zip(cusps, zip(*(expansions(g, 1) for g in functions), strict=True), strict=True):
        if all(s.valuation >= 0 for s in column):
            return Membership(None, f"it has a pole at {cusp}, where none of them has one")
    weights = _weights_for_t(functions)
    with limits(expanded_size=current_limits().expanded_size // (_SHARE if solve else 1)):
        basis = module_basis(lambda precision: _sum(functions, weights, precision), functions, rational=rational)
        witness = basis.reduce(f)
    ring = basis.ring(names, (c for row in witness.coefficients for c in row))
    t = sum((x * c for x, c in zip(ring.gens, weights, strict=True)), ring(0))

    def steps() -> Iterator[str]:
        t_name = str(t) if len(t) == 1 else _fresh("t", names)
        yield f"MultiSamba over the polynomials in {t_name}{'' if len(t) == 1 else f' = {t}'}, at {', '.join(cusps)}"
        explanation = Explanation(basis, [t_name, *names])
        yield from explanation.completion()
        yield from explanation.reduction("the function", expansions(f, 2), witness.steps)

    if not witness.member:
        left = orders_text(pole_orders(witness.remainder))
        return Membership(None, f"an irreducible remainder has the pole orders {left} at {', '.join(cusps)}", steps)
    polynomial = solve() if solve and len(t) > 1 else None
    if polynomial is None:
        polynomial = combined(witness.coefficients, t, basis.evaluate(t, ring.gens, ring))
    return Membership(_in_smallest_field(polynomial, names), "every order of the remainder is positive", steps)


def _by_monomials(f: Quotient, generators: Mapping[str, Quotient]) -> Membership:
    """By linear algebra in rising degree, by the grading, or from the ideal of relations."""
    polynomial, reason = polynomial_in(f, generators)
    if polynomial is None:
        return Membership(None, reason)

    def steps() -> Iterator[str]:
        yield f"the function depends linearly on the standard monomials of degree at most {max(polynomial.degree, 0)}"
        yield "each relation that was used holds for the exact series up to its valence bound"

    return Membership(_in_smallest_field(polynomial, list(generators)), reason, steps)


def _curve_for_samba(functions: Sequence[GivenFunction]) -> ModularCurve | None:
    """The curve of modular functions that plainly have their poles at few cusps."""
    graded = [homogeneous(given.value) for given in functions]
    forms = [f.form for f in graded if f is not None and f.grade == Grade() and not f.form.factors]
    if len(forms) < len(functions):
        return None
    curve = ModularCurve(forms)
    try:
        return curve if number_of_places(curve) <= _MOST_CUSPS else None
    except LimitError:
        return None


def express(f: Any, mapping: Mapping[Any, Any], *, nome: str | None = None) -> Membership:
    """Decide whether f is a polynomial in the named functions, and find one if it is.

    The functions are any that `relations` takes, or else all are tuples of series as for `module_basis`.

    >>> express("eta(tau)^24", {"x": "E4(tau)", "y": "E6(tau)"})
    1/1728*x^3 - 1/1728*y^2
    >>> express("lambda(tau)", {"x": "j(tau)"}).member
    False
    """
    table: dict[str, Any] = named(mapping)
    names = PolynomialRing(table).names
    sources = [f, *table.values()]
    if all(map(is_series, sources)):
        return _of_series(f, table)
    functions = read_functions(sources, nome)
    values = {name: given.value for name, given in zip(names, functions[1:], strict=True)}
    target = functions[0].value
    if (curve := _curve_for_samba(functions)) and (places := poles(curve)):
        first, *others = as_tuples(places)
        tuples = dict(zip(names, others, strict=True))
        cusps = cusp_names(places, functions[0].unit)
        rational = field_of_series(curve.forms) == QQ
        with suppress(LimitError):
            return _by_reduction(first, tuples, cusps, rational, lambda: polynomial_in(target, values).polynomial)
    return _by_monomials(target, values)


def _of_series(f: TupleSource, generators: Mapping[str, TupleSource]) -> Membership:
    """Membership among tuples of series, of which only the components with a pole count."""
    functions = [f, *generators.values()]
    heads = [expansions(g, 1) for g in functions]
    if len(set(map(len, heads))) > 1 or any(s.precision <= 0 for head in heads for s in head):
        raise InvalidInputError("each function needs one series for every cusp, known at least to its constant term")
    kept = [i for i, column in enumerate(zip(*heads, strict=True)) if any(s.valuation < 0 for s in column)]
    if not kept:
        raise InvalidInputError("no series has a pole, so all these functions are constant")

    def restricted(g: TupleSource) -> TupleSource:
        return lambda precision: [expansions(g, precision)[i] for i in kept]

    components = [f"component {i + 1}" for i in kept]
    tuples = {name: restricted(g) for name, g in generators.items()}
    return _by_reduction(restricted(f), tuples, components, is_rational(functions))

"""Module bases of given functions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from math import ceil
from typing import Any

from idealtheta.api.functions import GivenFunction, named, read_functions
from idealtheta.api.results import Typeset
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.bounds import require
from idealtheta.curves.ideals import relation_ideal
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.eta import Eta
from idealtheta.fields import QQ
from idealtheta.fields.cyclotomic import Number
from idealtheta.groebner import Polynomial, PolynomialRing, block
from idealtheta.language import read_expression
from idealtheta.language.tree import Expr
from idealtheta.modular.curve import ModularCurve
from idealtheta.samba import basis as samba
from idealtheta.samba.coefficients import field_of, field_of_series
from idealtheta.samba.cusps import Place, as_tuples, number_of_characters, poles
from idealtheta.samba.explanation import Explanation, orders_text
from idealtheta.samba.tuples import TupleSource, expansions
from idealtheta.series import QSeries

KLEIN = Quotient(Combination.of(Eisenstein.of(4), 3) * Combination.of(Eta.of(), -24))
_TERMS_A_WORD = 16  # a coefficient grows by about one machine word in so many terms
_WORDS_A_TERM = 200  # as MultiSamba counts its own work against `expanded_size`


class FunctionBasis(Typeset):
    """A basis over Q[t] of the algebra Q[t, g1, g2, …]; with irrational series, Q is their cyclotomic field.

    `basis` holds polynomials in t and the generators, and `pole_orders` their pole orders at the `cusps` where t has
    a pole, each in the local parameter there.
    """

    def __init__(self, module: samba.ModuleBasis, given: Mapping[str, str], cusps: Sequence[str]) -> None:
        self.module, self.cusps = module, tuple(cusps)
        self.names, self._given = tuple(given), given
        self.pole_orders = module.pole_orders

    @cached_property
    def basis(self) -> tuple[Polynomial, ...]:
        """The elements, 1 first."""
        return tuple(self.module.polynomials(self.names))

    @property
    def functions(self) -> tuple[Expr, ...]:
        """The elements with the given functions in place of their names."""
        if not all(self._given.values()):
            raise InvalidInputError("these functions were given as series, not as formulas")
        placeholders = PolynomialRing([f"w{i}" for i in range(len(self.names))], self.basis[0].ring.field)
        values = dict(zip(placeholders.names, self._given.values(), strict=True))
        return tuple(read_expression(str(placeholders(dict(p.terms()))), values) for p in self.basis)

    @cached_property
    def multiplication_table(self) -> dict[tuple[int, int], Polynomial]:
        """b_i·b_j for 0 < i ≤ j, as a linear form in b1, b2, … over the polynomials in t."""
        table = self.module.multiplication_table
        numbers = (c for rows in table.values() for row in rows for c in row)
        names = [*(f"b{i}" for i in range(len(self) - 1, 0, -1)), "t"]
        ring = PolynomialRing(names, field_of(numbers), block((len(self) - 1, "degrevlex"), (1, "lex")))
        return {pair: combined(rows, ring("t"), [ring(1), *ring.gens[-2::-1]]) for pair, rows in table.items()}

    def explain(self) -> str:
        """Every step of the computation."""
        return "\n".join(Explanation(self.module, self.names).completion())

    def __len__(self) -> int:
        return len(self.module)

    def __repr__(self) -> str:
        lines = [f"# rank {len(self)} over the polynomials in {self.names[0]}; pole orders at {', '.join(self.cusps)}"]
        lines += [f"# {name} = {text}" for name, text in self._given.items() if text]
        lines += [f"{p}  # {orders_text(orders)}" for p, orders in zip(self.basis, self.pole_orders, strict=True)]
        return "\n".join(lines)

    def latex(self) -> str:
        """The elements and their pole orders, as an array."""
        rows = (
            f"b_{{{i}}} = {p.latex()} & {orders_text(orders)}"
            for i, (p, orders) in enumerate(zip(self.basis, self.pole_orders, strict=True))
        )
        return r"\begin{array}{ll}" + r" \\ ".join(rows) + r"\end{array}"


def combined(rows: Iterable[Sequence[Number]], t: Polynomial, elements: Sequence[Polynomial]) -> Polynomial:
    """Σ c_i(t)·b_i."""
    ring = t.ring
    terms = (b * t**k * ring(c) for row, b in zip(rows, elements, strict=True) for k, c in enumerate(row) if c)
    return sum(terms, ring(0))


def cusp_names(places: Sequence[Place], unit: int) -> list[str]:
    return ["oo" if place.point is None else str(place.point * unit) for place in places]


def _is_integral(form: Quotient, over: Quotient) -> bool:
    """Whether a modular function is integral over the polynomials in another, which is not constant."""
    (p,) = relation_ideal({"y": form, "x": over}, "lex").generators
    return p.leading_monomial[1] == 0


def _holomorphic(functions: Sequence[GivenFunction]) -> list[Quotient]:
    """Modular functions, the first not constant, that have no pole in the upper half plane."""
    forms = [functions[0].non_constant(), *(given.modular() for given in functions[1:])]
    for i, (given, form) in enumerate(zip(functions, forms, strict=True)):
        if form.factors and not _is_integral(form, forms[0] if i else KLEIN):
            where = f"where {functions[0].quoted} has none" if i else "in the upper half plane"
            error = InvalidInputError if i else UnsupportedError
            raise error(f"{given.quoted} has a pole {where}; `relations` and `express` allow that")
    return forms


def _require_affordable(tuples: Sequence[TupleSource], characters: int) -> None:
    """Refuse at once a basis that MultiSamba would give up only after minutes. The cost is an estimate.

    The rank is at most the number of poles of t. An element is reduced by those of its own character, and each step
    can cost as many terms as a generator has poles at one cusp.
    """
    t, *generators = (expansions(f, 2) for f in tuples)
    rank = int(sum(-s.valuation for s in t))
    steps = ceil(rank / characters)
    pole = max((min(-s.valuation, rank) for g in generators for s in g), default=0)
    terms = steps * ceil(pole)
    width = sum(max(len(s.vector) for s in column) for column in zip(t, *generators, strict=True))
    words = rank * steps * width * terms * ceil(terms / _TERMS_A_WORD)
    cause = (
        f"t has {rank} poles at {len(t)} cusps, so the rank may be {rank}, and the estimated cost of this module basis"
    )
    require("expanded_size", words // _WORDS_A_TERM, cause)


def is_series(source: object) -> bool:
    return isinstance(source, QSeries | tuple | list) or (callable(source) and not hasattr(source, "free_symbols"))


def is_rational(functions: Iterable[TupleSource]) -> bool:
    return all(expansions(f, 16)[0].order == 1 for f in functions)


def module_basis(t: Any, gs: Iterable[Any] | Mapping[Any, Any], *, nome: str | None = None) -> FunctionBasis:
    """MultiSamba: a basis of the algebra Q[t, gs] over Q[t]. Wherever a generator has a pole, t must have one.

    The functions are formulas, or else all are tuples of `QSeries`, one for each cusp, or callables that give such
    tuples to a precision. The generators are called g1, g2, …, unless `gs` maps names to them.

    >>> module_basis("j(tau)", ["lambda(tau)"]).pole_orders
    ((0, 0, 0), (-1, 0, 1), (2, 2, 1), (2, 1, 1), (1, 1, 0), (1, 0, 0))
    """
    if isinstance(gs, str) or not isinstance(gs, Iterable):
        raise InvalidInputError("give the generators as a list")
    table = named(gs) if isinstance(gs, Mapping) else {f"g{i}": g for i, g in enumerate(gs, 1)}
    names = PolynomialRing(["t", *table]).names
    sources: list[Any] = [t, *table.values()]
    if all(map(is_series, sources)):
        module = samba.module_basis(t, sources[1:], rational=is_rational(sources))
        components = [f"component {i + 1}" for i in range(len(module.pole_orders[0]))]
        return FunctionBasis(module, dict.fromkeys(names, ""), components)
    functions = read_functions(sources, nome)
    forms = _holomorphic(functions)
    curve = ModularCurve(forms)
    places = poles(curve)
    for place, cusp in zip(places, cusps := cusp_names(places, functions[0].unit), strict=True):
        if not place.has_pole(0):
            culprit = next(given for i, given in enumerate(functions) if place.has_pole(i))
            raise InvalidInputError(
                f"{culprit.quoted} has a pole at the cusp {cusp} and t = {functions[0].quoted} has none, "
                "so there is no finite basis over the polynomials in t"
            )
    tuples = as_tuples(places)
    _require_affordable(tuples, number_of_characters(curve))
    module = samba.module_basis(tuples[0], tuples[1:], rational=field_of_series(forms) == QQ)
    return FunctionBasis(module, {name: given.text for name, given in zip(names, functions, strict=True)}, cusps)

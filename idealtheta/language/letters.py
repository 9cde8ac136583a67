"""Where each letter of a formula stands. That says what it is: a variable, a nome, an integer, or nothing known."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import TypeAlias

from idealtheta.language import build
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import factors_of, letter_of
from idealtheta.language.signatures import (
    AMPLITUDE,
    EXPONENT,
    INTEGER,
    LINEAR_FORM,
    MONOMIAL,
    NOME,
    PERIOD,
    SIGNATURES,
    VALUE,
    Argument,
)
from idealtheta.language.tree import Call, Expr, Mul, Pow, Product, Sum, Sym, children

Places: TypeAlias = dict[str, set[Argument]]
"""For each letter the kinds of argument in which it stands; `VALUE` is none, and exponents and bounds are `INTEGER`."""

OF_VARIABLES = frozenset({LINEAR_FORM, AMPLITUDE, PERIOD, NOME, MONOMIAL, EXPONENT})
"""A letter that stands in one of these is a free variable."""
_QUARTER_PERIODS = frozenset({"K", "Kp"})


def arguments_of(call: Call) -> Iterator[tuple[Expr, Argument]]:
    """The arguments of a call, each with its kind."""
    row = SIGNATURES.get(call.name)
    shape = row.shape(len(call.args)) if row else None
    return zip(call.args, shape or (VALUE,) * len(call.args), strict=True)


def arguments_at(kinds: Container[Argument], calls: Iterable[Call]) -> list[Expr]:
    """The arguments of some kinds in some calls."""
    return [argument for call in calls for argument, kind in arguments_of(call) if kind in kinds]


def _divides_by_quarter_period(factor: Expr) -> bool:
    return is_call(build.denominator(factor), "K")


def _below(node: Expr, place: Argument) -> list[tuple[Expr, Argument]]:
    if isinstance(node, Call):
        transparent = node.name == "sqrt"
        return [(argument, place if transparent else kind) for argument, kind in arguments_of(node)]
    if isinstance(node, Mul) and place is LINEAR_FORM and any(map(_divides_by_quarter_period, node.factors)):
        return [(factor, AMPLITUDE) for factor in node.factors]  # as in πu/(2K)
    if isinstance(node, Pow):
        return [(node.base, place), (node.exponent, INTEGER)]
    if isinstance(node, Sum | Product):
        return [(node.term, place), *((bound, INTEGER) for bound in children(node)[1:])]
    return [(child, place) for child in children(node)]


def placed(*roots: Expr) -> Iterator[tuple[Expr, Argument]]:
    """Every node, with the kind of the innermost argument that holds it."""
    seen: set[tuple[int, Argument]] = set()
    stack = [(root, VALUE) for root in roots]
    while stack:
        node, place = stack.pop()
        if (id(node), place) not in seen:
            seen.add((id(node), place))
            yield node, place
            stack += _below(node, place)


def places_of(*roots: Expr) -> Places:
    """Where the free variables, and the bare letters such as k, stand in some expressions."""
    places: Places = defaultdict(set)
    for node, place in placed(*roots):
        if letter := letter_of(node):
            places[letter].add(place)
    return dict(places)


def hides_constant(letter: str, places: set[Argument]) -> bool:
    """Whether a letter such as k is a variable, by where it stands. sn(K/2) and exp(−πK′/K) keep their meaning."""
    if letter in _QUARTER_PERIODS:
        return bool(places & {LINEAR_FORM, MONOMIAL, INTEGER})
    return bool(places - {VALUE})


def power_of_letter(node: Expr) -> str | None:
    """The letter x, if the node is ±x^r with r > 0."""
    base = factors_of(node)[-1]
    while isinstance(base, Pow):
        base = base.base
    found = build.monomial(node, base) if isinstance(base, Sym) else None
    return base.name if isinstance(base, Sym) and found and found[1] > 0 else None


def bases_of(calls: Sequence[Call]) -> set[str]:
    """The letters that stand in some calls where only a nome can: the x of φ(−x) or of f(x, x³)."""
    found = set(map(power_of_letter, arguments_at({NOME}, calls)))
    for call in calls:
        if call.name == "f" and len(letters := set(map(power_of_letter, call.args))) == 1:
            found |= letters
    return {letter for letter in found if letter}

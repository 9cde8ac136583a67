"""A letter that runs over a half plane, as the t of Σ exp(−πn²t) does, is a multiple of τ. That is a change of variable."""

from collections.abc import Iterator, Sequence

from idealtheta.language import build
from idealtheta.language.build import IMAGINARY, PI, TAU
from idealtheta.language.letters import placed
from idealtheta.language.nodes import calls_of, depends_on_tau_outside, is_call, is_infinite
from idealtheta.language.primes import renamed
from idealtheta.language.shapes import depends_on_tau, factors_of, terms_of
from idealtheta.language.signatures import NOME
from idealtheta.language.tree import Expr, Sym, free_indices, symbols, walk

_EXPONENTIALS = frozenset({"exp", "sinh", "cosh", "tanh"})


def in_tau(constants: Sequence[Expr]) -> Expr:
    """πiτ, divided by those of π and i that are among some factors, and by nothing else."""
    return build.product(*(constant for constant in (PI, IMAGINARY) if constant not in constants), TAU)


def _rates(sides: Sequence[Expr]) -> Iterator[Expr]:
    """The exponents that must make the terms of a series small, or a nome less than 1, term by term."""
    for node, place in placed(*sides):
        if is_infinite(node):
            for call in calls_of(_EXPONENTIALS, node.term):
                if node.index in free_indices(call):
                    yield from filter(free_indices, terms_of(call.args[0]))
        elif place is NOME and is_call(node, "exp"):
            yield node.args[0]


def _multiple(rates: Sequence[Expr], letter: Sym) -> Expr | None:
    """What the letter is in τ, by the first rate that is a multiple of it: −iτ in exp(−πt), and τ in exp(2πiz)."""
    for factors in map(factors_of, rates):
        if letter in factors:
            value = in_tau(factors)
            return value if IMAGINARY in factors else build.negative(value)
    return None


def letter_of_exponentials(sides: Sequence[Expr], letter: Sym) -> Expr | None:
    """The multiple of τ that the only letter of a statement is, if every series converges by that letter alone."""
    rates = list(_rates(sides))
    if depends_on_tau(*sides) or not all(letter.name in symbols(rate) for rate in rates):
        return None
    return _multiple(rates, letter)


def letter_as_period(sides: Sequence[Expr], letter: Sym, is_upper: bool) -> Sequence[Expr]:
    """The sides in τ, for a letter that is said to lie in the upper or the right half plane, if no other τ is there."""

    def is_constant(node: Expr) -> bool:
        is_theta = is_call(node, "theta2", "theta3", "theta4") and len(node.args) == 1
        return is_theta and is_upper and symbols(node) == {letter.name}

    if depends_on_tau_outside(is_constant, *sides):
        return sides
    if any(map(is_constant, walk(*sides))):
        return renamed(sides, letter, TAU)
    value = _multiple(list(_rates(sides)), letter)
    if value is None or (IMAGINARY in factors_of(value)) == is_upper:
        return sides
    return renamed(sides, letter, value)

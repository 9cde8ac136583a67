"""Square roots of linear forms in τ, such as √(−iτ), in terms of the principal roots √(τ + r).

Since τ + r lies in the upper half plane, √(τ + r) has an argument between 0 and π/2.
"""

from fractions import Fraction

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import HALF
from idealtheta.errors import UnsupportedError
from idealtheta.families.coordinates import factored_in_tau, tau_plus, written_tau_plus
from idealtheta.families.elementary import Symbol
from idealtheta.families.value import Value
from idealtheta.families.variables import Variables
from idealtheta.fields.cyclotomic import Cyclotomic, fraction, root_of_unity, square_root
from idealtheta.language import to_text
from idealtheta.series.qseries import Exponent

_TURNS = (Fraction(0), Fraction(1, 4), HALF, -HALF, Fraction(-1, 4))
"""The directions of c. A negative number itself has the turn 1/2, so that is tried before −1/2."""


def root_of_tau_plus(r: Fraction, variables: Variables) -> Value:
    """√(τ + r), as a symbol whose square the variables note."""
    root = Symbol.of(name=f"sqrt({to_text(written_tau_plus(r))})")
    variables.squares[root] = tau_plus(r).quotient
    return Value(Combination.of(root))


def _power_of_pi(monomial: Monomial, exponent: Fraction) -> Value:
    if not monomial:
        return Value.of(1)
    from idealtheta.families.roots.powers import power_of_product

    return Value(power_of_product(Combination({monomial: 1}), exponent))


def power_in_tau(value: Quotient, exponent: Exponent, variables: Variables) -> Value:
    """The principal power of c·πⁿ·∏ (τ + r)^k, for half of an odd number, if the radicand never meets the negative axis.

    Each factor τ + r turns it by less than half a turn, forwards or backwards, from the direction of c.
    """
    lead, powers = factored_in_tau(value)
    ((powers_of_pi, c),) = lead.terms.items()
    forwards, backwards = (sum(sign * k for k in powers.values() if sign * k > 0) for sign in (1, -1))
    for turn in _TURNS:
        size = c * root_of_unity(-turn % 1)
        is_clear = turn - backwards * HALF >= -HALF and turn + forwards * HALF <= HALF
        if exponent.denominator == 2 and is_clear and not isinstance(size, Cyclotomic) and size > 0:
            root = Value.of(square_root(fraction(size)) * root_of_unity(turn / 2 % 1))
            for r, k in powers.items():
                root *= root_of_tau_plus(r, variables) ** k
            return root**exponent.numerator * _power_of_pi(powers_of_pi, Fraction(exponent))
    raise UnsupportedError(
        "a root in tau is supported if it is a square root, and its radicand stays off the negative axis, as -I*tau does"
    )


def without_squares(value: Quotient, squares: dict[Atom, Quotient]) -> Quotient:
    """The same function with each root to the power 0 or 1."""

    def reduced(p: Combination) -> Quotient:
        summands = []
        for roots, part in p.grouped(squares.__contains__).items():
            summand = Quotient(part.scaled(1, frozenset((root, 1) for root, e in roots if e % 2)))
            for root, square in squares.items():
                summand *= square ** (dict(roots).get(root, 0) // 2)
            summands.append(summand)
        return Quotient.sum(summands)

    result = reduced(value.numerator)
    for factor, e in value.factors.items():
        result *= reduced(factor) ** -e
    return result

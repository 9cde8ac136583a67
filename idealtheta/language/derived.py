"""Functions that are read as their definitions, in those of the table of signatures."""

from collections.abc import Sequence
from fractions import Fraction

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.binding import fresh_index
from idealtheta.language.build import IMAGINARY, MINUS_ONE, ONE, PI, ZERO
from idealtheta.language.nodes import nodes_in
from idealtheta.language.shapes import is_count, is_whole, terms_of
from idealtheta.language.tree import Call, Expr, Num, Sum, walk

RECIPROCALS = {"csc": "sin", "cosec": "sin", "sec": "cos", "csch": "sinh", "sech": "cosh", "coth": "tanh"}
_LARGEST_MODULUS = 64


def eisenstein_series(weight: int, argument: Expr, is_nome: bool) -> Expr:
    """E_k = 1 − (2k/B_k) Σ σ_(k−1)(n) xⁿ, where x is the argument, or else exp(2πi·argument)."""
    from flint import fmpq

    require("exponent", weight * weight, "the work for a Bernoulli number")
    bernoulli = fmpq.bernoulli(weight)
    factor = build.number(Fraction(-2 * weight * int(bernoulli.q), int(bernoulli.p)))
    n = fresh_index(argument, preferred="n")
    power = build.power(argument, n) if is_nome else Call("exp", (build.product(Num(2), PI, IMAGINARY, n, argument),))
    series = Sum(build.product(Call("sigma", (Num(weight - 1), n)), power), n, ONE, None)
    return build.total((ONE, build.product(factor, series)))


def gaussian_binomial(n: Expr, k: Expr, base: Expr) -> Expr:
    """(b^(n−k+1); b)_k/(b; b)_k. Unlike the quotient of three products, it has a value for k > n ≥ 0: zero."""
    start = build.power(base, build.total((build.minus(n, k), ONE)))
    return build.product(Call("qpoch", (start, base, k)), build.reciprocal(Call("qpoch", (base, base, k))))


def basic_series(above: Sequence[Expr], below: Sequence[Expr], base: Expr, z: Expr, is_bilateral: bool) -> Expr:
    """Gasper and Rahman's ᵣφₛ or ᵣψₛ, with (−1)ⁿ b^(n(n−1)/2) for each product that the denominator has in excess."""
    below = below if is_bilateral else (base, *below)
    n = fresh_index(*above, *below, base, z, preferred="n")
    factors: list[Expr] = [Call("qpoch", (a, base, n)) for a in above if a != ZERO]
    factors += [build.reciprocal(Call("qpoch", (b, base, n))) for b in below if b != ZERO]
    excess = len(below) - len(above)
    if excess % 2:
        factors.append(build.power(MINUS_ONE, n))
    if excess:
        exponent = build.product(build.number(Fraction(excess, 2)), n, build.total((n, MINUS_ONE)))
        factors.append(build.power(base, exponent))
    return Sum(build.product(*factors, build.power(z, n)), n, None if is_bilateral else ZERO, None)


def remainder(n: Expr, modulus: Expr) -> Expr:
    """The least residue of an integer."""
    if not (isinstance(modulus, Num) and modulus.value in range(1, _LARGEST_MODULUS + 1)):
        raise InvalidInputError(f"the m in Mod[n, m] or floor(n/m) must be an integer from 1 to {_LARGEST_MODULUS}")
    return build.total(
        build.product(Num(r), Call("divides", (modulus, build.total((n, Num(-r))))))
        for r in range(1, int(modulus.value))
    )


def floor(x: Expr) -> Expr:
    """The integer part of a multiple of an integer, such as (n + 1)/2."""
    coefficient, upper, lower = build.split((x,))
    are_whole = all(map(is_whole, nodes_in(Num, *upper)))
    has_quotient = any(map(build.denominator, walk(*upper)))
    if lower or has_quotient or not are_whole or not all(map(is_count, upper)):
        raise InvalidInputError("an integer part must be that of an integer over a number, as in floor((n + 1)/2)")
    top, bottom = build.product(Num(coefficient.numerator), *upper), Num(coefficient.denominator)
    return build.product(build.minus(top, remainder(top, bottom)), build.reciprocal(bottom))


def ceiling(x: Expr) -> Expr:
    """The least integer that is not below such a multiple."""
    return build.negative(floor(build.negative(x)))


def double_factorial(x: Expr) -> Expr:
    """(2n)!! = 2ⁿ·n! and (2n − 1)!! = 2ⁿ·(1/2)_n, for an integer whose parity shows."""
    unclear = "a double factorial must be that of an even or an odd integer, as in (2*n - 1)!!"
    constant: int | Fraction = 0
    halves: list[Expr] = []
    for term in terms_of(x):
        coefficient, upper, lower = build.split((term,))
        if lower or (upper and coefficient % 2) or not all(map(is_count, upper)):
            raise InvalidInputError(unclear)
        if upper:
            halves.append(build.product(Num(coefficient // 2), *upper))
        else:
            constant += coefficient
    if constant % 1:
        raise InvalidInputError(unclear)
    shift = (constant + 1) // 2
    n = build.total([*halves, Num(shift)] if shift else halves)
    rising = Call("poch", (Num(Fraction(1, 2)), n)) if constant % 2 else Call("factorial", (n,))
    return build.product(build.power(Num(2), n), rising)


def sums_of_squares(count: Expr, n: Expr) -> Expr:
    """r_k(n), the number of ways to write n as a sum of k squares."""
    return Call("coeff", (build.power(Call("phi", (build.Q,)), count), n))


def weber(flag: int, tau: Expr) -> Expr:
    """Weber's 𝔣, 𝔣₁ or 𝔣₂."""
    eta, half, double = (Call("eta", (build.product(Num(r), tau),)) for r in (1, Fraction(1, 2), 2))
    if flag == 0:
        return build.product(build.power(eta, Num(2)), build.reciprocal(half), build.reciprocal(double))
    above = [half] if flag == 1 else [Call("sqrt", (Num(2),)), double]
    return build.product(*above, build.reciprocal(eta))


def factorial(x: Expr) -> Expr:
    """x!, which at a fraction is Γ(x + 1)."""
    return Call("gamma", (Num(x.value + 1),)) if isinstance(x, Num) and not is_whole(x) else Call("factorial", (x,))


def hypergeometric_series(above: Sequence[Expr], below: Sequence[Expr], x: Expr) -> Expr:
    """The ᵣFₛ with these parameters."""
    if (len(above), len(below)) == (2, 1):
        return Call("hyp2f1", (*above, *below, x))
    n = fresh_index(*above, *below, x, preferred="n")
    divisors = [*(Call("poch", (b, n)) for b in below), Call("factorial", (n,))]
    term = build.product(*(Call("poch", (a, n)) for a in above), build.power(x, n), *map(build.reciprocal, divisors))
    return Sum(term, n, ZERO, None)

"""The generating function Σ a(m)·qᵐ of a sequence, as a tree."""

from fractions import Fraction
from math import factorial

from flint import fmpq, fmpq_mpoly_ctx

from idealtheta.atoms.expansion import has_series
from idealtheta.bounds import require
from idealtheta.errors import UnsupportedError
from idealtheta.families.sifts import has_whole_powers
from idealtheta.families.translate import known_value
from idealtheta.fields.cyclotomic import fraction
from idealtheta.language import build
from idealtheta.language.binding import fresh_index, substituted
from idealtheta.language.linear import linear_form
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import factors_of
from idealtheta.language.tree import Add, Call, Expr, Index, Nome, Num, Sum, Sym, free_indices, walk
from idealtheta.sequences.relations import PLACE, eta_product, member


def power_series(term: Expr, index: Index, first: Expr) -> Expr:
    """Σ term·q^index from a first index on."""
    letter = fresh_index(term, preferred="n") if index == PLACE else index
    return Sum(build.product(substituted(term, {index: letter}), build.power(build.Q, letter)), letter, first, None)


def _in_difference(factor: Expr, j: Index) -> Expr | None:
    """A factor in m and j as one in m − j, with the index m for that difference; None if it is not seen to be one."""
    if any(isinstance(node, Sum) and node.index == j for node in walk(factor)):
        return None
    letters: dict[Expr, Expr] = {PLACE: Sym("_m"), j: Sym("_j")}

    def without_j(node: Expr) -> Expr:
        if not (isinstance(node, Add) and free_indices(node) == {PLACE, j}):
            return node
        form = linear_form(substituted(node, letters))
        slope = form.pop(("_m",), Fraction(0))
        if form.pop(("_j",), 0) != -slope or set(form) - {()}:
            return node
        return build.total([build.product(build.number(slope), Sym("_i")), *map(build.number, form.values())])

    try:
        image = build.rewrite(factor, without_j)
    except UnsupportedError:
        return None
    return None if free_indices(image) else substituted(image, {Sym("_i"): PLACE})


def _as_product(sequence: Sum) -> Expr | None:
    """The generating function of a convolution Σ a(j)·b(m − j), which ends at j = m, is a product."""
    assert sequence.first is not None, "a sum that starts"
    j, factors = sequence.index, factors_of(sequence.term)
    own = [factor for factor in factors if PLACE not in free_indices(factor)]
    others = [_in_difference(factor, j) for factor in factors if PLACE in free_indices(factor)]
    if not others or None in others:
        return None
    second = build.product(*filter(None, others))
    return build.product(power_series(build.product(*own), j, sequence.first), power_series(second, PLACE, build.ZERO))


def generating_function(sequence: Expr) -> Expr:
    """Σ a(m)·qᵐ over all integers m."""
    if isinstance(sequence, Sum):
        assert sequence.first is not None, "a sum that starts"
        return _as_product(sequence) or power_series(sequence, PLACE, sequence.first)
    assert isinstance(sequence, Call), "a sequence is a call or a sum"
    if sequence.name == "sigma":
        return power_series(sequence, PLACE, build.ONE)
    if sequence.name == "coeff":
        return sequence.args[0]
    return eta_product((1, -1)) if sequence.name == "p" else build.product(build.Q, eta_product((1, 24)))


def _eisenstein(weight: int, tau: Expr) -> Expr:
    """E_weight in E2, E4 and E6, by the recurrence for the coefficients c_n of z^(2n − 2) in Weierstrass's ℘."""
    if weight == 2:
        return Call("E2", (tau,))
    e4, e6 = fmpq_mpoly_ctx.get(("E4", "E6"), "lex").gens()
    c = {2: e4 / 240, 3: -e6 / 6048}
    for n in range(4, weight // 2 + 1):
        products = (c[m] * c[n - m] for m in range(2, n - 1))
        c[n] = sum(products, 0 * e4) * fmpq(3, (2 * n + 1) * (n - 3))
    polynomial = c[weight // 2] * factorial(weight) / ((1 - weight) * fmpq.bernoulli(weight))
    terms, generators = [], (Call("E4", (tau,)), Call("E6", (tau,)))
    for exponents, value in polynomial.terms():
        powers = (build.power(x, Num(int(e))) for x, e in zip(generators, exponents, strict=True) if e)
        terms.append(build.product(build.number(fraction(value)), *powers))
    return build.total(terms)


def closed_under_derivatives(sequence: Expr, nome: Nome) -> Expr:
    """`generating_function`, with σ_k for odd k in E2, E4 and E6, where congruences among its derivatives are decided."""
    power = sequence.args[0] if is_call(sequence, "sigma") else None
    if not (isinstance(power, Num) and power.value > 0 and power.value % 2 == 1):
        return generating_function(sequence)
    require("derivative", int(power.value), "the power in a divisor sum")
    weight = int(power.value) + 1
    tau = build.TAU if nome == "eta" else build.product(Num(Fraction(1, 2)), build.TAU)
    scale = build.number(fraction(-fmpq.bernoulli(weight) / (2 * weight)))
    return build.product(scale, build.minus(_eisenstein(weight, tau), build.ONE))


def progression(series: Expr, step: int, start: int, nome: Nome) -> Expr:
    """Σ a(step·n + start)·qⁿ over all integers n. A `sift` stays wherever it must see that the powers of q are whole."""
    laps, residue = divmod(start, step)
    value = known_value(series, nome).quotient if step == 1 else None
    if value is None or not (has_series(value.atoms()) and has_whole_powers(value)):
        series = Call("sift", (series, Num(step), Num(residue)))
    return build.product(build.q_power(-laps), series)


def written_at(sequence: Expr, slope: Fraction, start: Fraction, n: Index) -> Expr:
    """a(slope·n + start)."""
    return member(sequence, build.linear(slope, n, start))

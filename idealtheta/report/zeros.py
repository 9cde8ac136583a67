"""The argument by counting zeros: the two multipliers, the number of zeros, and the values at one more point."""

from collections.abc import Iterator
from fractions import Fraction
from math import factorial

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.points import Point
from idealtheta.families.theta_calculus import evaluated, lowered, slope_in
from idealtheta.families.theta_series import TWO_I
from idealtheta.fields.cyclotomic import inverse, power
from idealtheta.proof.methods.zeros import ByZeros
from idealtheta.report.document import Block, Math, math, say, show
from idealtheta.report.narrator import Narrator, written_terms
from idealtheta.report.prose import tell
from idealtheta.theta.periods import taylor_coefficients

_MOST_VALUES = 10


def _multiplier(p: Combination, variable: str, shifted: Point) -> Combination:
    """What a shift multiplies each term by, if its derivatives are taken for the functions themselves."""
    term = written_terms(p)[0].substituted(
        lambda a: Combination.of(a.replaced(order=0)) if slope_in(a, variable) else None
    )
    moving = Combination({frozenset((a, e) for a, e in next(iter(term.terms)) if variable in a.variables): 1})
    return evaluated(moving, variable, shifted) * moving**-1


def _value_at(name: Math, x: Math, order: int, point: Math) -> Math:
    """The derivative of this order at a point."""
    text, latex = name.text, name.latex
    if order:
        exponent = f"^{{{order}}}" if order > 1 else ""
        below = x.latex if x.text.isidentifier() else f"({x.latex})"
        text = f"diff({text}, {x.text}, {order})"
        latex = rf"\frac{{\partial{exponent} {latex}}}{{\partial {below}{exponent}}}"
    return Math(f"at {x.text} = {point.text}: {text}", rf"\left. {latex} \right|_{{{x.latex} = {point.latex}}}")


def _without_lowered_form(narrator: Narrator, lemma: ByZeros) -> Iterator[Block]:
    """Why the derivatives among the factors add nothing under the second shift."""
    p, variable = narrator.function(lemma), lemma.lattice.variable
    factor, delta = narrator.printer.unit * inverse(TWO_I), Math("delta", r"\delta")
    yield tell(
        "On the derivatives, the second shift also acts by $exp(c*delta)$, where $c$ is a constant and $delta$ is "
        "the derivation with"
    )
    yield from narrator.derivation(p, delta, lambda x: lowered(x, variable).scaled(factor))
    yield say("that takes any other factor to 0. This changes nothing, since")
    summands = (lowered(term, variable).scaled(factor) for term in written_terms(p))
    yield narrator.vanishing(math(delta, narrator.symbol(lemma)), summands, lemma.lowered)


def _values(narrator: Narrator, lemma: ByZeros, x: Math) -> Iterator[Block]:
    """The values and the derivatives that vanish, as far as there is room."""
    terms, room = written_terms(narrator.function(lemma)), _MOST_VALUES
    for point, steps in lemma.points:
        shown = steps[: max(room, 0)]
        room -= len(steps)
        by_term = [taylor_coefficients(term, lemma.lattice.variable, point, len(shown)) for term in terms if shown]
        for order, step in enumerate(shown):
            summands = (column[order].scaled(power(TWO_I, order) * factorial(order)) for column in by_term)
            left = _value_at(narrator.symbol(lemma), x, order, math(narrator.printer.point(point)))
            yield narrator.vanishing(left, summands, step)
    if room < 0:
        yield say(f"and the certificate shows that {-room:,} more such value{'s are' if room < -1 else ' is'} zero.")


def by_zeros(narrator: Narrator, lemma: ByZeros) -> Iterator[Block]:
    """Why a quasi-periodic function with too many zeros is zero."""
    lattice, write, name = lemma.lattice, narrator.printer.point, narrator.symbol(lemma)
    p, form = lemma.polynomial, ((lattice.variable, Fraction(1)),)
    x = math(write(Point(form)))
    has_derivatives = any(a.order and slope_in(a, lattice.variable) for a in p.atoms())
    others = " Fix general values of the other variables." if len(p.variables()) > 1 else ""
    apart = ", apart from what the derivatives add," if has_derivatives else ""
    yield tell(
        f"The function @name is entire in @x.{others} By the quasi-periodicity of the theta functions [DLMF, 20.2], the "
        f"shifts of @x by @first and by @second multiply each of its terms{apart} by",
        name=name,
        x=x,
        first=write(Point(real=lattice.real)),
        second=write(Point(tau=lattice.tau)),
    )
    shifts = Point(form, real=lattice.real), Point(form, tau=lattice.tau)
    first, second = (narrator.formula(_multiplier(p, lattice.variable, shift)) for shift in shifts)
    yield show(first, Math("and", r"\qquad \text{and} \qquad"), second)
    if has_derivatives:
        yield from _without_lowered_form(narrator, lemma)
    few = {0: "no zero", 1: "exactly one zero"}
    count = few.get(lemma.zeros, f"exactly {lemma.zeros:,} zeros, with multiplicities,")
    yield tell(
        f"So by the argument principle [WW], @name is either zero or has {count} in a period parallelogram. But the "
        "defining series give",
        name=name,
    )
    yield from _values(narrator, lemma, x)
    distinct = "The points are distinct modulo the periods, so these" if len(lemma.points) > 1 else "These"
    yield say(f"{distinct} are {lemma.zeros + 1:,} zeros." if lemma.zeros else "This is a zero.")

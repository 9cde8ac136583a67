"""The generating function of p(mn + t), for congruences that are stated about the partition numbers."""

from idealtheta.errors import UnsupportedError
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.linear import linear_form
from idealtheta.language.tree import Call, Expr, Index, Sym, symbols


def sifted_partitions(argument: Expr, index: Index) -> Expr | None:
    """Σ p(argument)·qⁿ over n ≥ 0, if the argument is mn + t with t < m."""
    try:
        form = {} if symbols(argument) else linear_form(substituted(argument, {index: Sym("n")}))
    except UnsupportedError:
        return None
    step, residue = form.pop(("n",), 0), form.pop((), 0)
    if form or step % 1 or residue % 1 or step <= max(residue, 0):
        return None
    series = build.reciprocal(Call("euler", (build.ONE,)))
    if step > 1:
        series = Call("sift", (series, build.number(step), build.number(residue % step)))
    delay = -(residue // step)  # p vanishes at negative integers
    return build.product(build.q_power(delay), series)

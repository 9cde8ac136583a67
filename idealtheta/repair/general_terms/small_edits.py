"""The slips that are tried one by one: a sign, a number, the end of a range, a factor of a general term."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from idealtheta.errors import IdealThetaError
from idealtheta.language import build
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import factors_of, terms_of
from idealtheta.language.tree import (
    Add,
    Call,
    Expr,
    Index,
    Mul,
    Num,
    Pow,
    Product,
    Statement,
    Sum,
    children,
    free_indices,
)
from idealtheta.repair.edits import (
    REPLACEMENT,
    Edit,
    Path,
    as_power,
    both,
    edit,
    raised,
    replaced,
    sign_change,
    times_power,
    with_child,
    without_coefficient,
)
from idealtheta.repair.variants import Variant, Variants
from idealtheta.series.qseries import Exponent

_MOST_SITES = 400


class Site(NamedTuple):
    """A node, with what stands around it."""

    path: Path
    node: Expr
    is_term: bool
    """Whether it is a part of a sum, a side, or a general term."""
    indices: tuple[Index, ...]
    """Those of the sums and products around it."""
    argument_of: tuple[Path, Expr] | None
    """The innermost call or power in whose argument or exponent it stands."""


def sites_below(site: Site) -> Iterator[Site]:
    """The site and all within it."""
    yield site._replace(is_term=site.is_term and not isinstance(site.node, Add))
    path, node, _, indices, argument_of = site
    if isinstance(node, Sum | Product):
        yield from sites_below(Site((*path, 0), node.term, True, (*indices, node.index), argument_of))
        return
    for k, child in enumerate(children(node)):
        is_argument = (isinstance(node, Call) and node.name != "D") or (isinstance(node, Pow) and k == 1)
        around = (path, node) if is_argument else argument_of
        yield from sites_below(Site((*path, k), child, isinstance(node, Add), indices, around))


def sites_of(statement: Statement) -> list[Site]:
    """Those of a statement, as far as they are worth a look."""
    sides = (Site((k,), side, True, (), None) for k, side in enumerate(statement.sides))
    return list(islice((site for side in sides for site in sites_below(side)), _MOST_SITES))


def _edit_at(statement: Statement, site: Site, new: Expr, distance: float) -> Edit:
    """A change in an argument is pointed out with its whole call."""
    path, old = site.argument_of or (site.path, site.node)
    inside = Statement((old,), statement.nome)
    whole = replaced(inside, (0, *site.path[len(path) :]), new).sides[0]
    return edit(statement, path, whole, distance, REPLACEMENT, whole, old)


def _numbers(x: int | Fraction, first_difference: Exponent) -> Iterator[tuple[float, int | Fraction]]:
    yield from ((1.2, y) for y in (x + 1, x - 1, -x, 2 * x, Fraction(x, 2)))
    yield from ((1.28, y) for y in (x + 2, x - 2))
    if x > 9 and x.denominator == 1:
        yield from ((1.3, y) for y in (int(build.decimal(int(x))[::-1]), first_difference))


def _ranges(node: Sum | Product) -> Iterator[tuple[float, Expr | None, Expr | None]]:
    """Other ends."""
    first, last = node.first, node.last
    if first is None:
        yield from ((1.1, Num(k), last) for k in (0, 1))
    else:
        yield from ((1.1, _moved(first, k), last) for k in (1, -1))
        yield 1.15, None, last
    if last is not None:
        yield from ((1.1, first, _moved(last, k)) for k in (1, -1))
        yield 1.05, first, None


def _moved(end: Expr, step: int) -> Expr:
    constant = sum(term.value for term in terms_of(end) if isinstance(term, Num)) + step
    others = [term for term in terms_of(end) if not isinstance(term, Num)]
    return build.total([*others, build.number(constant)] if constant else others)


def _range_edits(statement: Statement, site: Site, node: Sum | Product) -> Iterator[Edit]:
    for distance, first, last in _ranges(node):
        ends = ("-oo" if first is None else str(first)), ("oo" if last is None else str(last))
        new = type(node)(node.term, node.index, first, last)
        yield edit(statement, site.path, new, distance, f"{node.index.name} from {' to '.join(ends)} in {{place}}")


def _nested_range_edits(statement: Statement, site: Site) -> Iterator[Edit]:
    """Other ends for an inner sum, together with the first index at which that is not empty."""
    inner = (one for one in sites_below(site) if isinstance(one.node, Sum) and one.path != site.path)
    for one in inner:
        assert isinstance(site.node, Sum) and isinstance(one.node, Sum)
        for outer in islice(_range_edits(statement, site, site.node), 2):
            for later in _range_edits(outer.statement, one, one.node):
                yield both(outer, later, 1.8, later.statement)


def _term_variants(term: Expr, indices: tuple[Index, ...]) -> Iterator[Variant]:
    """A term of a general term with a factor more or less."""
    for n in indices:
        alternating = Pow(build.MINUS_ONE, n)
        if alternating not in factors_of(term):
            yield 1.3, build.product(alternating, term)
        yield 1.35, times_power(term, n, 1) if n in factors_of(term) else build.product(n, term)
    for k, factor in enumerate(term.factors if isinstance(term, Mul) else ()):
        if free_indices(factor):
            yield 1.3, with_child(term, k, build.ONE)


def _variants(site: Site, first_difference: Exponent, calls: Variants) -> Iterator[Variant]:
    node = site.node
    if isinstance(node, Num) and site.argument_of:
        yield from ((distance, build.number(y)) for distance, y in _numbers(node.value, first_difference))
    elif isinstance(node, Index):
        yield from ((1.5, build.total((node, Num(k)))) for k in (1, -1))
        yield 1.4, build.product(Num(2), node)
        yield 1.5, build.power(node, Num(2))
    elif node == build.Q:
        yield 1.3, build.negative(node)
    elif is_call(node, "D"):
        yield from ((1.45, new) for new in (node.args[0], Call("D", (node,))))
    elif isinstance(node, Call):
        if node.name in ("sin", "cos"):
            yield 1.2, Call("cos" if node.name == "sin" else "sin", node.args)
        if not free_indices(node):
            yield from ((distance + 0.1, new) for distance, new in calls(node) if distance < 1.3)
    if isinstance(node, Add) and len(node.terms) == 2 and site.indices:
        yield from _with_negative_base(node)
    if site.is_term and site.indices and not site.argument_of:
        yield from _term_variants(node, site.indices)
    if isinstance(node, Mul) and not site.argument_of:
        for k, (base, e) in enumerate(map(as_power, node.factors)):
            if e == 1 and not isinstance(base, Num | Pow | Index):
                yield 1.35, with_child(node, k, raised(base, 2))


def _with_negative_base(binomial: Add) -> Iterator[Variant]:
    """1 + (−q)ⁿ for 1 − qⁿ, which is the same for odd n."""
    c, power = without_coefficient(binomial.terms[1])
    if isinstance(power, Pow) and power.base == build.Q:
        term = build.product(build.number(-c), Pow(build.negative(build.Q), power.exponent))
        yield 1.4, with_child(binomial, 1, term)


def small_edits(statement: Statement, first_difference: Exponent) -> Iterator[Edit]:
    """All of them, whether or not they help."""
    calls = Variants(statement)
    for site in sites_of(statement):
        with suppress(IdealThetaError):
            if site.is_term and site.node != build.ZERO:
                yield sign_change(statement, site.path, site.node)
            if isinstance(site.node, Sum | Product):
                yield from _range_edits(statement, site, site.node)
            if isinstance(site.node, Sum):
                yield from _nested_range_edits(statement, site)
        for distance, new in _variants(site, first_difference, calls):
            with suppress(IdealThetaError):
                if new != site.node:
                    yield _edit_at(statement, site, new, distance)

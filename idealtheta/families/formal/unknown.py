"""A sum or a product that no family knows, as an atom."""

from itertools import count, islice
from math import inf

from idealtheta.atoms.atom import Atom
from idealtheta.errors import DivisionByZeroError, IdealThetaError, UnsupportedError
from idealtheta.families.formal.expansions import Expansion
from idealtheta.families.formal.lowering import Translate
from idealtheta.families.formal.points import Points, infinite_ranges
from idealtheta.families.formal.terms import pole_error
from idealtheta.families.formal_sums import FormalSum
from idealtheta.families.trees import free_variables, written_integer
from idealtheta.language import build
from idealtheta.language.binding import substituted
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import Expr, Index, Mul, Nome, Num, Product, Sum, children, symbols, walk

_LETTERS = ("n", "m", "r", "s")
_SMALL_INDICES = range(-8, 9)


def _canonical(root: Expr) -> Expr:
    """The tree with its indices named by their depth, and the factors of each product in one order."""
    taken = symbols(root)

    def name_at(depth: int) -> Index:
        names = (_LETTERS[k] if k < len(_LETTERS) else f"n{k}" for k in count())
        free = (name for name in names if name not in taken)
        return Index(next(islice(free, depth, None)))

    def visit(node: Expr, renamed: dict[Index, Index], depth: int) -> Expr:
        if isinstance(node, Index):
            return renamed.get(node, node)
        if isinstance(node, Sum | Product):
            index = name_at(depth)
            first, last = (None if end is None else visit(end, renamed, depth) for end in (node.first, node.last))
            return type(node)(visit(node.term, renamed | {node.index: index}, depth + 1), index, first, last)
        parts = [visit(child, renamed, depth) for child in children(node)]
        return build.with_children(node, sorted(parts, key=repr) if isinstance(node, Mul) else parts)

    return visit(root, {}, 0)


def formal_atom(node: Sum | Product, nome: Nome, translate: Translate) -> Atom:
    """The atom of a sum or a product. One in q alone is first proved to have a series.

    For one with free variables, the caller must see to `require_common_point`.
    """
    if not free_variables(node):
        Expansion(node, nome, translate).valuation  # noqa: B018  (a complaint names the indices as they were written)
    return FormalSum.of(name=nome, body=Expansion(_canonical(node), nome, translate))


def _is_iterated(node: Expr) -> bool:
    """Whether it is a sum, a product or a q-factorial, whose reciprocal may be zero where it has no value itself."""
    return isinstance(node, Sum | Product) or is_call(node, "qpoch")


def _require_no_pole(node: Expr, nome: Nome, translate: Translate) -> None:
    """Raise if one of the terms with a small index divides by zero, whatever the variables are."""
    if not isinstance(node, Sum | Product) or any(map(_is_iterated, walk(node.term))):
        return
    if any(end is not None and written_integer(end) is None for end in (node.first, node.last)):
        return
    first = node.first.value if isinstance(node.first, Num) else -inf
    last = node.last.value if isinstance(node.last, Num) else inf
    for n in sorted((n for n in _SMALL_INDICES if first <= n <= last), key=abs):
        try:
            translate(substituted(node.term, {node.index: Num(n)}), nome)
        except DivisionByZeroError:
            raise pole_error(isinstance(node, Sum), [node.index.name], 1, (n,)) from None
        except IdealThetaError:
            return


def require_common_point(root: Expr, nome: Nome, translate: Translate) -> None:
    """Raise unless the sums and products of an expression are shown to converge together at some values of the variables."""
    if next(Points(root, nome, translate).inside(), None) is None:
        for node in infinite_ranges(root):
            _require_no_pole(node, nome, translate)
        names = ", ".join(free_variables(root))
        raise UnsupportedError(f"no values of {names} were found at which every sum and product is a series in q")

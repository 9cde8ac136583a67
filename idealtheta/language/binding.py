"""Putting values for letters: applying a defined function, and binding the index of a sum."""

from collections.abc import Mapping
from itertools import count

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.shapes import depends_on_tau
from idealtheta.language.signatures import CONSTANTS
from idealtheta.language.tree import (
    Call,
    Derivative,
    Expr,
    Index,
    Product,
    Substitution,
    Sum,
    Sym,
    children,
    free_indices,
    symbols,
    walk,
)


def names_in(*roots: Expr) -> set[str]:
    """The names that some expressions use freely, so that no index around them may have one. k′ uses k."""
    functions = {node.name for node in walk(*roots) if isinstance(node, Call)}
    primed = {name[0] for name in functions & CONSTANTS if name.endswith("p")}
    return functions | primed | symbols(*roots) | {index.name for root in roots for index in free_indices(root)}


def _fresh_index(*roots: Expr) -> Index:
    taken = {node.name for node in walk(*roots) if isinstance(node, Sym | Index)}
    return Index(next(name for k in count(1) if (name := f"n{k}") not in taken))


def bound(kind: type[Sum | Product], term: Expr, index: Index, first: Expr | None, last: Expr | None) -> Expr:
    """A sum or a product. Its index is renamed if a definition has brought something else of that name into the term."""
    if index.name in names_in(substituted(term, {index: build.PI})):
        fresh = _fresh_index(term)
        term, index = substituted(term, {index: fresh}), fresh
    return kind(term, index, first, last)


def substituted(root: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """The expression with values for some of its free variables and indices, where they are written."""
    if not values:
        return root
    done: dict[int, Expr] = {}

    def in_range(node: Sum | Product) -> Expr:
        term, index = node.term, node.index
        inner = {part: values[part] for part in walk(term) if _is_key(part, values) and part != index}
        if index.name in names_in(*inner.values()):
            index = _fresh_index(term, *inner.values())
            inner[node.index] = index
        first, last = (end if end is None else visit(end) for end in (node.first, node.last))
        return type(node)(substituted(term, inner), index, first, last)

    def in_variable(node: Derivative | Substitution) -> Expr:
        others = {letter: value for letter, value in values.items() if letter != node.variable}
        if any(node.variable.name in symbols(others[part]) for part in walk(node.body) if _is_key(part, others)):
            raise InvalidInputError(f"{node.variable.name} is used in two ways here; rename it in the definition")
        body = substituted(node.body, others)
        if isinstance(node, Substitution):
            return Substitution(body, node.variable, visit(node.value))
        value = values.get(node.variable, node.variable)
        slope = Derivative(body, node.variable)
        return slope if value == node.variable else Substitution(slope, node.variable, value)

    def visit(node: Expr) -> Expr:
        if isinstance(node, Sym | Index):
            return values.get(node, node)
        if id(node) not in done:
            if isinstance(node, Sum | Product):
                done[id(node)] = in_range(node)
            elif isinstance(node, Derivative | Substitution):
                done[id(node)] = in_variable(node)
            else:
                done[id(node)] = build.with_children(node, [visit(child) for child in children(node)])
        return done[id(node)]

    return visit(root)


def _is_key(node: Expr, values: Mapping[Expr, Expr]) -> bool:
    return isinstance(node, Sym | Index) and node in values


def applied(body: Expr, parameters: tuple[Sym, ...], arguments: tuple[Expr, ...]) -> Expr:
    """A defined function at its arguments. Where its q or τ is also unwritten, as in f₁, that is a `Substitution`."""
    values: dict[Expr, Expr] = {letter: x for letter, x in zip(parameters, arguments, strict=True) if x != letter}
    unwritten = [letter for letter in (build.Q, build.TAU) if letter in values and depends_on_tau(body, besides=letter)]
    if not unwritten:
        return substituted(body, values)
    value = values.pop(unwritten[0])
    if depends_on_tau(*values.values()) or len(unwritten) > 1:
        raise InvalidInputError(f"this function holds {unwritten[0].name} unwritten, so its other arguments may not")
    return Substitution(substituted(body, values), unwritten[0], value)

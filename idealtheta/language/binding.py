"""Putting values for letters: applying a defined function, and binding the index of a sum."""

from collections.abc import Mapping
from itertools import count

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.letters import arguments_at
from idealtheta.language.nodes import calls_of, is_call, nodes_in
from idealtheta.language.shapes import depends_on_tau, factors_of, is_constant
from idealtheta.language.signatures import AMPLITUDE, CONSTANTS, LINEAR_FORM
from idealtheta.language.tree import (
    Call,
    Derivative,
    Expr,
    Index,
    Num,
    Pow,
    Product,
    Substitution,
    Sum,
    Sym,
    children,
    free_indices,
    symbols,
    walk,
)

_WITH_ROOT = frozenset({"etaq", "R", "c", "jtheta"})


def names_in(*roots: Expr) -> set[str]:
    """The names that some expressions use freely, so that no index around them may have one. k′ uses k."""
    functions = {call.name for call in nodes_in(Call, *roots)}
    primed = {name[0] for name in functions & CONSTANTS if name.endswith("p")}
    return functions | primed | symbols(*roots) | {index.name for root in roots for index in free_indices(root)}


def fresh_index(*roots: Expr, preferred: str | None = None) -> Index:
    """An index whose name some expressions do not use."""
    taken = {node.name for node in walk(*roots) if isinstance(node, Sym | Index)}
    if preferred and preferred not in taken:
        return Index(preferred)
    return Index(next(name for k in count(1) if (name := f"n{k}") not in taken))


def bound(kind: type[Sum | Product], term: Expr, index: Index, first: Expr | None, last: Expr | None) -> Expr:
    """A sum or a product. Its index is renamed if a definition has brought something else of that name into the term."""
    if index.name in names_in(substituted(term, {index: build.PI})):
        fresh = fresh_index(term)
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
            index = fresh_index(term, *inner.values())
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


def _carries_root(node: Expr, variable: Sym) -> bool:
    """Whether a node is a root, open or hidden as in η(x), that is continued along the variable."""
    if is_call(node, *_WITH_ROOT):
        is_whole_power = node.name == "jtheta" and node.args[0] in (Num(3), Num(4))
        return variable.name in symbols(node.args[-1]) and not is_whole_power
    if is_call(node, "sqrt", "log"):
        radicand = node.args[0]
    elif isinstance(node, Pow) and _may_be_fraction(node.exponent):
        radicand = node.base
    else:
        return False
    is_principal = variable != build.Q and not nodes_in(Call, radicand)
    return variable.name in symbols(radicand) and not is_principal


def _is_positive(factor: Expr) -> bool:
    """Whether a factor is positive where q is: a number, an index, a power of q, or exp(−π√5)."""
    if isinstance(factor, Pow):
        return isinstance(factor.exponent, Num | Index) and _is_positive(factor.base)
    if isinstance(factor, Call):
        return factor.name == "exp" and is_constant(factor) and "I" not in symbols(factor)
    return factor == build.Q or isinstance(factor, Index) or (isinstance(factor, Num) and factor.value > 0)


def _turns_no_root(value: Expr) -> bool:
    """Whether a value is positive, or a positive multiple of τ or of a variable: then each root stays as it is written."""
    *others, last = factors_of(value)
    is_variable = isinstance(last, Sym) and last != build.IMAGINARY
    return all(map(_is_positive, others)) and (is_variable or _is_positive(last))


def _may_be_fraction(exponent: Expr) -> bool:
    """Whether an exponent is other than an integer, or an expression in indices and integers."""
    if not free_indices(exponent):
        return not (isinstance(exponent, Num) and exponent.value.denominator == 1)
    return any(number.value.denominator > 1 for number in nodes_in(Num, exponent))


def _is_angle_under_d(body: Expr, variable: Sym) -> bool:
    """Whether the variable stands in the argument z of a function that D differentiates, which holds z fixed."""
    calls = nodes_in(Call, *calls_of({"D"}, body))
    return variable.name in symbols(*arguments_at((LINEAR_FORM, AMPLITUDE), calls))


def can_be_written_in(body: Expr, variable: Sym, value: Expr) -> bool:
    """Whether `substituted` keeps the meaning. η(q²⁴) is odd in q, but η((−q)²⁴) is η(q²⁴); and f₁ holds q unwritten."""
    if variable in (build.Q, build.TAU) and depends_on_tau(body, besides=variable):
        return False
    if depends_on_tau(value) and _is_angle_under_d(body, variable):
        return False
    return _turns_no_root(value) or not any(_carries_root(node, variable) for node in walk(body))


def applied(body: Expr, parameters: tuple[Sym, ...], arguments: tuple[Expr, ...]) -> Expr:
    """A defined function at its arguments. One that cannot be written in gives a `Substitution`."""
    values: dict[Expr, Expr] = {letter: x for letter, x in zip(parameters, arguments, strict=True) if x != letter}
    kept = [letter for letter in parameters if letter in values and not can_be_written_in(body, letter, values[letter])]
    if not kept:
        return substituted(body, values)
    letter, value = kept[0], values.pop(kept[0])
    is_unwritten = letter in (build.Q, build.TAU) and depends_on_tau(*values.values())
    if is_unwritten or letter.name in symbols(*values.values()) or len(kept) > 1:
        raise InvalidInputError(
            f"{letter.name} cannot be replaced here together with the other arguments; define it in steps"
        )
    return Substitution(substituted(body, values), letter, value)

"""The expression tree: what the reader makes and every ring translates. It holds a formula as it was written.

A difference is a sum with a factor `Num(-1)`, a quotient a product with a power `Num(-1)`, and a root a power or a call
of `sqrt`. Names that `let` defines are already replaced by what they stand for. `signatures` lists the calls.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from importlib import import_module
from operator import is_
from typing import Any, Literal, TypeAlias


class _Printable:
    """Gives a tree the ways out of the package, which stand above it and so are looked up by their public names."""

    __slots__ = ()

    def __repr__(self) -> str:
        """As a dataclass would write it. To generate that for each class would slow every start."""
        shown = (f"{name}={getattr(self, name)!r}" for name in getattr(self, "__match_args__", ()))
        return f"{type(self).__qualname__}({', '.join(shown)})"

    def __str__(self) -> str:
        return str(import_module(__package__).to_text(self))

    def _repr_latex_(self) -> str:
        return f"${import_module(__package__).to_latex(self)}$"

    def to_sympy(self) -> Any:
        """The same as a SymPy expression or equation."""
        return import_module(__package__).to_sympy(self)


@dataclass(frozen=True, slots=True, repr=False)
class Num(_Printable):
    """A rational number: an `int` whenever it is whole."""

    value: int | Fraction


@dataclass(frozen=True, slots=True, repr=False)
class Sym(_Printable):
    """`I`, `pi`, `tau`, `q` or a free complex variable."""

    name: str


@dataclass(frozen=True, slots=True, repr=False)
class Index(_Printable):
    """An integer variable, which a `Sum`, a `Product` or a clause of the statement binds."""

    name: str


@dataclass(frozen=True, slots=True, repr=False)
class Add(_Printable):
    """A sum of two or more terms."""

    terms: tuple[Expr, ...]


@dataclass(frozen=True, slots=True, repr=False)
class Mul(_Printable):
    """A product of two or more factors."""

    factors: tuple[Expr, ...]


@dataclass(frozen=True, slots=True, repr=False)
class Pow(_Printable):
    """A power."""

    base: Expr
    exponent: Expr


@dataclass(frozen=True, slots=True, repr=False)
class Call(_Printable):
    """A function at its arguments. `order` counts the derivatives in z of one whose signature allows primes."""

    name: str
    args: tuple[Expr, ...]
    order: int = 0


@dataclass(frozen=True, slots=True, repr=False)
class _OverRange(_Printable):
    """`term` as `index` runs from `first` to `last`; None is −∞ for the one and ∞ for the other."""

    term: Expr
    index: Index
    first: Expr | None
    last: Expr | None


class Sum(_OverRange):
    """The sum of a term over a range."""

    __slots__ = ()


class Product(_OverRange):
    """The product of a term over a range."""

    __slots__ = ()


@dataclass(frozen=True, slots=True, repr=False)
class Derivative(_Printable):
    """The derivative of `body` in τ, in q or in a free variable."""

    body: Expr
    variable: Sym


@dataclass(frozen=True, slots=True, repr=False)
class Substitution(_Printable):
    """`body`, as a function of `variable`, at `value`: the A(−q) of an A that holds q unwritten, as f₁ does."""

    body: Expr
    variable: Sym
    value: Expr


Expr: TypeAlias = Num | Sym | Index | Add | Mul | Pow | Call | Sum | Product | Derivative | Substitution

Nome: TypeAlias = Literal["theta", "eta"]
"""Which q is meant: `theta` for exp(πiτ), `eta` for exp(2πiτ)."""


@dataclass(frozen=True, slots=True, repr=False)
class Between:
    """The clause "for all integers `index` from `first` to `last`", where None is no bound."""

    index: Index
    first: Expr | None
    last: Expr | None = None


@dataclass(frozen=True, slots=True, repr=False)
class Among:
    """The clause "for `index` in this set"."""

    index: Index
    values: tuple[Expr, ...]


Clause: TypeAlias = Between | Among


@dataclass(frozen=True, slots=True, repr=False)
class Statement(_Printable):
    """The claim that all `sides` are equal (two or more), or congruent if there is a `modulus`."""

    sides: tuple[Expr, ...]
    nome: Nome
    modulus: int | Expr | None = None
    """A number, or an expression in the indices of the clauses."""
    label: str = ""
    clauses: tuple[Clause, ...] = ()
    variables: tuple[str, ...] = ()
    """The letters in it that are declared to be free variables, in alphabetical order."""
    doubts: tuple[str, ...] = field(default=(), compare=False)
    """What else the text may have meant. If the statement fails as it was read, it is invalid for this reason."""


_LEAVES = (Num, Sym, Index)


def children(node: Expr) -> tuple[Expr, ...]:
    """The expressions directly below a node. The index that a sum or a product binds is none of them."""
    if isinstance(node, _LEAVES):
        return ()
    if isinstance(node, Call):
        return node.args
    if isinstance(node, Pow):
        return (node.base, node.exponent)
    if isinstance(node, Mul):
        return node.factors
    if isinstance(node, Add):
        return node.terms
    if isinstance(node, Sum | Product):
        return tuple(part for part in (node.term, node.first, node.last) if part is not None)
    if isinstance(node, Derivative):
        return (node.body, node.variable)
    return (node.body, node.variable, node.value)


def walk(*roots: Expr) -> Iterator[Expr]:
    """Every node at or below the roots; a node that is shared comes once."""
    seen: set[int] = set()
    stack = list(roots)
    while stack:
        node = stack.pop()
        if id(node) not in seen:
            seen.add(id(node))
            yield node
            if type(node) is not Num:
                stack += children(node)


_latest: list[tuple[tuple[Expr, ...], tuple[Expr, ...]]] = [((), ())]
"""The last question to `named_nodes` with its answer. Many steps ask about the sides of one statement in turn."""


def named_nodes(*roots: Expr) -> tuple[Expr, ...]:
    """The nodes of `walk` but for numbers, sums, products and powers. This passes quickly over a long polynomial."""
    asked, answer = _latest[0]
    if len(asked) == len(roots) and all(map(is_, asked, roots)):
        return answer
    nodes, seen, found = list(roots), set(), list[Expr]()
    for node in nodes:  # the list grows
        if type(node) is Pow and type(node.exponent) is Num:
            node = node.base
        if type(node) is not Num and id(node) not in seen:
            seen.add(id(node))
            if type(node) is Mul:
                nodes += node.factors
            elif type(node) is Call:
                nodes += node.args
                found.append(node)
            else:
                nodes += children(node)
                if type(node) is not Add and type(node) is not Pow:
                    found.append(node)
    _latest[0] = roots, (answer := tuple(found))
    return answer


def symbols(*roots: Expr) -> set[str]:
    """The names of the constants and the variables in some expressions."""
    return {node.name for node in named_nodes(*roots) if isinstance(node, Sym)}


def free_indices(root: Expr) -> frozenset[Index]:
    """The indices in an expression that no sum or product within it binds."""
    found: dict[int, frozenset[Index]] = {}

    def visit(node: Expr) -> frozenset[Index]:
        if isinstance(node, Index):
            return frozenset({node})
        if id(node) not in found:
            parts = [visit(child) for child in children(node)]
            if isinstance(node, Sum | Product):
                parts[0] -= {node.index}
            found[id(node)] = frozenset().union(*parts)
        return found[id(node)]

    return visit(root)


def difference(left: Expr, right: Expr) -> Expr:
    """`left - right`."""
    return left if right == Num(0) else Add((left, Mul((Num(-1), right))))


def kind_of(node: Expr) -> str:
    """What a message calls a node."""
    if isinstance(node, Call):
        return f"the function {node.name}"
    if isinstance(node, Sym | Index):
        return f"the {'integer' if isinstance(node, Index) else 'variable'} {node.name}"
    names = {Num: "a number", Add: "a sum", Mul: "a product", Pow: "a power"}
    return names.get(type(node)) or f"a {type(node).__name__.lower()}"

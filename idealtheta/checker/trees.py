"""The statement of a certificate from format 2 on: a table of nodes, each of which refers to earlier ones.

The table is untrusted. It must be a tree of the language, within the limits, and in the shapes that the translation
into atoms takes for granted.
"""

import re
from typing import Any

from idealtheta.bounds import require
from idealtheta.checker.reading import RejectedError, demand, fields, integer, items, rational, text
from idealtheta.language import build
from idealtheta.language.signatures import PERIOD, SIGNATURES
from idealtheta.language.tree import (
    Add,
    Among,
    Between,
    Call,
    Clause,
    Derivative,
    Expr,
    Index,
    Mul,
    Nome,
    Num,
    Pow,
    Product,
    Statement,
    Substitution,
    Sum,
    Sym,
    children,
)

NODE_KINDS: dict[str, tuple[type, tuple[str, ...]]] = {
    "number": (Num, ("value",)),
    "symbol": (Sym, ("name",)),
    "index": (Index, ("name",)),
    "add": (Add, ("terms",)),
    "multiply": (Mul, ("factors",)),
    "power": (Pow, ("base", "exponent")),
    "call": (Call, ("name", "args", "order")),
    "sum": (Sum, ("term", "index", "first", "last")),
    "product": (Product, ("term", "index", "first", "last")),
    "derivative": (Derivative, ("body", "variable")),
    "substitution": (Substitution, ("body", "variable", "value")),
}
CLAUSE_KINDS: dict[str, tuple[type, tuple[str, ...]]] = {
    "between": (Between, ("index", "first", "last")),
    "among": (Among, ("index", "values")),
}
"""For each kind in a certificate, its class and the keys of its record, which are the fields of that class."""

_CONSTANTS = ("I", "pi", "tau", "q")
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_TAKEN = re.compile(r"(f|eta)[0-9]+|oo")
_READ_OTHERWISE = re.compile(r"i|u[0-9]+")


def _name(value: Any) -> str:
    """The name of a constant, a variable or an index.

    The translation names some atoms of its own by `[t2]`, by `wp` or by a formula, and counts `theta3` among the letters
    of a linear form. No name here can be taken for one of those.
    """
    name = text(value)
    is_function = len(name) > 1 and name in SIGNATURES and SIGNATURES[name].since == 1
    demand(_WORD.fullmatch(name) and not is_function and not _TAKEN.fullmatch(name), "a letter has no plain name")
    return name


def _free_name(value: Any) -> str:
    """The name of a variable or an index."""
    demand(_name(value) not in _CONSTANTS, f"{value} is a constant")
    return str(value)


def _own_size(node: Expr) -> int:
    """About the number of characters that a node adds to the text."""
    if isinstance(node, Num):
        return 1 + (node.value.numerator * node.value.denominator).bit_length() // 4
    if isinstance(node, Sym | Index):
        return len(node.name)
    if isinstance(node, Sum | Product):
        return len(node.index.name)
    return 1 + node.order if isinstance(node, Call) else 1


class _NodeReader:
    """The nodes, by their places."""

    def __init__(self, records: Any, version: int, variables: tuple[str, ...]) -> None:
        self._version = version
        self._variables = set(variables)
        self._nodes: list[Expr] = []
        self._used: set[int] = set()
        self._depths: dict[int, int] = {}  # by `id`, since the hash of a node visits a shared one many times
        self._sizes: dict[int, int] = {}
        self._total_size = 0
        for record in items(records):
            self._add(self._new_node(record))

    def _add(self, node: Expr) -> None:
        below = [id(child) for child in children(node)]
        depth = max((self._depths[child] + 1 for child in below), default=0)
        require("nesting", depth, "the depth of nesting")
        self._depths[id(node)] = depth
        self._sizes[id(node)] = _own_size(node) + sum(self._sizes[child] for child in below)
        self._nodes.append(node)

    def _new_node(self, record: Any) -> Expr:
        kind = text(record.get("kind")) if isinstance(record, dict) else ""
        demand(kind in NODE_KINDS, "a node is of no known kind")
        _, *values = fields(record, "kind", *NODE_KINDS[kind][1])
        match kind, values:
            case "number", [value]:
                number = rational(value)
                require("exponent", number.numerator.bit_length() * 3 // 10, "the number of digits of an integer")
                require("exponent", number.denominator.bit_length() * 3 // 10, "the number of digits of an integer")
                return build.number(number)
            case "symbol", [name]:
                return self._symbol(_name(name))
            case "index", [name]:
                return Index(_free_name(name))
            case "add", [terms]:
                return Add(self._two_or_more(terms))
            case "multiply", [factors]:
                return Mul(self._two_or_more(factors))
            case "power", [base, exponent]:
                return Pow(self._node(base), self._node(exponent))
            case "call", [name, args, order]:
                return self._call(text(name), tuple(map(self._node, items(args))), integer(order, "derivative"))
            case "sum" | "product", [term, index, first, last]:
                ends = (None if end is None else self._node(end) for end in (first, last))
                return (Sum if kind == "sum" else Product)(self._node(term), Index(_free_name(index)), *ends)
            case "derivative", [body, variable]:
                return Derivative(self._node(body), self._variable(variable))
            case "substitution", [body, variable, value]:
                return Substitution(self._node(body), self._variable(variable), self._node(value))
        raise TypeError(f"nothing is known here of a node of the kind {kind}")

    def _symbol(self, name: str) -> Sym:
        """A letter that alone would be read as a function, such as j, must be declared a variable.

        For k and K that depends on where they stand, and the printer adds the declaration to the text.
        """
        row = SIGNATURES.get(name)
        stands_alone = row is not None and row.since <= self._version and (PERIOD,) in row.shapes
        if stands_alone or _READ_OTHERWISE.fullmatch(name):
            demand(name in self._variables, f"{name} is not declared to be a variable")
        return Sym(name)

    def _call(self, name: str, args: tuple[Expr, ...], order: int) -> Call:
        row = SIGNATURES.get(name)
        if row is None or row.since > self._version:
            raise RejectedError(f"format {self._version} has no function of that name")
        demand(row.shape(len(args)) is not None, f"{name} has the wrong number of arguments")
        demand(row.primes or not order, f"{name} takes no primes")
        if name == "euler":
            demand(_positive_integer(args[0]), "the index of a product f_k is not a positive integer")
        return Call(name, args, order)

    def _node(self, place: Any) -> Expr:
        demand(integer(place, "expanded_size") < len(self._nodes), "a node is used before it is defined")
        self._used.add(place)
        return self._nodes[int(place)]

    def _two_or_more(self, places: Any) -> tuple[Expr, ...]:
        demand(len(items(places)) > 1, "a sum or a product has fewer than two parts")
        return tuple(map(self._node, places))

    def _variable(self, place: Any) -> Sym:
        node = self._node(place)
        if not isinstance(node, Sym) or node.name in ("I", "pi"):
            raise RejectedError("expected tau, q or a variable")
        return node

    def root(self, place: Any, bound: frozenset[str]) -> Expr:
        """A node that the statement itself refers to, where the indices of these names are bound."""
        node = self._node(place)
        self._total_size += self._sizes[id(node)]
        require("line_length", self._total_size // 2, "the length of the statement with its shared nodes written out")
        _demand_bound(node, bound)
        return node

    def demand_all_used(self) -> None:
        """Demand that each node has been referred to. Then each lies below a root, since references run backwards."""
        demand(len(self._used) == len(self._nodes), "a node is never used")


def _positive_integer(node: Expr | None) -> int | None:
    return node.value if isinstance(node, Num) and isinstance(node.value, int) and node.value > 0 else None


def _demand_bound(node: Expr, bound: frozenset[str]) -> None:
    """Where a letter is bound it is an index, and elsewhere it is not."""
    if isinstance(node, Index):
        demand(node.name in bound, f"the index {node.name} is not bound")
    elif isinstance(node, Sym):
        demand(node.name not in bound, f"{node.name} is both an index and a variable")
    elif isinstance(node, Sum | Product):
        term, *ends = children(node)
        _demand_bound(term, bound | {node.index.name})
        for end in ends:
            _demand_bound(end, bound)
    else:
        for child in children(node):
            _demand_bound(child, bound)


def _clause(table: _NodeReader, record: Any, bound: frozenset[str]) -> Clause:
    """A clause, which may use the indices of those before it."""
    kind = text(record.get("kind")) if isinstance(record, dict) else ""
    demand(kind in CLAUSE_KINDS, "a clause is of no known kind")
    _, name, *values = fields(record, "kind", *CLAUSE_KINDS[kind][1])
    index = Index(_free_name(name))
    demand(index.name not in bound, f"two clauses bind {index.name}")
    match kind, values:
        case "between", [first, last]:
            return Between(index, *(None if end is None else table.root(end, bound) for end in (first, last)))
        case "among", [places]:
            demand(items(places), "a clause has no values")
            return Among(index, tuple(table.root(place, bound) for place in places))
    raise TypeError(f"nothing is known here of a clause of the kind {kind}")


def statement_of(record: Any, nome: Nome, label: str, version: int) -> Statement:
    """The statement that the `tree` of a certificate holds."""
    nodes, side_places, modulus_place, clause_records, declared = fields(
        record, "nodes", "sides", "modulus", "clauses", "variables"
    )
    variables = tuple(map(_free_name, items(declared)))
    demand(list(variables) == sorted(set(variables)), "the variables are not in alphabetical order")
    table = _NodeReader(nodes, version, variables)
    clauses: list[Clause] = []
    bound: frozenset[str] = frozenset()
    for entry in items(clause_records):
        require("nesting", len(clauses), "the number of clauses")
        clauses.append(_clause(table, entry, bound))
        bound |= {clauses[-1].index.name}
    sides = tuple(table.root(place, bound) for place in items(side_places))
    demand(len(sides) > 1, "the statement has fewer than two sides")
    modulus = None if modulus_place is None else table.root(modulus_place, bound)
    table.demand_all_used()
    return Statement(sides, nome, _positive_integer(modulus) or modulus, label, tuple(clauses), variables)

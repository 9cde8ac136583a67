"""A statement as the `tree` of a certificate: a table of nodes, in which equal nodes have one place."""

from fractions import Fraction
from typing import Any

from idealtheta.checker.trees import CLAUSE_KINDS, NODE_KINDS
from idealtheta.language import build
from idealtheta.language.tree import Clause, Expr, Num, Statement

_KINDS = {cls: (kind, keys) for kind, (cls, keys) in (NODE_KINDS | CLAUSE_KINDS).items()}


def rational_text(value: int | Fraction) -> str:
    """A rational number of any length."""
    top = build.decimal(value.numerator)
    return top if value.denominator == 1 else f"{top}/{build.decimal(value.denominator)}"


class _NodeWriter:
    """Collects the nodes, each after all that it refers to."""

    def __init__(self) -> None:
        self.nodes: list[dict[str, Any]] = []
        self._by_record: dict[str, int] = {}
        self._by_id: dict[int, int] = {}

    def place(self, node: Expr) -> int:
        """The place of a node."""
        if id(node) not in self._by_id:
            record = self.record(node)
            self._by_id[id(node)] = place = self._by_record.setdefault(repr(record), len(self.nodes))
            if place == len(self.nodes):
                self.nodes.append(record)
        return self._by_id[id(node)]

    def record(self, part: Expr | Clause) -> dict[str, Any]:
        """The record of a node or of a clause."""
        kind, keys = _KINDS[type(part)]
        if isinstance(part, Num):
            return {"kind": kind, "value": rational_text(part.value)}
        record: dict[str, Any] = {"kind": kind}
        for key in keys:
            value = getattr(part, key)
            if key == "index":
                record[key] = value.name
            elif isinstance(value, tuple):
                record[key] = list(map(self.place, value))
            else:
                record[key] = self.place(value) if isinstance(value, Expr) else value
        return record


def tree_record(statement: Statement) -> dict[str, Any]:
    """All of a statement but its label and its nome, which have keys of their own in a certificate."""
    table = _NodeWriter()
    return {
        "nodes": table.nodes,
        "sides": list(map(table.place, statement.sides)),
        "modulus": None if statement.modulus is None else table.place(build.as_tree(statement.modulus)),
        "clauses": list(map(table.record, statement.clauses)),
        "variables": list(statement.variables),
    }

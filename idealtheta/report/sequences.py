"""Dissections as a paper writes them: Σ a(5n + 4)qⁿ, with a letter for the coefficients of each series."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.expansion import expand_quotient
from idealtheta.errors import IdealThetaError
from idealtheta.language import build
from idealtheta.language.nodes import is_call
from idealtheta.language.signatures import JACOBI
from idealtheta.language.tree import (
    Add,
    Call,
    Derivative,
    Expr,
    Index,
    Nome,
    Num,
    Pow,
    Statement,
    Substitution,
    Sum,
    Sym,
    children,
    free_indices,
    walk,
)
from idealtheta.proof.decide import translated
from idealtheta.report.document import Block, say, show, trees_in, with_trees_changed
from idealtheta.report.laws import by, reasons_for_functions
from idealtheta.report.names import FreshLetters

_F1 = Call("euler", (build.ONE,))
_CUSTOMARY = {build.reciprocal(_F1): "p", build.product(build.Q, build.power(_F1, Num(24))): "tau"}
_OPERATORS = frozenset({"D", "T", "U", "sift", "coeff"})


def _arguments(node: Expr) -> tuple[Expr, Expr, Expr] | None:
    """(F, m, t) for a dissection of one fixed series F."""
    if not is_call(node, "sift", "U"):
        return None
    series, m, t = node.args if node.name == "sift" else (node.args[1], node.args[0], build.ZERO)
    return None if free_indices(series) else (series, m, t)


def _coefficients_of(node: Expr) -> Expr | None:
    """The fixed series whose coefficients a node takes."""
    if is_call(node, "coeff") and not free_indices(node.args[0]):
        return node.args[0]
    found = _arguments(node)
    return found[0] if found else None


def _value(series: Expr, nome: Nome) -> Quotient | Expr:
    """What tells two series apart: their atoms, where they have such."""
    with suppress(IdealThetaError):
        return translated(series, nome)
    return series


def _first_index(value: Quotient | Expr) -> Expr | None:
    """0 for a power series."""
    with suppress(IdealThetaError):
        return build.ZERO if isinstance(value, Quotient) and expand_quotient(value, 0).is_zero() else None
    return None


def _written_in(node: Substitution) -> Expr:
    """A series at q^k with that written into it, if it holds no operator and no q that is unwritten but in the f_j."""
    sign, k = build.monomial(node.value) or (0, 0)
    is_hidden = (
        isinstance(part, Derivative | Substitution) or (isinstance(part, Call) and part.name in _OPERATORS | JACOBI)
        for part in walk(node.body)
    )
    if node.variable != build.Q or sign != 1 or not isinstance(k, int) or k < 1 or any(is_hidden):
        return node

    def image(part: Expr) -> Expr:
        if part == build.TAU:
            return build.product(Num(k), part)
        if isinstance(part, Pow) and part.base == build.Q:
            return build.power(build.Q, build.product(Num(k), part.exponent))
        if is_call(part, "euler"):
            return Call("euler", (build.product(Num(k), part.args[0]),))
        return node.value if part == build.Q else build.with_children(part, [image(child) for child in children(part)])

    return image(node.body)


class Sequences:
    """The series whose coefficients some blocks take, each with a name for those."""

    def __init__(self, blocks: Sequence[Block], nome: Nome) -> None:
        trees = trees_in(blocks)
        nodes = [node for tree in trees for node in walk(tree)]
        series = dict.fromkeys(found for node in nodes if (found := _coefficients_of(node)))
        values = {one: _value(one, nome) for one in series}
        self._spellings: dict[Quotient | Expr, list[Expr]] = {}
        for one, value in values.items():
            self._spellings.setdefault(value, []).append(one)
        self._first = {one: _first_index(value) for one, value in values.items()}
        self._variables = {node.name for node in nodes if isinstance(node, Sym)}
        self._names: dict[Expr, str] = {}
        for known in _CUSTOMARY.keys() & values.keys():
            self._names |= dict.fromkeys(self._spellings[values[known]], _CUSTOMARY[known])
        others = [equal for equal in self._spellings.values() if equal[0] not in self._names]
        letter = FreshLetters(*trees).choose("a", "b", "c", "u", "v") if others else ""
        self.letters = [letter] if len(others) == 1 else [f"{letter}{i + 1}" for i in range(len(others))]
        """For the series whose coefficients have no customary name."""
        self._names |= {one: name for equal, name in zip(others, self.letters, strict=True) for one in equal}

    def _series(self, series: Expr, m: Expr, t: Expr) -> Expr:
        """Σ a(mn + t)·qⁿ."""
        taken = self._variables | {index.name for index in free_indices(m) | free_indices(t)}
        n = Index(next((letter for letter in "nmlrs" if letter not in taken), "nu"))
        step = n if m == build.ONE else build.product(m, n)
        coefficient = Call(self._names[series], (step if t == build.ZERO else build.total([step, t]),))
        is_residue = t == build.ZERO or (isinstance(m, Num) and isinstance(t, Num) and 0 <= t.value < m.value)
        term = build.product(coefficient, build.power(build.Q, n))
        return Sum(term, n, self._first[series] if is_residue else None, None)

    def _image(self, node: Expr) -> Expr:
        if not any(_coefficients_of(part) or isinstance(part, Substitution) for part in walk(node)):
            return node
        if found := _arguments(node):
            return self._series(*found)
        if isinstance(node, Call) and (series := _coefficients_of(node)):
            return Call(self._names[series], (self._image(node.args[1]),))
        image = build.with_children(node, [self._image(child) for child in children(node)])
        return _written_in(image) if isinstance(image, Substitution) else image

    def _changed(self, part: Expr | Statement) -> Expr | Statement:
        if isinstance(part, Statement):
            sides = tuple(map(self._image, part.sides))
            return part if sides == part.sides else replace(part, sides=sides)
        return self._image(part)

    def written_in(self, blocks: Sequence[Block]) -> list[Block]:
        """The blocks with the names in them."""
        return [with_trees_changed(block, self._changed) for block in blocks]

    def definitions(self) -> list[Block]:
        """The generating function of each sequence."""
        if not self._spellings:
            return []
        blocks: list[Block] = [say("For the coefficients, we write")]
        for equal in self._spellings.values():
            sides = (part for one in equal for part in ("=", self._image(one)))
            blocks.append(show(self._series(equal[0], build.ONE, build.ZERO), *sides))
        if twice := [one for equal in self._spellings.values() if len(equal) > 1 for one in equal]:
            reasons = reasons_for_functions(Add(tuple(twice)))
            blocks.append(say("where two expressions for one series agree by ", *by(reasons), "."))
        return blocks

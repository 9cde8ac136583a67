"""The way in: text, trees, numbers and SymPy objects to expressions and statements."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from idealtheta.bounds import current_limits
from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.conventions import settle
from idealtheta.language.documents.layout import without_comments
from idealtheta.language.documents.lines import split_lines
from idealtheta.language.nome import nome_of
from idealtheta.language.source import Source
from idealtheta.language.syntax.grammar import Given, Value
from idealtheta.language.syntax.polynomials import polynomial_sides
from idealtheta.language.syntax.statements import check_depth, parse_expression, statement, within_stack
from idealtheta.language.tree import Expr, Statement, walk

_INPUT = "<input>"


def _sides(source: object) -> list[Expr]:
    """The trees of anything but text, before their conventions are settled."""
    if isinstance(source, Expr):
        sides = [source]
    elif isinstance(source, int | Fraction) and not isinstance(source, bool):
        sides = [build.number(source)]
    elif any(str(kind.__module__).startswith("sympy.") for kind in type(source).__mro__):
        from idealtheta.language.dialects.symbolic import from_sympy

        with within_stack():
            sides = from_sympy(source)
    else:
        raise InvalidInputError(f"a formula is text, a rational number or a SymPy object, not {type(source).__name__}")
    check_depth(*sides)
    return sides


def read_expression(source: object, names: Mapping[str, object] | None = None) -> Expr:
    """The tree of text, a tree, a rational number or a SymPy expression. In text, `names` stand for their values."""
    if not isinstance(source, str):
        tree, *others = _sides(source)
        if others:
            raise InvalidInputError("expected an expression, but found an equation")
        return tree if tree is source else settle([tree])[0]  # a tree is taken as it is
    if not names and len(source) <= current_limits().line_length:
        sides = polynomial_sides(source, 0)
        if sides and len(sides) == 1:
            return sides[0]
    trees = {name: read_expression(value) for name, value in (names or {}).items()}
    values = Given({name: Value(tree, sum(1 for _ in walk(tree))) for name, tree in trees.items()})
    return parse_expression(Source(_INPUT, 1, without_comments(source)), values)


def read_statement(source: object, *, nome: str | None = None) -> Statement:
    """One statement: text, perhaps with a label and `let` lines; a SymPy `Eq`; or an expression that is to be zero."""
    if isinstance(source, Statement):
        check_depth(*source.sides)
        return source if nome is None else replace(source, nome=nome_of(nome=nome))
    if isinstance(source, Expr):
        return Statement((*_sides(source), build.ZERO), nome_of(source, nome=nome))
    if not isinstance(source, str):
        return statement(_sides(source), nome)
    lines = list(islice(split_lines(source, _INPUT), 2))
    if not lines:
        raise InvalidInputError("there is no formula to read")
    read = lines[0].read(nome)
    if len(lines) > 1:
        raise lines[1].source.error(lines[1].source.start, "expected one statement, but a second starts here")
    return read

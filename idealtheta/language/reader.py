"""The way in: text, trees, numbers and SymPy objects to expressions and statements."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from idealtheta.bounds import current_limits
from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.conventions.settling import settle
from idealtheta.language.documents.layout import without_comments
from idealtheta.language.documents.lines import Line, split_lines
from idealtheta.language.formulas import Formula
from idealtheta.language.nome import nome_of
from idealtheta.language.source import Source
from idealtheta.language.syntax.grammar import GivenNames, NamedValue
from idealtheta.language.syntax.polynomials import RESERVED, polynomial_sides
from idealtheta.language.syntax.statements import check_depth, parse_expression, statement, within_stack
from idealtheta.language.tree import Expr, Statement, walk

_INPUT = "<input>"
_EXACT_NUMBERS = ("fmpz", "fmpq", "Ratio", "Cyclotomic")  # which print in the language


def _sides(source: object) -> list[Expr]:
    """The trees of anything but text, before their conventions are settled."""
    if isinstance(source, Expr):
        sides = [source]
    elif isinstance(source, int | Fraction) and not isinstance(source, bool):
        sides = [build.number(source if isinstance(source, Fraction) else int(source))]
    elif any(str(kind.__module__).startswith("sympy.") for kind in type(source).__mro__):
        from idealtheta.language.dialects.symbolic import from_sympy

        with within_stack():
            sides = from_sympy(source)
    else:
        kind = type(source).__name__
        raise InvalidInputError(
            f"a formula is text, a rational number, a SymPy object or a result that is one, not {kind}"
        )
    check_depth(*sides)
    return sides


def _polynomial_text(source: object) -> str | None:
    """A polynomial of `idealtheta.groebner`, whose variables must be functions of the language, such as eta2."""
    if not str(type(source).__module__).startswith("idealtheta.groebner"):
        return None
    from idealtheta.groebner import Polynomial

    if not isinstance(source, Polynomial):
        return None
    if others := [name for name in source.ring.names if not RESERVED.fullmatch(name)]:
        raise InvalidInputError(
            f"{others[0]} is a variable of a ring, and no function; use read_expression(str(p), names)"
        )
    return str(source)


def _plain(source: object, as_statement: bool) -> object:
    """The text or the tree that a result stands for, and anything else as it is."""
    if isinstance(source, str | Expr | Statement):
        return source
    if isinstance(source, Formula):
        return source._statement_() if as_statement else source._expression_()
    if type(source).__name__ in _EXACT_NUMBERS:
        return str(source)
    return _polynomial_text(source) or source


def read_expression(source: object, names: Mapping[str, object] | None = None) -> Expr:
    """The tree of text, a tree, a rational number or a SymPy expression. In text, `names` stand for their values.

    >>> read_expression("A^2", {"A": "f1"})
    Pow(base=Call(name='euler', args=(Num(value=1),), order=0), exponent=Num(value=2))
    """
    source = _plain(source, as_statement=False)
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
    values = GivenNames({name: NamedValue(tree, sum(1 for _ in walk(tree))) for name, tree in trees.items()})
    return parse_expression(Source(_INPUT, 1, without_comments(source)), values)


def read_statement(source: object, *, nome: str | None = None) -> Statement:
    """One statement: text, perhaps with a label and `let` lines; a SymPy `Eq`; or an expression that is to be zero.

    >>> print(read_statement("let A = f1^5\\nA ≡ f5 mod 5"))
    f1^5 = f5 (mod 5)
    """
    if isinstance(source, Line):
        return source.read(nome)
    source = _plain(source, as_statement=True)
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


def portable(source: object, nome: str | None) -> object:
    """A statement in a form that another process can read. Text is left for that one, within its time limit."""
    return source if isinstance(source, str | Line) else read_statement(source, nome=nome)

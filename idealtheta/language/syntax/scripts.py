"""The subscript, the primes and the exponent of a name."""

from typing import NamedTuple

from idealtheta.language import build
from idealtheta.language.names import FUNCTIONS, SYMBOLS, whole
from idealtheta.language.signatures import SIGNATURES
from idealtheta.language.syntax.brackets import subscript
from idealtheta.language.syntax.grammar import Grammar
from idealtheta.language.tokens import OPENING
from idealtheta.language.tree import Expr, Num

_INDEXED_IN_SQUARE = ("theta", "f", "u", "E", "sigma")  # as Maple writes a subscript


class Scripted(NamedTuple):
    """A name with its scripts. A subscript of digits is part of the name, and any other is the `subscript`."""

    name: str
    subscript: Expr | None = None
    order: int = 0
    exponent: Expr | None = None


def _with_subscript(parser: Grammar, head: Scripted) -> Scripted:
    if parser.peek().isdigit():
        return head._replace(name=head.name + parser.pop())
    if parser.peek(1).isdigit() and parser.peek(2) == OPENING.get(parser.peek()):
        parser.at += 3
        return head._replace(name=head.name + parser.peek(-2))
    if (parser.take("wp") or parser.take("{", "wp", "}")) and head.name in ("zeta", "sigma"):
        return head._replace(name="w" + head.name)
    index = subscript(parser)
    if isinstance(index, Num) and not (index.value < 0 and head.name in ("chi", "sigma")):
        return head._replace(name=head.name + build.decimal(whole(index, "a subscript")))
    return head._replace(subscript=index)


def scripts(parser: Grammar, name: str) -> Scripted:
    """The subscript, the primes and the exponent, which come in any order."""
    head = Scripted(name)
    while True:
        text, name = parser.peek(), head.name
        in_square = text == "[" and name in _INDEXED_IN_SQUARE and name not in parser.scope and parser.peek(1).isdigit()
        if (text == "_" or (in_square and not head.exponent)) and not name[-1].isdigit() and head.subscript is None:
            parser.at += text == "_"
            head = _with_subscript(parser, head)
        elif text == "'":
            parser.at += 1
            head = head._replace(order=head.order + 1)
        elif text != "^" or head.exponent is not None:
            return head
        elif not parser.is_letter(name) and name not in SYMBOLS and (order := _raised_order(parser)):
            head = head._replace(order=head.order + order)
        else:
            written = parser.texts[parser.at + 1 : parser.at + 5]
            if name in SIGNATURES and SIGNATURES[name].primes and written == ["(", parser.peek(2), ")", "("]:
                raise parser.error("f^(k)(z) may be a derivative or a power; write primes, or f(z)^k")
            parser.at += 1
            head = head._replace(exponent=parser.exponent(plain=name not in FUNCTIONS or parser.is_letter(name)))


def _raised_order(parser: Grammar) -> int:
    """The k of `^{(k)}`."""
    if parser.peek(3).isdigit() and int(parser.peek(3)[:9]) and parser.take("^", "{", "(", parser.peek(3), ")", "}"):
        return build.integer(parser.peek(-3))
    return 0

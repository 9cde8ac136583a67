"""The grammar of expressions, by recursive descent."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, Protocol

from idealtheta.bounds import current_limits, require
from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.names import INFINITY, pochhammer
from idealtheta.language.source import ReadError, Source
from idealtheta.language.syntax.named import named
from idealtheta.language.tokens import OPENING, Cursor, tokenize
from idealtheta.language.tree import Call, Expr, Num, Sym

_MATHEMATICA = re.compile(r"\b(?:EllipticTheta|QPochhammer|Dedekind|Modular|Klein|Sqrt|Exp|Sum|Product)\w{0,12}\[")


class Value(NamedTuple):
    """What a defined name stands for, and the number of characters that it would take to write out."""

    tree: Expr
    size: int


class Names(Protocol):
    """The defined names. Looking one up raises the error that its definition has."""

    def __contains__(self, name: object, /) -> bool: ...

    def __getitem__(self, name: str, /) -> Value: ...


class Bracket(NamedTuple):
    """What stands in a pair of brackets: the items, the signs between them, and the index of the token after."""

    items: Sequence[Expr]
    separators: str
    end: int


class Parser(Cursor):
    """Reads the tokens of one formula."""

    def __init__(self, source: Source, names: Names) -> None:
        require("line_length", len(source.text) - source.start, "the length of the formula")
        self.nesting = current_limits().nesting
        super().__init__(source, tokenize(source, names))
        self.names = names
        self.indices: dict[str, Expr] = {}  # of the sums and products that are open
        self.brackets: dict[int, Bracket] = {}  # read as arguments, and found to be factors
        self.mathematica = bool(_MATHEMATICA.search(source.text, source.start))
        self.exponential_base: Sym | None = None
        self.depth = self.expanded = 0

    def grow(self, size: int) -> None:
        """Count text that a name or a finite sum stands for."""
        self.expanded += size
        require("expanded_size", self.expanded, "the length of the formula with its names and sums written out")

    def descend(self) -> None:
        """Enter a bracket, an exponent or the like."""
        self.depth += 1
        if self.depth > self.nesting:
            require("nesting", self.depth, "the depth of nesting")

    def located(self, error: InvalidInputError, at: int | None = None) -> InvalidInputError:
        """The error with a position: if it has none, that of a token, by default the last one read."""
        return (
            error if isinstance(error, ReadError) else self.error(str(error), max(self.at - 1, 0) if at is None else at)
        )

    def expression(self) -> Expr:
        """A sum of terms."""
        terms = [self.term()]
        while self.texts[self.at] in ("+", "-"):
            terms.append(self.term())
        if self.take("\\over"):
            self.descend()
            below = self.expression()
            self.depth -= 1
            return build.product(build.total(terms), build.reciprocal(below))
        return build.total(terms)

    def _sign(self) -> list[Expr]:
        minus = False
        while (text := self.texts[self.at]) in ("+", "-"):
            minus ^= text == "-"
            self.at += 1
        return [build.MINUS_ONE] if minus else []

    def term(self) -> Expr:
        """A signed product, with or without `*`."""
        factors = [*self._sign(), self.factor()]
        slash = 0
        while True:
            text = self.texts[self.at]
            if text in ("*", "/"):
                slash = self.at if text == "/" else 0
                self.at += 1
                factors += self._sign()
                factor = self.factor()
                factors.append(build.reciprocal(factor) if slash else factor)
            elif self._starts_factor(text):
                self._check_juxtaposition(slash)
                slash = 0
                factors.append(self.factor())
            else:
                return factors[0] if len(factors) == 1 else build.product(*factors)

    def _starts_factor(self, text: str) -> bool:
        if text in OPENING:
            return self.peek(1) not in ("mod", "where")
        return text in ("\\frac", "\\sqrt") or (text[:1].isalnum() and text not in ("mod", "where"))

    def _check_juxtaposition(self, slash: int) -> None:
        """Refuse a product without `*` that may as well be something else. Mathematica's own rules leave no doubt."""
        text, previous = self.peek(), self.texts[self.at - 1]
        if re.fullmatch(r"[eE]\d*", text) and previous[0].isdigit() and not self.spaced():
            signed = len(text) == 1 and self.peek(1) in ("+", "-") and self.peek(2).isdigit()
            if signed or (len(text) > 1 and text not in ("E2", "E4", "E6")):
                raise self.error("this may be a power of ten or a variable; write 2*10^5 or 2*e5")
        if self.mathematica:
            return
        if text[0].isdigit():
            raise self.error("this number may be a factor, or an exponent that lost its place; write * or ^ before it")
        fraction = slash == self.at - 2 and previous.isdigit() and self.texts[slash - 1].isdigit()
        if slash and not (fraction and self.spaced() and self.texts[slash - 2] not in ("^", "_")):
            raise self.error("a/b c has two readings, (a/b)*c and a/(b*c); write * or brackets to settle it")

    def factor(self, in_exponent: bool = False) -> Expr:
        """A number, a name, a call or a bracket, with its exponent."""
        text = self.texts[self.at]
        if text[:1].isalpha():
            base = named(self, in_exponent)
        elif text in OPENING:
            start = self.at
            base = self._bracketed(self.bracket(), start)
        elif text == "\\frac":
            self.at += 1
            base = build.product(self._argument(), build.reciprocal(self._argument()))
        elif text == "\\sqrt":
            self.at += 1
            root = self.bracket().items[0] if self.peek() == "[" else None
            base = build.power(self._argument(), build.reciprocal(root)) if root else Call("sqrt", (self._argument(),))
        else:
            base = self._number()
        return self.raised(base, self.exponent()) if self.take("^") else base

    def raised(self, base: Expr, exponent: Expr) -> Expr:
        """A power; that of the letter e is the exponential function, unless the exponent is a plain number."""
        if isinstance(base, Sym) and base.name in ("e", "E") and not isinstance(exponent, Num):
            self.exponential_base = base
            return Call("exp", (exponent,))
        return build.power(base, exponent)

    def exponent(self) -> Expr:
        """What follows `^`."""
        if self.peek() == "1" and self.peek(1) == "/" and self.peek(2).isdigit():
            raise self.error("x^1/n has two readings, x^(1/n) and x/n; write one of these")
        self.descend()
        exponent = build.product(*self._sign(), self.factor(in_exponent=True))
        self.depth -= 1
        return exponent

    def _number(self) -> Num:
        whole, _, decimals = self.peek().partition(".")
        if not (whole + decimals).isdigit():
            raise self.unexpected("a number, a name or a bracket")
        self.at += 1
        digits = build.integer(whole + decimals)
        return build.number(Fraction(digits, 10 ** len(decimals))) if decimals else Num(digits)

    def _argument(self) -> Expr:
        """The argument of a LaTeX command: a group, or one number or name."""
        text = self.peek()
        if text in OPENING:
            first = self.at
            return self._bracketed(self.bracket(), first, scripts=False)
        return named(self, True) if text[:1].isalpha() else self._number()

    def bracket(self) -> Bracket:
        """A pair of brackets and the list inside."""
        bracket = self.brackets.pop(self.at, None)
        if bracket is None:
            closing = OPENING[self.peek()]
            self.at += 1
            self.descend()
            items, separators = [self.expression()], ""
            while self.peek() in (",", ";", "|"):
                separators += self.peek()
                self.at += 1
                items.append(self.expression())
            self.expect(closing)
            self.depth -= 1
            bracket = Bracket(items, separators, self.at)
        self.at = bracket.end
        return bracket

    def _infinite(self) -> bool:
        return (
            self.take("_", "oo") or self.take("_", "{", "oo", "}") or self.take("_", "(", "oo", ")") or self.take("oo")
        )

    def _bracketed(self, bracket: Bracket, start: int, scripts: bool = True) -> Expr:
        """A bracket as a factor: a group, or the q-Pochhammer symbol (a, b, ...; q)_∞."""
        items, separators, _ = bracket
        rounded = scripts and self.texts[start] == "("
        if not separators:
            return pochhammer(items[0], build.Q) if rounded and self._infinite() else items[0]
        if not (rounded and re.fullmatch(",*;", separators)) or INFINITY in items:
            raise self.error("a list in brackets must be a q-Pochhammer symbol, (a, b; q)_oo", start)
        infinite = self._infinite()
        exponent = self.exponent() if not infinite and self.take("^") else build.ONE
        if not (infinite or self._infinite()) and self.peek() == "_":
            raise self.error("only the infinite product (a; q)_oo is known")
        return build.power(build.product(*(pochhammer(a, items[-1]) for a in items[:-1])), exponent)

"""The state of the reading of one formula, and the rules of the grammar that its parts call one another by."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple, Protocol

from idealtheta.bounds import current_limits, make_room, require
from idealtheta.errors import IdealThetaError, InvalidInputError
from idealtheta.language.names import STOP_WORDS
from idealtheta.language.source import ReadError, Source
from idealtheta.language.syntax.scanner import tokenize
from idealtheta.language.tokens import COMMANDS, OPENING, Cursor
from idealtheta.language.tree import Expr, Index, Sym
from idealtheta.lazy import pattern

DEEP = 40
"""From this depth on, Python's stack may be too small as it is."""
_MATHEMATICA = pattern(
    r"\b(?:EllipticTheta|QPochhammer|Dedekind|Modular|Klein|Jacobi|Weierstrass|Sqrt|Exp|Sum|Product|QHypergeometricPFQ)\w{0,12}\["
)
_PARI = pattern(r"\b(?:(?:suminf|prodinf|sumdiv)\(|(?:sum|prod)\(\s*[a-z]\s*=)")
_ROUND_CALL = pattern(r"\b(?:[abcfGHR]\(-?[qx][\^,)]|(?:phi|psi|chi|eta|theta\d|qpoch|sift|sqrt|exp|E[246])\()")


class SubscriptError(InvalidInputError):
    """A subscript picks a name by an index, as in θ_j or X_k. Only a sum over a list of numbers can hold that."""

    def __init__(self, indices: frozenset[Index]) -> None:
        super().__init__(
            "a subscript that picks a name must be an integer, or the index of a sum with numbers for ends"
        )
        self.indices = indices


class NamedValue(NamedTuple):
    """What a defined name stands for, and the number of characters that it would take to write out."""

    tree: Expr
    size: int
    parameters: tuple[Sym, ...] = ()
    """Those of a defined function or sequence."""
    doubts: tuple[str, ...] = ()


class Names(Protocol):
    """The defined names. Looking one up raises the error that its definition has."""

    def __contains__(self, name: object, /) -> bool: ...

    def __getitem__(self, name: str, /) -> NamedValue: ...

    def is_declared(self, name: str, /) -> bool:
        """Whether a defined name is a variable, by a line `var x`."""


class GivenNames(dict[str, NamedValue | IdealThetaError]):
    """Names with given values. One that has an error for its value raises that where it is used."""

    def __getitem__(self, name: str) -> NamedValue:
        value = super().__getitem__(name)
        if isinstance(value, NamedValue):
            return value
        raise ReadError(str(value), value.caret) if isinstance(value, ReadError) else type(value)(str(value))

    def is_declared(self, name: str) -> bool:
        """None is a variable."""
        return False


class Bracketed(NamedTuple):
    """What stands in a pair of brackets: the items, the signs between them, and the index of the token after."""

    items: Sequence[Expr]
    separators: str
    end: int


class Grammar(Cursor, ABC):
    """The tokens of one formula, and what its names mean where the cursor stands."""

    def __init__(self, source: Source, names: Names) -> None:
        require("line_length", len(source.text) - source.start, "the length of the formula")
        self.nesting = current_limits().nesting
        super().__init__(source, tokenize(source, names))
        self.names = names
        self.has_differential = "d" in self.texts or "partial" in self.texts
        self.has_dots = "..." in self.texts
        self.scope: Mapping[str, Expr] = {}
        """The indices that are open, the letters of the clauses and the parameters of a definition."""
        self.brackets: dict[int, Bracketed] = {}
        """Those that have been read ahead, by their places."""
        self.multipliers: dict[str, int] = {}
        """Undefined letters that were taken for factors before a bracket, each with the place of one such use."""
        self.values: set[str] = set()
        """Undefined letters that stand somewhere with no bracket after them."""
        self.doubts: list[str] = []
        has_square_call = bool(_MATHEMATICA.search(source.text, source.start))
        self.mathematica = has_square_call and not _ROUND_CALL.search(source.text, source.start)
        self.exponential_base: Expr | None = None
        self.sign: Index | None = None
        """The integer 1 or −1 that every ± of the formula stands for."""
        self.in_plain_power = False
        """Whether the cursor is in the exponent of a letter or a number."""
        self.depth = self.expanded = 0

    def is_pari(self) -> bool:
        """Whether the formula has a sum that only PARI/GP writes so."""
        return bool(_PARI.search(self.source.text, self.source.start))

    def grow(self, size: int) -> None:
        """Count text that a name or a finite sum stands for."""
        self.expanded += size
        require("expanded_size", self.expanded, "the length of the formula with its names and sums written out")

    def descend(self) -> None:
        """Enter a bracket, an exponent or the like."""
        self.depth += 1
        if self.depth == DEEP:
            make_room(self.nesting)
        if self.depth > self.nesting:
            require("nesting", self.depth, "the depth of nesting")

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Read one level further down."""
        self.descend()
        yield
        self.depth -= 1

    @contextmanager
    def within(self, letters: Mapping[str, Expr]) -> Iterator[None]:
        """Read with these meanings for some letters."""
        outer, self.scope = self.scope, {**self.scope, **letters}
        try:
            yield
        finally:
            self.scope = outer

    def is_given(self, name: str) -> bool:
        """Whether the text itself gives a name its meaning, which hides any that the language has for it."""
        return name in self.scope or name in self.names

    def is_letter(self, name: str) -> bool:
        """Whether a name is an index, a parameter or a declared variable."""
        return name in self.scope or (name in self.names and self.names.is_declared(name))

    def unused_index(self, letter: str) -> Index:
        """An index with this letter, and digits if the formula has that."""
        taken = set(self.texts)
        names = (letter + str(k or "") for k in count())
        return Index(next(name for name in names if name not in taken and not self.is_given(name)))

    def starts_factor(self) -> bool:
        """Whether the next token begins a factor."""
        text = self.texts[self.at]
        if text in OPENING:
            return self.peek(1) not in STOP_WORDS
        return text in COMMANDS or (text[:1].isalnum() and text not in STOP_WORDS)

    def next_bracket(self) -> Bracketed:
        """The bracket that comes next, read ahead of its turn; it is kept, so that reading it again costs nothing."""
        start, bracket = self.at, self.bracket()
        self.brackets[start], self.at = bracket, start
        return bracket

    def lone_item(self, cause: str) -> Expr:
        """The content of the bracket that comes next. A list there is an error with this cause."""
        start, bracket = self.at, self.bracket()
        if bracket.separators:
            raise self.error(cause, start)
        return bracket.items[0]

    def located(self, error: InvalidInputError, at: int | None = None) -> InvalidInputError:
        """The error with a position: if it has none, that of a token, by default the last one read."""
        if isinstance(error, ReadError):
            return error
        return self.error(str(error), max(self.at - 1, 0) if at is None else at)

    @abstractmethod
    def expression(self) -> Expr:
        """A sum of terms."""

    @abstractmethod
    def factors(self) -> list[Expr]:
        """The factors of a signed product, as they are written."""

    @abstractmethod
    def factor(self, in_exponent: bool = False) -> Expr:
        """A number, a name, a call or a bracket, with its exponent."""

    @abstractmethod
    def single(self) -> Expr:
        """One number or one name, without any scripts."""

    @abstractmethod
    def exponent(self, plain: bool = False) -> Expr:
        """What follows `^`; `plain` says that the base is a letter or a number."""

    @abstractmethod
    def raised(self, base: Expr, exponent: Expr) -> Expr:
        """A power."""

    @abstractmethod
    def bracket(self) -> Bracketed:
        """A pair of brackets and the list inside."""

"""The statements of a file, each with the definitions above it, ready to be read in any process."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from threading import Lock
from typing import ClassVar, NamedTuple

from idealtheta.bounds import Limits, current_limits
from idealtheta.errors import IdealThetaError
from idealtheta.language.build import ZERO
from idealtheta.language.documents.layout import ACCENT, formulas
from idealtheta.language.names import can_be_variable
from idealtheta.language.nome import nome_of
from idealtheta.language.source import ReadError, Source
from idealtheta.language.syntax.grammar import NamedValue
from idealtheta.language.syntax.polynomials import RESERVED, polynomial_sides
from idealtheta.language.syntax.statements import parse_statement, parse_value
from idealtheta.language.tree import Statement, Sym
from idealtheta.lazy import pattern

_LET = pattern(r"\s*+let\s++([A-Za-z][A-Za-z0-9]*+)")
_BLAME = " (needed for the definition of "


class Definition(NamedTuple):
    """`let name(parameters) = source`, or `var name`."""

    name: str
    source: Source
    parameters: tuple[str, ...] = ()
    declared: bool = False

    def value(self, names: "Scope") -> NamedValue:
        """What the name stands for, given the definitions above it."""
        name, source, parameters, declared = self
        if name in ("q", "tau", "pi", "I") and not (name == "tau" and parameters):
            raise source.error(source.start, f"{name} has a fixed meaning; --nome theta|eta chooses q")
        for letter in [name] if declared else parameters:
            if not (can_be_variable(letter) or letter in ("q", "tau")) or parameters.count(letter) > 1:
                raise source.error(source.start, f"{letter} cannot be a variable here; take another letter")
        return NamedValue(Sym(name), 1) if declared else parse_value(source, names, parameters)


@dataclass(frozen=True)
class Definitions:
    """All the definitions of a file, in order. The hash is kept, since every line looks them up."""

    entries: tuple[Definition, ...]
    digest: int

    def __hash__(self) -> int:
        return self.digest


class _Table:
    """The values of a file's definitions, parsed in order as far as they are needed."""

    def __init__(self, definitions: Definitions) -> None:
        self.entries = definitions.entries
        self.values: list[NamedValue | IdealThetaError] = []
        self._lock = Lock()  # threads share the table
        self.places: dict[str, list[int]] = {}
        for place, entry in enumerate(self.entries):
            self.places.setdefault(entry.name, []).append(place)
        self.shadows = any(map(RESERVED.fullmatch, self.places))

    def scope(self, count: int) -> "Scope":
        """The names that the first `count` definitions give."""
        with self._lock:
            for place in range(len(self.values), count):
                try:
                    self.values.append(self.entries[place].value(Scope(self, place)))
                except IdealThetaError as error:
                    self.values.append(error.with_traceback(None))
        return Scope(self, count)


class Scope:
    """The names that the first `known` definitions of a table give."""

    def __init__(self, table: _Table, known: int) -> None:
        self.table = table
        self.known = known

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self.table.places.get(name, [self.known])[0] < self.known

    def __bool__(self) -> bool:
        return self.known > 0

    def _place(self, name: str) -> int:
        places = self.table.places[name]
        return places[bisect_left(places, self.known) - 1]

    def is_declared(self, name: str) -> bool:
        """Whether a defined name is a variable, by a line `var x`."""
        return self.table.entries[self._place(name)].declared

    def __getitem__(self, name: str) -> NamedValue:
        value = self.table.values[self._place(name)]
        if isinstance(value, NamedValue):
            return value
        message = str(value).partition(_BLAME)[0] + f"{_BLAME}{name})"
        raise ReadError(message, value.caret) if isinstance(value, ReadError) else type(value)(message)


@lru_cache(maxsize=8)
def _table(definitions: Definitions, limits: Limits) -> _Table:
    """One table for a file in each process. Whether a definition can be read depends on the limits."""
    return _Table(definitions)


@dataclass(frozen=True, slots=True)
class Line:
    """One statement of a file, not yet parsed.

    >>> (line,) = split_lines("let A = f1^2\\nsquare: A = f1*f1")
    >>> line.label, line.number, line.text, str(line.read())
    ('square', 2, 'A = f1*f1', 'f1^2 = f1*f1')
    """

    label: str
    source: Source
    definitions: Definitions = field(repr=False)
    known: int = field(repr=False)

    is_from_document: ClassVar[bool] = False
    """Whether it is a claim of a paper, of notes or of an entry of the OEIS, which the prose around it bears on."""

    def __reduce__(self) -> tuple[object, ...]:
        """Lines are sent to workers by the thousand, and the dataclass's own way is slow."""
        return type(self), tuple([getattr(self, name) for name in self.__match_args__])

    @property
    def file(self) -> str:
        """The name of the file in which the statement stands."""
        return self.source.name

    @property
    def number(self) -> int:
        """The number of the line on which the statement starts."""
        return self.source.line

    @property
    def text(self) -> str:
        """The statement as it was typed, without its label."""
        return self.source.text[self.source.start :].strip()

    def read(self, nome: str | None = None) -> Statement:
        """Parse the statement. Raises `InvalidInputError` or `LimitError`."""
        limits, source = current_limits(), self.source
        table = _table(self.definitions, limits)
        is_short = len(source.text) <= limits.line_length
        if is_short and not table.shadows and (sides := polynomial_sides(source.text, source.start)):
            return Statement((*sides, ZERO)[:2], nome_of(nome=nome) if nome else "eta", None, self.label)
        return parse_statement(source, table.scope(self.known), self.label, nome)


def _standard_name(name: str) -> str:
    """A defined name as the parser looks it up: `X_{1}` and `X₁` are `X1`, and `ω` is `omega`."""
    if not name.isascii() or name.startswith("\\"):
        from idealtheta.language.dialects.typeset import scan

        with suppress(ReadError):
            name = "".join(token.text for token in scan(Source("", 1, name)))
    return re.sub(r"^([A-Za-z]+)_\{?(\d+)\}?$", r"\1\2", name)


def _standard_names(text: str) -> list[str]:
    """The names in `A(q)`, in `a[n_]` or in `x, y`."""
    return [_standard_name(word.removesuffix("_")) for word in re.findall(rf"(?:{ACCENT} )?[^\s,()\[\]]+", text)]


def split_lines(text: str, source_name: str = "<input>") -> Iterator[Line]:
    """The statements of a text. No formula is parsed, and no error raised, before a line's `read`.

    >>> [line.label for line in split_lines("a: f1 = f(-q)\\n\\nphi(q) = f(q, q)")]
    ['a', '3']
    """
    entries: list[Definition] = []
    statements: list[tuple[str, Source, int]] = []
    unlabelled: Counter[int] = Counter()
    for label, defined, source, declared in formulas(text, source_name):
        if defined:
            name, *parameters = _standard_names(defined)
            entries.append(Definition(name, source, tuple(parameters)))
            continue
        if declared:
            entries += (Definition(name, source, declared=True) for name in _standard_names(declared))
            continue
        if broken := _LET.match(source.text, source.start):  # an error itself, and so is each use of the name
            entries.append(Definition(broken[1], source))
        if not label:
            unlabelled[source.line] += 1
            label = str(source.line) + (f".{unlabelled[source.line]}" if unlabelled[source.line] > 1 else "")
        statements.append((label, source, len(entries)))
    definitions = Definitions(tuple(entries), hash(tuple(entries)))
    return (Line(label, source, definitions, known) for label, source, known in statements)

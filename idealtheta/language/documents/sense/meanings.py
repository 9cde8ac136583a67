"""What a name means in a document."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from idealtheta.bounds import Limits, current_limits, make_room
from idealtheta.errors import IdealThetaError
from idealtheta.language import build
from idealtheta.language.binding import fresh_index
from idealtheta.language.documents.sense.notation import VALUE, Key, Use
from idealtheta.language.nodes import numeric_exponent
from idealtheta.language.nome import nome_of
from idealtheta.language.source import Source
from idealtheta.language.syntax.grammar import DEEP, NamedValue
from idealtheta.language.tree import Between, Call, Expr, Num, Statement, Sum, walk


class Text(NamedTuple):
    """A formula, with the meaning that each of its names has where it stands."""

    source: Source
    bindings: tuple["Binding", ...] = ()
    letters: tuple[tuple[str, Expr], ...] = ()
    """Letters that stand for something else here, as x does for q."""

    @classmethod
    def plain(cls, text: str) -> "Text":
        """A formula of the language itself."""
        return cls(Source("", 1, text))

    def rebound(self, change: Callable[["Binding"], "Binding"]) -> "Text":
        """The formula with other meanings."""
        return self._replace(bindings=tuple(map(change, self.bindings)))


class Binding(NamedTuple):
    """A name in a formula, and its meaning; None leaves it to the language."""

    use: Use
    meaning: "Meaning | None"
    rivals: tuple["Meaning | None", ...] = ()
    """Other meanings that it may have."""
    doubt: str = ""


class Terms(NamedTuple):
    """The first coefficients of a series."""

    first: int
    values: tuple[int, ...]

    def statement(self, series: Expr, nome: str | None) -> Statement:
        """The statement that a series starts with them."""
        terms = [build.product(Num(c), build.q_power(n)) for n, c in enumerate(self.values, self.first) if c]
        index = fresh_index(series, preferred="n")
        term = build.product(Call("coeff", (series, index)), build.power(build.Q, index))
        start = Sum(term, index, Num(min(0, self.first)), Num(max(0, self.first + len(self.values) - 1)))
        return Statement((start, build.total(terms)), nome_of(series, nome=nome))


def first_terms(statement: Statement, last: int) -> Statement:
    """The statement that a series and a polynomial agree up to a power of q."""
    series, polynomial = statement.sides
    first = int(min(0, *(numeric_exponent(node) or 0 for node in walk(polynomial))))
    index = fresh_index(series, preferred="n")
    sides = tuple(Call("coeff", (side, index)) for side in statement.sides)
    clause = Between(index, Num(first), Num(max(first, last)))
    return replace(statement, sides=sides, clauses=(*statement.clauses, clause))


@dataclass(eq=False)
class Meaning:
    """What a document says of a name. One that is only described in words may get its formula later."""

    name: str
    place: str
    """Where it was said, as `file:line`."""
    shape: str = VALUE
    bodies: tuple[Text, ...] = ()
    """Its expressions, of which the first that can be read is taken."""
    parameters: tuple[str, ...] = ()
    subscripts: tuple[str, ...] = ()
    """For a family such as f_k, the letters or the numbers in its subscript."""
    form: Literal["plain", "at -q", "alternating", "notation", "akin"] = "plain"
    """How the body gives it. A notation such as (a; q)_n has no name; one that is akin is usual if the one `before` is."""
    index: Text | None = None
    """For a sequence, the exponent of q at which its term stands."""
    equations: tuple[Text, ...] = ()
    """The definition as a statement about what the name meant before. If that is proved, the meaning stays as it was."""
    terms: Terms | None = None
    """If it has these, the body is the first that starts with them; failing that, the first if it `is_named`."""
    before: "Meaning | None" = None
    nome: str | None = None
    doubts: tuple[str, ...] = ()
    description: frozenset[str] | None = None
    is_usual: bool = False
    """Whether the document only says that the name has the meaning that the language gives it."""
    is_named: bool = False
    """Whether its words are those of a known function."""
    is_restated: bool = False
    """Whether its equation may be a claim about the meaning `before`, and no definition."""
    labels: frozenset[str] = frozenset()
    depth: int = 0
    """The number of definitions within each other that it rests on."""
    is_function: bool = True
    """False for a name of a number or of a plain expression in letters."""
    key: Key | None = None
    """Where the scope keeps it."""
    serial: int = 0
    """Of two meanings that fit a name, the later one has the greater."""
    known: dict[tuple[Limits, tuple[int, ...]], "Sense | IdealThetaError"] = field(default_factory=dict, repr=False)
    """What has been worked out, for each set of limits and of subscripts."""

    @property
    def is_unread(self) -> bool:
        """Whether it has words, and no formula."""
        return not (self.bodies or self.is_usual or self.equations or self.before or self.depth)

    def bound_depth(self) -> None:
        """Past the limit, it lets go of what it rests on, so that it can still be sent to another process."""
        bindings = [one for text in (*self.bodies, *self.equations) for one in text.bindings]
        below = [self.before, *(other for one in bindings for other in (one.meaning, *one.rivals))]
        self.depth = max((other.depth + 1 for other in below if other), default=0)
        if self.depth > DEEP:
            make_room(current_limits().nesting)
        if self.depth > current_limits().nesting:
            self.bodies, self.equations, self.before = (), (), None

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "known": {}}


class Sense(NamedTuple):
    """A meaning, worked out. A name with no `value` has the one that the language gives it."""

    value: NamedValue | None
    doubts: tuple[str, ...] = ()

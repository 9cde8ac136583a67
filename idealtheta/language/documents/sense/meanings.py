"""What a name means in a document, and the reading of a formula with such meanings."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from idealtheta.bounds import Limits, current_limits, make_room, require
from idealtheta.errors import IdealThetaError, InvalidInputError, UnsupportedError
from idealtheta.language import build
from idealtheta.language.binding import fresh_index
from idealtheta.language.conventions import settle
from idealtheta.language.documents.sense.notation import FUNCTION, SEQUENCE, VALUE, Use, usual_spelling
from idealtheta.language.nome import nome_of
from idealtheta.language.source import Source
from idealtheta.language.syntax.grammar import DEEP, Given, Value
from idealtheta.language.syntax.statements import parse_statement, parse_value
from idealtheta.language.tree import Between, Call, Expr, Num, Pow, Statement, Substitution, Sum, Sym, walk

Judge = Callable[[Statement], str]
"""Gives the name of the verdict on a statement. The reader asks it whether a definition is the usual one."""


class Text(NamedTuple):
    """A formula, with the meaning that each of its names has where it stands."""

    source: Source
    bindings: tuple["Binding", ...] = ()
    letters: tuple[tuple[str, Expr], ...] = ()
    """Letters that stand for something else here, as x does for q."""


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
        terms = (
            build.product(Num(value), build.q_power(n)) for n, value in enumerate(self.values, self.first) if value
        )
        index = fresh_index(series, preferred="n")
        term = build.product(Call("coeff", (series, index)), build.power(build.Q, index))
        start = Sum(term, index, Num(min(0, self.first)), Num(max(0, self.first + len(self.values) - 1)))
        return Statement((start, build.total(terms)), nome_of(series, nome=nome))


def first_terms(statement: Statement, last: int) -> Statement:
    """The statement that a series and a polynomial agree up to a power of q."""
    series, polynomial = statement.sides
    exponents = [
        node.exponent.value for node in walk(polynomial) if isinstance(node, Pow) and isinstance(node.exponent, Num)
    ]
    index = fresh_index(series, preferred="n")
    sides = tuple(Call("coeff", (side, index)) for side in statement.sides)
    first = min(0, int(min(exponents, default=0)))
    return replace(
        statement, sides=sides, clauses=(*statement.clauses, Between(index, Num(first), Num(max(first, last))))
    )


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
    key: tuple[str, str] | None = None
    """Where the scope keeps it."""
    serial: int = 0
    """Of two meanings that fit a name, the later one has the greater."""
    _known: dict[tuple[Limits, tuple[int, ...]], "Sense | IdealThetaError"] = field(default_factory=dict, repr=False)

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
        return {**self.__dict__, "_known": {}}


class Sense(NamedTuple):
    """A meaning, worked out. A name with no `value` has the one that the language gives it."""

    value: Value | None
    doubts: tuple[str, ...] = ()


class Reader:
    """Reads formulas with the meanings of their names, and collects the doubts about those."""

    def __init__(self, judge: Judge | None) -> None:
        self._judge = judge
        self._open: list[Meaning] = []

    def statement(self, text: Text, label: str, nome: str | None, suffix: str = "") -> tuple[Statement, list[str]]:
        """A statement, and why its names may mean something else. `suffix` holds its modulus and its clauses."""
        source, names, doubts = self._prepared(text, {})
        return parse_statement(source._replace(text=source.text + suffix), names, label, nome), doubts

    def value(self, text: Text, numbers: Mapping[str, int], parameters: tuple[str, ...] = ()) -> Sense:
        """An expression, with numbers for some letters."""
        source, names, doubts = self._prepared(text, numbers)
        return Sense(parse_value(source, names, parameters), tuple(doubts))

    def expression(self, text: Text) -> tuple[Expr, tuple[str, ...]]:
        """An expression that stands alone, and why it may mean something else."""
        value, doubts = self.value(text, {})
        assert value is not None
        return settle([value.tree])[0], (*doubts, *value.doubts)

    def _prepared(self, text: Text, numbers: Mapping[str, int]) -> tuple[Source, Given, list[str]]:
        """The text with one word for each name that the document defines, and the values of those words."""
        values: dict[str, Value | IdealThetaError] = {letter: Value(tree, 1) for letter, tree in text.letters}
        values |= {usual_spelling(letter): Value(Num(number), 1) for letter, number in numbers.items()}
        source, doubts, parts, done = text.source, [], [], 0
        senses = Counter(name for name, _ in {(usual_spelling(one.use.name), one.meaning) for one in text.bindings})
        plain = {name for name, count in senses.items() if count > 1}
        words: dict[tuple[int, tuple[int, ...]], str] = {}
        for binding in text.bindings:
            use, meaning = binding.use, binding.meaning
            doubts += [binding.doubt] if binding.doubt else []
            if meaning is None or use.start < done or use.name in numbers:
                continue
            if meaning.form == "notation":
                self._sense(meaning, ())
                continue
            subscripts: tuple[int, ...] = ()
            try:
                subscripts = _numbers(use, meaning, numbers)
                sense: Sense | IdealThetaError = self._sense(meaning, subscripts)
            except IdealThetaError as error:
                sense = error
            written = source.text[use.start : use.end]
            argument = f"({_default_argument(meaning)})" if use.shape == VALUE and meaning.shape == FUNCTION else ""
            doubts += sense.doubts if isinstance(sense, Sense) else ()
            value = sense.value if isinstance(sense, Sense) else sense
            if value is not None:
                is_indexed = meaning.shape == SEQUENCE and use.shape == VALUE
                word = words.setdefault((id(meaning), subscripts), _word(use, meaning, subscripts, values, plain))
                values[word] = value
                if is_indexed:
                    argument = f"({use.subscript[0]})"
                    if inner := [one for one in text.bindings if use.start < one.use.start < use.end and one.meaning]:
                        doubts.append(f"{inner[0].use.name} stands in a subscript, where its definition is not put in")
                if written.removeprefix("\\") != word:
                    written = (
                        f"\\mathrm{{{word}}}" + (use.power if use.power in written else "") + "\n" * written.count("\n")
                    )
            if written + argument != source.text[use.start : use.end]:
                parts += [source.text[done : use.start], written]
                parts += [source.text[use.end : use.opening], argument] if argument else []
                done = use.opening if argument else use.end
        return source._replace(text="".join(parts) + source.text[done:]), Given(values), doubts

    def _sense(self, meaning: Meaning, subscripts: tuple[int, ...]) -> Sense:
        key = (current_limits(), subscripts)
        known = meaning._known if self._judge else {}
        if key not in known:
            if meaning in self._open:
                raise UnsupportedError(f"the definition of {meaning.name} at {meaning.place} rests on itself")
            require("nesting", len(self._open) + 1, "the depth of definitions within definitions")
            make_room(current_limits().nesting)
            self._open.append(meaning)
            try:
                known[key] = self._worked_out(meaning, subscripts)
            except IdealThetaError as error:
                known[key] = error.with_traceback(None)
            finally:
                self._open.pop()
        found = known[key]
        if isinstance(found, IdealThetaError):
            raise found
        return found

    def _verdicts(self, meaning: Meaning, numbers: Mapping[str, int]) -> Iterator[str]:
        """Those on the definition as a statement, for each q that it may be meant with."""
        for equation in meaning.equations:
            for nome in (meaning.nome,) if meaning.nome else (None, "theta", "eta"):
                try:
                    source, names, _ = self._prepared(equation, numbers)
                    statement = parse_statement(source, names, "", nome)
                except IdealThetaError:
                    continue
                yield self._judge(statement) if self._judge else "undecided"
                if nome is None:
                    break

    def _worked_out(self, meaning: Meaning, subscripts: tuple[int, ...]) -> Sense:
        letters = [letter for letter in meaning.subscripts if not letter.isdigit()]
        numbers = dict(zip(letters, subscripts, strict=True))
        require("nesting", meaning.depth, f"at {meaning.name}, the depth of definitions within definitions")
        if meaning.is_usual:
            return Sense(None, meaning.doubts)
        if meaning.form == "akin" and meaning.before:
            if self._sense(meaning.before, ()).value is None:
                return Sense(None)
            raise UnsupportedError(
                f"{meaning.name} is not defined, and {meaning.before.name} is not the usual one ({meaning.place})"
            )
        if meaning.terms:
            return self._with_terms(meaning, meaning.terms)
        verdicts = set(self._verdicts(meaning, numbers))
        if "proved" in verdicts or (meaning.form == "notation" and "disproved" not in verdicts):
            return (
                self._sense(meaning.before, subscripts if meaning.before.subscripts else ())
                if meaning.before
                else Sense(None)
            )
        if not meaning.bodies:
            how = "in words" if meaning.is_unread else "in a way"
            raise UnsupportedError(
                f"{meaning.name} is introduced at {meaning.place} {how} that the reader does not follow"
            )
        failures: list[IdealThetaError] = []
        for body in meaning.bodies:
            try:
                value, doubts = self._defined(meaning, body, numbers)
            except IdealThetaError as error:
                failures.append(error)
            else:
                return Sense(value, tuple(dict.fromkeys((*meaning.doubts, *doubts))))
        if meaning.is_named and meaning.equations and isinstance(failures[0], InvalidInputError):
            return Sense(None)
        if isinstance(failures[0], InvalidInputError):
            raise UnsupportedError(f"the definition of {meaning.name} cannot be read: {failures[0]}")
        raise failures[0]

    def _with_terms(self, meaning: Meaning, terms: Terms) -> Sense:
        readable: dict[int, Value] = {}
        for place, body in enumerate(meaning.bodies):
            with suppress(IdealThetaError):
                tree, doubts = self.expression(body)
                readable[place] = Value(tree, len(body.source.text), (build.Q,), doubts)
                if self._judge is None:
                    return Sense(readable[place], ("the first formula was not compared with the terms",))
                if self._judge(terms.statement(tree, None)) == "proved":
                    return Sense(readable[place])
        if meaning.is_named and 0 in readable:
            return Sense(readable[0], ("no formula of the entry is shown to give its terms",))
        raise UnsupportedError(
            "no formula of the entry is shown to give its terms, so that its generating function is not known"
        )

    def _defined(self, meaning: Meaning, body: Text, numbers: Mapping[str, int]) -> Sense:
        is_series = meaning.index is not None
        value, doubts = self.value(body, numbers, () if is_series else meaning.parameters)
        assert value is not None
        if meaning.index is not None:
            index = self.value(meaning.index, numbers, meaning.parameters).value
            assert index is not None
            tree: Expr = Call("coeff", (value.tree, index.tree))
            if meaning.form == "alternating":
                tree = build.product(build.power(build.MINUS_ONE, Sym(meaning.parameters[0])), tree)
            return Sense(value._replace(tree=tree, parameters=index.parameters), doubts)
        if meaning.form == "at -q":
            return Sense(value._replace(tree=Substitution(value.tree, build.Q, build.negative(build.Q))), doubts)
        return Sense(value, doubts)


def _default_argument(meaning: Meaning) -> str:
    return "\\tau" if meaning.parameters == ("tau",) else "q"


def _numbers(use: Use, meaning: Meaning, numbers: Mapping[str, int]) -> tuple[int, ...]:
    """What the letters in the subscript of a family stand for in one use."""
    found = []
    for letter, text in zip(meaning.subscripts, use.subscript, strict=False):
        if not letter.isdigit():
            found.append(_whole_number(text, numbers, meaning))
    return tuple(found)


def _whole_number(text: str, numbers: Mapping[str, int], meaning: Meaning) -> int:
    from idealtheta.language.linear import rational_value

    if re.fullmatch(r"-?\d{1,18}", text):
        return int(text)
    names = Given({usual_spelling(letter): Value(Num(number), 1) for letter, number in numbers.items()})
    try:
        number = rational_value(parse_value(Source("", 1, text), names).tree)
    except IdealThetaError:
        number = None
    if number is None or number.denominator != 1:
        raise UnsupportedError(f"the subscript of {meaning.name} is no number, so that this speaks of a whole family")
    return int(number)


def _word(use: Use, meaning: Meaning, subscripts: tuple[int, ...], taken: Mapping[str, object], plain: set[str]) -> str:
    """A word for a name that no other name in the formula has."""
    word = use.stem if meaning.shape == SEQUENCE and use.shape == VALUE else use.name
    word = use._replace(subscript=tuple(map(str, subscripts))).name if subscripts else word
    while word in taken or word in plain or word != usual_spelling(word):
        word += "x"
    return word

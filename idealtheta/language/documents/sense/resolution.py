"""Reading a formula with the meanings of its names, each of which is worked out in turn."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from idealtheta.bounds import current_limits, make_room, require
from idealtheta.errors import IdealThetaError, InvalidInputError, UnsupportedError
from idealtheta.language import build
from idealtheta.language.conventions.settling import settle
from idealtheta.language.documents.sense.meanings import Meaning, Sense, Terms, Text
from idealtheta.language.documents.sense.notation import FUNCTION, SEQUENCE, VALUE, Use, usual_spelling
from idealtheta.language.linear import rational_value
from idealtheta.language.source import Source
from idealtheta.language.syntax.grammar import GivenNames, NamedValue
from idealtheta.language.syntax.statements import parse_statement, parse_value
from idealtheta.language.tree import Call, Expr, Num, Statement, Substitution, Sym

Judge = Callable[[Statement], str]
"""Gives the name of the verdict on a statement. The reader asks it whether a definition is the usual one."""


def _as_names(numbers: Mapping[str, int]) -> GivenNames:
    return GivenNames({usual_spelling(letter): NamedValue(Num(number), 1) for letter, number in numbers.items()})


def _whole_number(text: str, numbers: Mapping[str, int], meaning: Meaning) -> int:
    if re.fullmatch(r"-?\d{1,18}", text):
        return int(text)
    names = _as_names(numbers)
    try:
        number = rational_value(parse_value(Source("", 1, text), names).tree)
    except IdealThetaError:
        number = None
    if number is None or number.denominator != 1:
        raise UnsupportedError(f"the subscript of {meaning.name} is no number, so that this speaks of a whole family")
    return int(number)


def _numbers(use: Use, meaning: Meaning, numbers: Mapping[str, int]) -> tuple[int, ...]:
    """What the letters in the subscript of a family stand for in one use."""
    pairs = zip(meaning.subscripts, use.subscript, strict=False)
    return tuple(_whole_number(text, numbers, meaning) for letter, text in pairs if not letter.isdigit())


class _Rewriter:
    """Puts one word for each name of a formula that the document defines, and gathers the values of those words."""

    def __init__(
        self, sense_of: Callable[[Meaning, tuple[int, ...]], Sense], text: Text, numbers: Mapping[str, int]
    ) -> None:
        self._sense_of, self._text, self._numbers = sense_of, text, numbers
        self._names = GivenNames({letter: NamedValue(tree, 1) for letter, tree in text.letters})
        self._names.update(_as_names(numbers))
        self._doubts: list[str] = []
        self._words: dict[tuple[Meaning, tuple[int, ...]], str] = {}
        senses = Counter(name for name, _ in {(one.use.usual_name, one.meaning) for one in text.bindings})
        self._ambiguous = {name for name, count in senses.items() if count > 1}

    def run(self) -> tuple[Source, GivenNames, list[str]]:
        text, parts, done = self._text.source.text, [], 0
        for use, meaning, _, doubt in self._text.bindings:
            if doubt:
                self._doubts.append(doubt)
            if meaning is None or use.start < done or use.name in self._numbers:
                continue
            if meaning.form == "notation":
                self._sense_of(meaning, ())  # which raises an error unless it is the usual one
                continue
            name, argument = self._spelling(use, meaning)
            if argument:
                parts += [text[done : use.start], name, text[use.end : use.opening], argument]
                done = use.opening
            elif name != text[use.start : use.end]:
                parts += [text[done : use.start], name]
                done = use.end
        return self._text.source._replace(text="".join(parts) + text[done:]), self._names, self._doubts

    def _spelling(self, use: Use, meaning: Meaning) -> tuple[str, str]:
        """What to write for a name, and the argument that it leaves out or has as a subscript."""
        written, argument = self._text.source.text[use.start : use.end], ""
        if use.shape == VALUE and meaning.shape == FUNCTION:
            argument = "(\\tau)" if meaning.parameters == ("tau",) else "(q)"
        subscripts: tuple[int, ...] = ()
        value: NamedValue | IdealThetaError | None
        try:
            subscripts = _numbers(use, meaning, self._numbers)
            value, doubts = self._sense_of(meaning, subscripts)
            self._doubts += doubts
        except IdealThetaError as error:
            value = error
        if value is None:
            return written, argument
        word = self._words.setdefault((meaning, subscripts), self._word(use, meaning, subscripts))
        self._names[word] = value
        if meaning.shape == SEQUENCE and use.shape == VALUE:
            argument = f"({use.subscript[0]})"
            if inner := [one.use for one in self._text.bindings if use.start < one.use.start < use.end and one.meaning]:
                self._doubts.append(f"{inner[0].name} stands in a subscript, where its definition is not put in")
        if written.removeprefix("\\") == word:
            return written, argument
        power = use.power if use.power in written else ""
        return f"\\mathrm{{{word}}}{power}" + "\n" * written.count("\n"), argument

    def _word(self, use: Use, meaning: Meaning, subscripts: tuple[int, ...]) -> str:
        """A word for a name that no other name in the formula has."""
        word = use.stem if meaning.shape == SEQUENCE and use.shape == VALUE else use.name
        word = use._replace(subscript=tuple(map(str, subscripts))).name if subscripts else word
        while word in self._names or word in self._ambiguous or word != usual_spelling(word):
            word += "x"
        return word


class Resolver:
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

    def _prepared(self, text: Text, numbers: Mapping[str, int]) -> tuple[Source, GivenNames, list[str]]:
        """The text with one word for each name that the document defines, and the values of those words."""
        return _Rewriter(self._sense, text, numbers).run()

    def _sense(self, meaning: Meaning, subscripts: tuple[int, ...]) -> Sense:
        key = (current_limits(), subscripts)
        known = meaning.known if self._judge else {}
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
            before = meaning.before
            return self._sense(before, subscripts if before.subscripts else ()) if before else Sense(None)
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
        readable: dict[int, NamedValue] = {}
        for place, body in enumerate(meaning.bodies):
            with suppress(IdealThetaError):
                tree, doubts = self.expression(body)
                readable[place] = NamedValue(tree, len(body.source.text), (build.Q,), doubts)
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

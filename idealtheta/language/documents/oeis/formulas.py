"""The claims of an entry.

Its generating function A is the first expression, in its name or in its formulas, that gives all its terms. Every other
formula is a claim about that function, for all n.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from math import ceil

from idealtheta.errors import IdealThetaError, UnsupportedError
from idealtheta.language import build
from idealtheta.language.documents.markup.pieces import MathText, Words
from idealtheta.language.documents.markup.signs import parts_between, relations, separators
from idealtheta.language.documents.oeis.entries import Entry, entries_of
from idealtheta.language.documents.oeis.phrases import Series, series_in, statements_in
from idealtheta.language.documents.sense.claims import Claim, ClaimReading, claim_at
from idealtheta.language.documents.sense.conditions import ProseConditions
from idealtheta.language.documents.sense.equations import Chain, head_of
from idealtheta.language.documents.sense.hypotheses import Hypothesis, Range
from idealtheta.language.documents.sense.meanings import Binding, Meaning, Terms, Text
from idealtheta.language.documents.sense.notation import ANY, FUNCTION, SEQUENCE, is_built_in, uses_in
from idealtheta.language.documents.sense.ranges import merged
from idealtheta.language.documents.sense.resolution import Judge, Resolver
from idealtheta.language.documents.sense.scopes import DocumentScope, Frame
from idealtheta.language.documents.sense.segmentation import sentences_of
from idealtheta.language.documents.sense.sentences import Sentence
from idealtheta.language.tree import Statement

_SATISFIES = re.compile(
    r"(?:(?:The )?[Gg]\.f\.:?(?: A\([xq]\))?|Given (?:the )?g\.f\. A\([xq]\),? then(?: (?P<given>[B-Z]\([xq]\) ?:?= ?.+?))?)"
    r" (?:also )?satisfies:? (?P<equation>.+)|Given (?:the )?g\.f\. A\([xq]\),? then (?P<plain>[^:]+=.+)"
)
_FOURIER = re.compile(r"G\.f\. is a period 1 Fourier series which satisfies (?P<equation>f\((?>.+?= ).*\bf\(t\))")
_CONDITION = re.compile(
    r",? (?=(?:for|if|unless|when|except|with|iff|where)\b)|, (?=n ?[>=]|n (?:is )?(?:odd|even))"
    r"| \((?=(?:for |if )?n(?: ?>| odd| even)[^()]*\)$)"
)
_LEADING_CONDITION = re.compile(
    r"(?P<word>For|If) (?P<condition>[^,:]{1,60}?)(?:,? then|[,:]) (?P<relation>[-\d\s*]*a\(.+)"
)
_REMAINDER = re.compile(r"^(a\([^()]+\)) mod (\d{1,9}) = (\d{1,9})(?=$|,| [a-z])")
_OTHER_ENTRY = re.compile(r"\bA\d{6,7}\b")
_CITED_ENTRY = re.compile(r"\((?:see |cf\. )?A\d+\)")
_OF_A_FORMULA = re.compile(r"transform|[Cc]onvolution|[Mm]ultiplicative|[Gg]\.f\.|~|xpansion")
_DESCRIBED = re.compile(
    r"(?P<names>(?:\w+\([\w, ]*\)|\w+)(?:(?:, | and |, and )(?:\w+\([\w, ]*\)|\w+))*) (?:is"
    r"|are) (?P<words>.+?)(?=,? and \w+(?:\([\w, ]*\))? (?:is|are|=)|, \w+(?:\([\w, ]*\))? (?:is|are|=)|$)"
)
_USUAL = re.compile(
    r"(?:an? |the )?(?:Ramanujan(?:'s)? (?:general |two-variable )?theta|Jacobi(?:'s|an)? (?:theta|elliptic|nome)|cubic AGM theta"
    r"|Dedekind|Rogers-Ramanujan|(?:Jacobi's )?nome|(?:complete )?elliptic (?:modulus|integral|nome)"
    r"|(?:normalized )?Eisenstein series"
    r"|Klein|q-Pochhammer|sum of (?:the )?divisors|Kronecker)"
)
_EVEN = re.compile(r"^(a\([^()]+\)) is (?:always )?even$")
_LINEAR_TERM = re.compile(r"\ba\((?:(\d{1,9})\*?)?n(?: ?([-+]) ?(\d{1,9}))?\)")
_MOST_CANDIDATES = 12


@dataclass(frozen=True, slots=True)
class SeriesClaim(Claim):
    """The claim that an expression is the generating function."""

    series: Text | None = None
    terms: Terms | None = None
    name: Text | None = None
    """The expression in the name of the entry, if that has one."""
    others: tuple[tuple[Text, str], ...] = ()
    """The equations that the line may mean instead, each with what it is."""

    def reading(self, nome: str | None, judge: Judge | None) -> ClaimReading:
        """The expression that the others are compared with can itself be compared only with the terms."""
        assert self.series is not None and self.terms is not None
        reader = Resolver(judge)
        own = reader.expression(self.series)
        try:
            found = Claim.reading(self, nome, judge)
        except UnsupportedError:
            found = None
        is_name = self.series == self.name
        if found and not is_name:
            is_reference = found.statement.sides[0] == found.statement.sides[1]
            if not is_reference or (self.name and _is_same(reader, self.name, own)):
                return found
        statement = replace(self.terms.statement(own[0], nome), label=self.label, doubts=own[1])
        evidence = "it gives the terms of the entry, which has no earlier formula to compare it with"
        return ClaimReading(statement, self.doubts, "" if is_name else evidence)

    def rivals(self, statement: Statement, nome: str | None, judge: Judge) -> Iterator[tuple[Statement | None, str]]:
        """A line that does not say in which powers it expands may ignore the offset, or be a series in the nome."""
        for equation, words in self.others:
            with suppress(IdealThetaError):
                yield Resolver(judge).statement(equation, self.label, nome)[0], words


def _is_same(reader: Resolver, name: Text, own: object) -> bool:
    try:
        return reader.expression(name) == own
    except IdealThetaError:
        return False


class _EntryReader:
    def __init__(self, entry: Entry) -> None:
        self._entry = entry
        self._terms = Terms(entry.offset or 0, entry.terms)
        self._doubts = () if entry.offset is not None else ("the entry has no offset",)
        self._scope = DocumentScope()
        self._function = Meaning("A", entry.number, FUNCTION, parameters=("q",), terms=self._terms)
        self._scope.define(("A", FUNCTION), self._function, self._scope.frames[0])
        self._scope.define(("Agf", FUNCTION), self._function, self._scope.frames[0])  # for a line with an A of its own
        self._scope.words.add("Agf")
        self._described: set[str] = set()
        """The names that the entry has said to be the usual functions."""
        self._first_index = 0
        """The least n after the terms that the line has given one by one."""
        body = self._text(MathText("A(q)", entry.number, 1))
        sequence = Meaning("a", entry.number, SEQUENCE, (body,), ("n",), index=Text.plain("n"))
        self._scope.define(("a", SEQUENCE), sequence, self._scope.frames[0])
        self._name: Text | None = None

    def _text(self, math: MathText, hidden: frozenset[str] = frozenset()) -> Text:
        """x is q, unless it is a parameter."""
        plain = re.sub(r"\bt(?=\s*/\s*i\b)", "tau", math.text).replace("Prod_", "Product_")
        text = self._scope.text(math._replace(text=plain), hidden, {} if "x" in hidden else {"x": build.Q})
        return text.rebound(self._with_doubt)

    def _with_doubt(self, binding: Binding) -> Binding:
        """In the OEIS tau(n) mostly counts divisors, and c(x) is often Catalan's series."""
        use = binding.use
        is_open = use.name == "tau" or (len(use.name) == 1 and use.name not in self._described)
        if binding.meaning is None and use.arguments and is_open and is_built_in(use):
            return binding._replace(doubt=f"the entry does not say what {use.name}() is")
        return binding

    def claims(self) -> Iterator[Claim]:
        for key in "NF":
            for line in self._entry.fields.get(key, ()):
                self._first_index = 0
                for statement in statements_in(line):
                    self._scope.frames.append(frame := Frame("sentence"))
                    try:
                        yield from list(self._statement(statement, frame, is_name=key == "N"))
                    except IdealThetaError as error:
                        if key != "N":
                            yield replace(claim_at(statement, None), trouble=error)
                    self._scope.frames.pop()

    def _statement(self, math: MathText, frame: Frame, is_name: bool) -> Iterator[Claim]:
        text, _, remarks = math.text.partition(" where ")
        text = text.removesuffix(",") if remarks else text
        number = self._entry.number
        other = _OTHER_ENTRY.search(_CITED_ENTRY.sub("", math.text).replace(number, ""))
        if other and (_OTHER_ENTRY.search(text.replace(number, "")) or "g.f." in remarks or "=" in remarks):
            raise UnsupportedError(f"it speaks of another entry, {other[0]}")
        text = _EVEN.sub(r"\1 == 0 (mod 2)", text.replace(number + "(", "a("))
        text = _REMAINDER.sub(_as_congruence, _with_condition_last(text))
        doubts = self._doubts + self._remarks(math._replace(text=remarks), frame)
        if found := series_in(text, self._terms.first, self._terms.values):
            yield from (self._series(math, series, doubts, is_name) for series in found)
        elif is_name:
            return
        elif law := _FOURIER.fullmatch(text):
            equation = re.sub(r"\bf\(", "subs(A(q), tau, ", re.sub(r"\bt\b", "tau", law["equation"]))
            doubt = "f(t) may be the generating function times a power of q, or at another power of q"
            yield from self._equations(math, equation, (*doubts, doubt))
        elif law := _SATISFIES.fullmatch(text):
            if law["given"]:
                self._define(math._replace(text=law["given"]), frame)
            yield from self._equations(math, law["equation"] or law["plain"], doubts)
        elif re.match(r"[-\d\s*()^n]*a\(", text) and relations(text) and not re.match(r"a\(n\) (?:is|~)", text):
            yield from self._coefficients(math, text, doubts)
        elif "=" in math.text or _OF_A_FORMULA.search(math.text):
            raise UnsupportedError("a formula line of this kind is not read")

    def _remarks(self, remarks: MathText, frame: Frame) -> tuple[str, ...]:
        """Take in the definitions and the descriptions after `where`. Anything else there is a doubt."""
        text, doubts = remarks.text, []
        for found in _DESCRIBED.finditer(text) if len(text) < 1000 else ():
            text = text.replace(found[0], "")
            for use in uses_in(re.sub(r"\([^()]*\)|\band\b", " ", found["names"])):
                if _USUAL.match(found["words"]) and "mock" not in found["words"]:
                    self._described.add(use.name)
                else:
                    meaning = Meaning(use.name, remarks.place, ANY)
                    self._scope.define((use.name, ANY), meaning, frame)
                    if use.name in ("q", "x", "n"):
                        doubts.append(f"{use.name} is described in words")
        text = re.sub(r",? and\b", ",", text)
        parts = filter(None, parts_between([cut for cut in separators(text) if cut[0] == ","], text))
        pending = [remarks._replace(text=part) for part in parts if not re.fullmatch(r"q = exp\(.*\)", part)]
        for _ in range(2):  # one definition may use a later one
            unread = [part.text for part in pending if not self._define(part, frame)]
        return (*doubts, *(f"'{words}' was not read" for words in unread[:1]))

    def _define(self, math: MathText, frame: Frame) -> bool:
        chain = Chain(math)
        head = head_of(chain.sides[0].text) if len(chain.sides) > 1 and set(chain.signs) <= {"=", ":="} else None
        if head is None or head.exponent or head.subscripts or head.use.name in ("n", "x"):
            return False
        is_of_q = head.parameters in (("x",), ("q",))
        parameters = ("q",) if is_of_q else head.parameters
        frame.meanings.pop(head.key, None)
        bodies = tuple(self._text(side, frozenset(parameters)) for side in chain.sides[1:])
        if any(one.use.key == head.use.key for body in bodies for one in body.bindings):
            bodies = ()  # an equation that it satisfies
        meaning = Meaning(head.use.name, math.place, head.shape, bodies, parameters, form=head.form)
        self._scope.define(head.key, meaning, frame)
        return True

    def _series(self, math: MathText, series: Series, doubts: tuple[str, ...], is_name: bool) -> Claim:
        if "eta(x" in series.text:
            doubts += ("eta(x^k) may be meant without the factor x^(k/24)",)
        if series.doubt:
            doubts += (series.doubt,)
        text = self._text(math._replace(text=series.text))
        is_explicit = all(one.use.name not in ("A", "a") or one.meaning is None for one in text.bindings)
        claim = replace(claim_at(math, self._text(math._replace(text=f"{series.text} = Agf(q)"))), doubts=doubts)
        if not (is_explicit and self._terms.values):
            return claim
        if is_name and self._name is None:
            self._name, self._function.is_named = text, True
        if len(self._function.bodies) < _MOST_CANDIDATES:
            self._function.bodies += (text,)
        values = {one.name: getattr(claim, one.name) for one in fields(claim)}
        others = tuple((self._text(math._replace(text=one)), words) for one, words in self._other_readings(series))
        return SeriesClaim(**values, series=text, terms=self._terms, name=self._name, others=others)

    def _other_readings(self, series: Series) -> Iterator[tuple[str, str]]:
        if series.has_base:
            return
        if offset := self._terms.first:
            words = f"it may count the terms from 0, and not from the offset {offset}"
            yield f"{series.text} = q^({-offset})*Agf(q)", words
        if re.search(r"theta_?2", series.text):
            yield f"{series.text} = Agf(q^2)", "it may be meant in powers of q^2"

    def _equations(self, math: MathText, equation: str, doubts: tuple[str, ...]) -> Iterator[Claim]:
        chain = Chain(math._replace(text=equation))
        for link in chain.links():
            yield replace(claim_at(math, self._text(chain.equation(link.left, link.right))), doubts=doubts)

    def _coefficients(self, math: MathText, text: str, doubts: tuple[str, ...]) -> Iterator[Claim]:
        """A relation among the terms holds wherever it speaks of terms of the entry, unless it says otherwise."""
        equation, *rest = _CONDITION.split(text, maxsplit=1)
        equation = re.sub(r"\(mod ([^()]+)\)|\bmod (\d+)$", lambda one: f"\\pmod{{{one[1] or one[2]}}}", equation)
        chain = Chain(math._replace(text=equation.replace("==", "\\equiv " if "\\pmod" in equation else "=")))
        if not all(sign in ("=", "\\equiv") for sign in chain.signs):
            raise UnsupportedError("a formula line of this kind is not read")
        ranges, hypotheses = _conditions(math, _without_closing_bracket("".join(rest)))
        for link in chain.links():
            sides = chain.equation(link.left, link.right, link.is_congruence)
            first = max(self._first_index, _first_index(sides.text, self._terms.first))
            if given := re.fullmatch(r"a\((\d{1,6})\)", chain.sides[link.left].text):
                self._first_index = int(given[1]) + 1
            start = f"n >= {first}"
            own = [one._replace(clause=start) if one.letter == "n" and one.is_vague else one for one in ranges]
            if not any(one.letter == "n" for one in ranges):
                own.append(Range("n", start, True))
            claim = claim_at(math, self._text(sides))
            modulus = link.modulus if link.is_congruence else ""
            yield replace(claim, modulus=modulus, ranges=tuple(own), hypotheses=hypotheses, doubts=doubts)


def _with_condition_last(text: str) -> str:
    """`For n > 0, a(n) = 0` as `a(n) = 0 for n > 0`."""
    found = _LEADING_CONDITION.fullmatch(text)
    if found is None or _CONDITION.search(found["relation"]):
        return text
    return f"{found['relation']} {found['word'].lower()} {found['condition']}"


def _as_congruence(remainder: re.Match[str]) -> str:
    term, modulus, value = remainder.groups()
    return f"{term} == {value} (mod {modulus})" if int(value) < int(modulus) else remainder[0]


def _without_closing_bracket(text: str) -> str:
    return text.removesuffix(")") if text.count(")") > text.count("(") else text


def _first_index(equation: str, offset: int) -> int:
    """The least n ≥ 0 at which every a(mn + t) is a term of the entry."""
    terms = [(int(step or 1), int(sign + shift or 0)) for step, sign, shift in _LINEAR_TERM.findall(equation)]
    return max([0, *(ceil(Fraction(offset - shift, step)) for step, shift in terms if step)])


def _conditions(math: MathText, text: str) -> tuple[list[Range], tuple[Hypothesis, ...]]:
    """The ranges in `for n > 0` or `if n is odd`, and any other condition as a hypothesis."""
    text = re.sub(r"^(?:unless|except (?:for|if|when)) n ?= ?0$", "for n > 0", text)
    text = re.sub(r"\bn ?==? ?(\d+) \(?mod (\d+)\)?", r"$n \\equiv \1 \\pmod{\2}$", text)
    text = re.sub(r"\bn ?= ?(\d+) ?\.\. ?(\d+)", r"\1 <= n <= \2", text)
    text = re.sub(r"\b\d+ ?<=? ?n ?<=? ?\d+\b", r"$\g<0>$", text)
    parts = [
        (MathText if place % 2 else Words)(part, math.file, math.line) for place, part in enumerate(text.split("$"))
    ]
    sentence = next((one for one in sentences_of(parts) if isinstance(one, Sentence)), None)
    if sentence is None:
        return [], ()
    conditions = ProseConditions(sentence, lambda _: False)
    conditions.read_ranges()
    letters = dict.fromkeys(one.range.letter for one in conditions.ranges)
    found = [merged([one for one in conditions.ranges if one.range.letter == letter]) for letter in letters]
    if conditions.hypothesis(0, len(conditions.text)) or not all(is_whole for _, is_whole in found):
        return [], (Hypothesis(text, sentence.place),)
    return [one for one, _ in found], ()


def claims_of_entries(text: str, file: str) -> Iterator[Claim]:
    """The claims of all the entries in a file."""
    for entry in entries_of(text, file):
        yield from _EntryReader(entry).claims()

"""The definitions that follow a claim: `where t = …`, `A(q) := …`, `f_k = …`, `αβ = π²` and `q = …`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from idealtheta.language import build
from idealtheta.language.binding import applied
from idealtheta.language.conventions.hypotheses import Hypotheses
from idealtheta.language.conventions.settling import check_parameters
from idealtheta.language.names import FUNCTIONS, GREEK, bare, can_be_variable, stem_of
from idealtheta.language.printing.text import to_text
from idealtheta.language.signatures import CONSTANTS, JACOBI, MODULAR, THETAS
from idealtheta.language.syntax.grammar import Grammar, NamedValue, Names
from idealtheta.language.tree import Expr, Num, Sym

_NAME = r"[A-Za-z][A-Za-z0-9]*"
_HEAD = re.compile(
    rf"(?P<name>{_NAME})(?: _ (?:\{{ )?(?:(?P<digits>\d+)|(?P<index>[a-z]))(?: \}})?)?(?P<prime> ')?"
    rf"(?: [(\[] (?P<minus>- (?=q \)))?(?P<parameters>{_NAME}(?: [,;|] {_NAME})*) [)\]])?(?: :)?"
)
_PRODUCT = re.compile(r"(?P<first>[a-z]|alpha) (?:\* )?(?P<name>[a-z]|beta)")
_LONGEST_HEAD = 16  # tokens
_MOST_DEFINITIONS = 100
_USUAL = {
    "k": ("theta2^2/theta3^2", "(theta2/theta3)^2"),
    "kp": ("sqrt(1 - k^2)", "(1 - k^2)^(1/2)", "theta4^2/theta3^2", "(theta4/theta3)^2"),
}
"""Definitions that say what the language says."""
_OF_THE_MODULUS = JACOBI - THETAS - {"jtheta"}


class LocalDefinition(NamedTuple):
    """A name, its parameters, and the places of the tokens of its value."""

    name: str
    parameters: tuple[str, ...]
    start: int
    end: int
    is_announced: bool
    """Whether a word such as `where` shows that it is no second claim."""
    is_family: bool = False
    """Whether its first parameter is a subscript, as in f_k."""
    is_at_minus_q: bool = False
    """Whether it is written as f(−q) = …"""
    cofactor: str | None = None
    """The α of αβ = π², which defines β."""


class _Extended:
    """The names of a file, and those that one statement defines for itself."""

    def __init__(self, outer: Names) -> None:
        self.outer = outer
        self.values: dict[str, NamedValue] = {}
        self.families: set[str] = set()

    def __contains__(self, name: object) -> bool:
        return name in self.values or stem_of(str(name)) in self.families or name in self.outer

    def __getitem__(self, name: str) -> NamedValue:
        if name in self.values:
            return self.values[name]
        if (stem := stem_of(name)) not in self.families:
            return self.outer[name]
        tree, size, parameters, doubts = self.values[stem]
        member = applied(tree, parameters[:1], (Num(build.integer(name[len(stem) :])),))
        return NamedValue(member, size, parameters[1:], doubts)

    def is_declared(self, name: str) -> bool:
        is_own = name in self.values or stem_of(name) in self.families
        return not is_own and self.outer.is_declared(name)


def _is_counter(parser: Grammar, name: str, start: int, end: int) -> bool:
    """Whether `r = 2` gives an integer its value, or starts a list of them. `clauses` reads that."""
    is_number = parser.texts[start + (parser.texts[start] == "-")].isdigit()
    is_listed = parser.texts[end] == "," and (parser.texts[end + 1].isdigit() or parser.texts[end + 1] in ("-", "..."))
    return is_number and name not in ("q", "tau") and (is_listed or ".." in parser.texts[start:end])


def head_of(parser: Grammar, start: int, end: int, is_announced: bool) -> LocalDefinition | None:
    """The definition that the tokens between two places make, if they make one."""
    texts = parser.texts[start : min(end, start + _LONGEST_HEAD)]
    if "=" not in texts:
        return None
    head, start = " ".join(texts[: texts.index("=")]), start + texts.index("=") + 1
    is_announced = is_announced or head.endswith(":")
    if found := _PRODUCT.fullmatch(head):
        return LocalDefinition(found["name"], (), start, end, is_announced, cofactor=found["first"])
    if not (found := _HEAD.fullmatch(head)) or _is_counter(parser, found["name"], start, end):
        return None
    name = stem = found["name"] + (found["digits"] or "")
    if found["prime"]:
        name += "p" if stem + "p" in CONSTANTS else "'"
    parameters = (*filter(None, [found["index"]]), *re.findall(_NAME, found["parameters"] or ""))
    are_letters = all(can_be_variable(letter) or letter in ("q", "tau") for letter in parameters)
    if not are_letters or len(set(parameters)) < len(parameters) or (found["prime"] and parameters):
        return None
    is_letter = name in ("q", "tau", "phi", "psi", "theta") or can_be_variable(stem) or name in GREEK
    if name in ("pi", "I", "oo") or not (is_announced or (is_letter and not (parameters and name in FUNCTIONS))):
        return None
    return LocalDefinition(name, parameters, start, end, is_announced, bool(found["index"]), bool(found["minus"]))


def _mentioned(parser: Grammar, start: int, end: int) -> set[str]:
    """The names among some tokens, with and without their subscripts and primes."""
    text = parser.phrase(start, end)
    names = {*parser.texts[start:end], *map(stem_of, parser.texts[start:end])}
    names |= {name + digits for name, digits in re.findall(rf"\b({_NAME}) _ (\d+)", text)}
    return names | {name + ("p" if name in "kKE" else "'") for name in re.findall(rf"\b({_NAME}) '", text)}


def _in_order(parser: Grammar, definitions: list[LocalDefinition]) -> Iterator[LocalDefinition]:
    """Each definition after those that it uses. Those of q and τ act on the whole statement, and so need not come first."""
    waiting = {each.name: _mentioned(parser, each.start, each.end) - {*each.parameters} for each in definitions}
    by_name = {each.name: each for each in definitions}
    if len(by_name) < len(definitions) or len(definitions) > _MOST_DEFINITIONS:
        raise parser.error("a name is defined twice here, or there are too many; use let", definitions[-1].start - 1)
    while waiting:
        ready = [name for name, used in waiting.items() if not used & waiting.keys() - {name, "q", "tau"}]
        if not ready:
            raise parser.error("these definitions depend on one another", by_name[min(waiting)].start - 1)
        for name in ready:
            del waiting[name]
            yield by_name[name]


def _value(parser: Grammar, definition: LocalDefinition) -> NamedValue:
    letters = tuple(map(Sym, definition.parameters))
    parser.at, expanded = definition.start, parser.expanded
    with parser.within({letter.name: letter for letter in letters if letter not in (build.Q, build.TAU)}):
        tree = parser.expression()
    if parser.peek() == "=":
        raise parser.error("a definition has one sign =; put the claim that two values agree on a line of its own")
    if parser.at != definition.end:
        raise parser.unexpected("',' or the end of the statement")
    if definition.is_at_minus_q:
        tree = applied(tree, (build.Q,), (build.negative(build.Q),))
    if definition.cofactor:
        tree = build.product(tree, build.reciprocal(Sym(definition.cofactor)))
    if not definition.is_family:
        check_parameters(tree, letters)
    return NamedValue(tree, parser.expanded - expanded + definition.end - definition.start, letters)


def _is_usual(name: str, tree: Expr) -> bool:
    """Whether a definition such as k′ = √(1 − k²) or K = K(k) says what the language says."""
    if name == "i":
        return to_text(tree) == "sqrt(-1)"
    return name in CONSTANTS and (tree == bare(name) or to_text(tree).replace("(0, q)", "") in _USUAL.get(name, ()))


def _check_use(parser: Grammar, definition: LocalDefinition, used: set[str], defined: set[str]) -> None:
    """A name that nothing uses may belong to a second claim, or bear on the rest in a way that is not read."""
    name, at = definition.name, definition.start - 1
    if name not in used and not definition.is_announced:
        raise parser.error("this may be a second claim; put each on a line of its own", at)
    if name in CONSTANTS and not definition.is_family and (others := used & _OF_THE_MODULUS - defined):
        raise parser.error(f"a value for {name} may also fix {min(others)}; give q or tau a value instead", at)
    if name not in used or (name in MODULAR and not definition.parameters):
        parser.doubts.append(f"the equation for {name} may restrict the other letters, and is not read so")


def define(parser: Grammar, definitions: list[LocalDefinition], claim_end: int, hypotheses: Hypotheses) -> None:
    """Give the parser the defined names. The values of q and τ go to the hypotheses."""
    if not definitions:
        return
    parser.names = names = _Extended(parser.names)
    used = _mentioned(parser, 0, claim_end).union(*(_mentioned(parser, x.start, x.end) - {x.name} for x in definitions))
    defined = {each.name for each in definitions}
    for definition in _in_order(parser, definitions):
        value = _value(parser, definition)
        if definition.name in ("q", "tau") and not definition.parameters:
            hypotheses.values[Sym(definition.name)] = value.tree
        elif definition.name == "q":
            raise parser.error("q has a fixed meaning, and takes no argument", definition.start - 1)
        elif not _is_usual(definition.name, value.tree):
            _check_use(parser, definition, used, defined)
            names.values[definition.name] = value
            if definition.is_family:
                names.families.add(definition.name)
            if definition.cofactor:
                hypotheses.right.add(definition.cofactor)

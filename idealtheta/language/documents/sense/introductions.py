"""What the words of a sentence say of its names: that a letter is a variable, or what a function is."""

import re

from idealtheta.language.documents.markup.signs import relations
from idealtheta.language.documents.sense.conditions import is_generic
from idealtheta.language.documents.sense.descriptions import Description, conventions_in, descriptions_in, stems_in
from idealtheta.language.documents.sense.meanings import Meaning
from idealtheta.language.documents.sense.notation import VALUE, Use, is_built_in, letter_of, lone_use, usual_spelling
from idealtheta.language.documents.sense.passage import Passage
from idealtheta.language.documents.sense.sentences import NAMES

_OF_INTEGERS = re.compile(
    r"(?:\S+ ){0,3}(?:primes?|integers?|odd|even|divisor|residue|non-?negative|positive|square-?free|natural)\b"
)
_OF_VARIABLES = re.compile(
    r"\b(?:complex|real|numbers?|variables?|points?|roots?|zeros?|parameters?|constants?|solution)\b"
)
_SET_OF_VALUES = re.compile(r"<c\d+>|(?<=plane )<n\d+>|(?<=in )<n\d+>")
_IN_PASSING = ("suppose", "if", "consider", "take", "choose", "pick")


def _hide(passage: Passage, use: Use | None) -> None:
    """A letter that is said to be a variable no longer means what it did."""
    if use and passage.scope.binding(use).meaning and use.name not in ("q", "tau"):
        variable = Meaning(use.name, passage.sentence.place, is_usual=True)
        passage.scope.define((use.name, VALUE), variable, passage.for_conditions(passage.sets_stage))


def _is_of_a_variable(passage: Passage, found: Description, words: str) -> bool:
    use = found.use
    if use.shape != VALUE or use.name in ("q", "tau"):
        return use.shape == VALUE
    has_meaning = len(use.name) > 1 and is_built_in(use._replace(subscript=("2",) * len(use.subscript)))
    if has_meaning or found.refers_back or found.is_usual(passage.sentence):
        return False
    is_complex = use.name.islower() and bool(_OF_VARIABLES.search(words)) and not found.root_of_unity()
    is_integer = use.name == "n" or (bool(_OF_INTEGERS.match(words)) and "function" not in words)
    return is_complex or is_integer or is_generic(words)


def _of_a_variable(passage: Passage, found: Description, words: str) -> None:
    """Whatever is said of a variable, beyond that it is one, is a hypothesis."""
    sentence, name = passage.sentence, found.use.name
    is_base = name in ("q", "tau")
    equations = sentence.formulas_in(sentence.text, "e")
    has_formula = any(letter_of(one.text[: relations(one.text)[0].start()]) == name for one in equations)
    if not is_generic(words) and not (has_formula and is_base):
        letters = None if is_base else frozenset({usual_spelling(name)})
        passage.assume(passage.hypothesis(sentence.text[found.start : found.end], letters), is_lasting=True)
    if found.words and not has_formula:
        _hide(passage, found.use)


def _take(passage: Passage, found: Description) -> None:
    words = _SET_OF_VALUES.sub("", found.words)
    if _is_of_a_variable(passage, found, words):
        if found.verb or found.use.name in ("q", "tau"):
            _of_a_variable(passage, found, words)
    elif found.verb in ("suppose", "if") and passage.scope.is_defined(found.use):
        return
    else:
        frame = passage.for_conditions(True) if found.verb in _IN_PASSING else passage.for_definitions()
        passage.definer.describe(found, passage.sentence, frame)
        if found.introduces:
            passage.defined.add(found.use.name)
    if found.verb:
        passage.conditions.strike_words(found.start, found.end)


def introduce_names(passage: Passage) -> None:
    """Put into the scope what a sentence says of its names in words."""
    sentence = passage.sentence
    for math in passage.conditions.variables:
        _hide(passage, lone_use(math.text))
    if not passage.title_of:
        for found in list(descriptions_in(sentence, passage.conditions.text)):
            if not found.is_idle:
                _take(passage, found)
    is_glossed = passage.title_of is not None and passage.title_of.kind == "item" and re.fullmatch(NAMES, sentence.text)
    for name in stems_in(sentence) if is_glossed else conventions_in(sentence, passage.conditions.text):
        passage.scope.doubted[name] = f"{name} may follow a convention of this document: see {sentence.place}"

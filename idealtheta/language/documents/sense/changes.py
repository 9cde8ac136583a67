"""Names whose meaning a sentence changes in words, as `replace A(q) by its square` does."""

import re
from collections.abc import Iterable, Iterator

from idealtheta.language.documents.sense.notation import Use, lone_use
from idealtheta.language.documents.sense.passage import Passage
from idealtheta.language.documents.sense.sentences import NAMES

_OBJECT = rf"(?:the (?:roles? of|function|series|form|names?) )?(?P<names>{NAMES})"
_FOR_GOOD = (
    re.compile(
        r"(?<![\w-])(?:replace|(?:re)?normali[sz]e|rescale|scale|redefine|rename|relabel|modify|change|adjust|update"
        rf"|interchange|exchange|swap|switch|twist) {_OBJECT}"
    ),
    re.compile(rf"\b(?:replac|chang|modif)\w+ [^;]{{0,60}}\bin the definitions? of (?P<names>{NAMES})"),
)
_FOR_A_STEP = (
    re.compile(
        r"(?<![\w-])(?:replac|(?:re)?normali[sz]|rescal|scal|redefin|renam|relabell?|modify|chang|adjust|updat"
        rf"|interchang|exchang|swapp|switch|twist)ing {_OBJECT}"
    ),
    re.compile(
        rf"(?P<names>{NAMES}) (?:(?:is|are|be|now|then|has|have|been) )*"
        r"(?:replaced|(?:re)?normali[sz]ed|rescaled|interchanged|swapped|modified|changed|becomes?|turns? into)\b"
    ),
    re.compile(rf"\b(?:in place of|instead of) (?P<names>{NAMES})"),
)
_IN_A_FORMULA = re.compile(
    r"(?: (?:by|with|to|and|its|the|<[nx]\d+>|\d+|,))* (?:in|into|using|from) (?:<r|\(|the |this|lemma|theorem|eq)"
    r"| (?:by|with) (?:its|their|the) (?:[\w-]+ )?(?:definition|value|expansion|dissection|form|expression|representation)"
)
_UNDER_THE_SAME_NAME = re.compile(
    r"\b(?:same|old) (?:letters?|symbols?|names?)\b|\b(?:keep|retain)\w* (?:the|its|their) (?:letter|symbol|name)"
    r"|\b(?:still|again|continue to) (?:be )?(?:denote|call)|\b(?:denote|call)\w* (?:[\w-]+ ){0,3}again\b"
)


def _changed(passage: Passage, patterns: Iterable[re.Pattern[str]]) -> Iterator[Use]:
    """The defined names that some turns of phrase change, but for those that are replaced in one formula."""
    text = passage.sentence.text
    for phrase in patterns:
        for match in phrase.finditer(text):
            if not _IN_A_FORMULA.match(text, match.end()):
                uses = (lone_use(math.text) for math in passage.sentence.formulas_in(match["names"], "n"))
                yield from [use for use in uses if use and passage.scope.is_defined(use)]


def take_changes(passage: Passage) -> None:
    """A name that is changed loses its meaning. One that may be changed for a step keeps it, with a doubt."""
    sentence, definer = passage.sentence, passage.definer
    for use in _changed(passage, _FOR_GOOD):
        definer.forget(use, sentence.place, passage.for_definitions())
    for use in _changed(passage, _FOR_A_STEP):
        doubt = f"{use.name} may have been changed at {sentence.place}"
        definer.doubt(use, doubt, passage.for_conditions(is_lasting=not passage.cues))
    if found := _UNDER_THE_SAME_NAME.search(sentence.text):
        passage.assume(passage.hypothesis(found[0]), is_lasting=True)

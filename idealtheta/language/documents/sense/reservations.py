"""The words by which a sentence may deny its formulas, mean them only roughly, or say where they hold."""

import re
from collections.abc import Iterator

from idealtheta.language.documents.sense.conditions import is_generic
from idealtheta.language.documents.sense.hypotheses import Hypothesis
from idealtheta.language.documents.sense.sentences import Sentence

_RESERVATION = re.compile(
    r"\b(?:approximat\w+|neglect\w*|ignor\w+|truncat\w+|(?:drop|discard|omit)\w* (?:\w+ ){0,2}higher|whether"
    r"|how often|density|up to|(?:first|second|leading|lowest) order|asymptotic\w*|roughly|heuristic\w*"
    r"|(?:not|never|\w+n't) (?:\w+ )?(?:true|hold|valid|correct|have|the case|satisfy|expect|claim)|false(?! theta)|fails?|would"
    r"|incorrect\w*|erroneous\w*|wrong\w*|mistaken\w*|misprint\w*|cannot|contradiction|absurd|impossible|tempt\w+|naive\w*"
    r"|there (?:exists?|(?:is|are) (?:an?|no|exactly|only|some))|for (?:some|no)|solutions?|(?:an?|one|two|no"
    r"|unique) (?:roots?|zeros?)"
    r"|(?:drop|omit|suppress)\w* the (?:[\w-]+ )?(?:power|factor|prefactor|constant)"
    r"|in (?:the )?place of <n\d+> on|(?:similarly|likewise|analogously) (?:, )?(?:for|with|when|if)(?= <e)"
    r"|for (?:an?|any|every|each) (?:[\w-]+ ){0,2}(?:series|sequence|function|form)(?= <)"
    r"|characteristic|finite field|in the (?:ring|field|quotient|limit)|either|in parity|coefficientwise"
    r"|field (?:with|of) \S+ elements|frobenius|projectively|proportional\w*|as divisors|in absolute value|immaterial"
    r"|in error|might|ruled? out|counterexamples?"
    r"|in the (?:same )?range|(?:determined|fixed|specified|chosen) (?:later|below|afterwards)|to be determined)\b"
)
_NOT_ENGLISH = re.compile(
    r"\b(?:soit|soient|alors|pour|donc|ainsi|nous|lorsque|avec|dans|est|une|les"  # French
    r"|sei|seien|dann|f[üu]r|wenn|gilt|ist|wir|und|folgt|ergibt"  # German
    r"|entonces|para|cuando|tenemos|donde|seja|ent[ãa]o|temos|quando|allora|abbiamo|ogni|sia)\b"  # Spanish to Italian
    r"|[\u0400-\u04ff]{2,}|[\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7af]+"  # Cyrillic, Japanese, Chinese and Korean
)
"""Only English is read, so any condition may stand in such a sentence."""
_CHANGE_OF_MODULUS = re.compile(r"\b(?:(?:divid|cancel)\w+ (?:[\w-]+ ){0,4}\d+|halv\w+|parity)\b")
_AS_SUBJECT = re.compile(
    r"<e\d+> (?:has|have|admits|determines|defines|characteri[sz]es|describes|occurs|happens|forces|means|entails|implies|or|only"
    r"|(?:is|are) (?:equivalent|satisfied|attained|reached|solved|possible))\b|<[ec]\d+> (?:, )?implies|\bor <e\d+>"
    r"|\b(?:condition|constraint|locus|requirement|(?:require|demand|impose|want)s?(?: that)?|determined by|making|under|were"
    r"|method applied to)(?: :)? <e\d+>|^(?:where|with) <e\d+>|consider the equation"
)
_AS_OPERAND = re.compile(
    r"<e\d+> (?:, )?(?:plus|minus|times|divided|multiplied|about|infinitely|most|half|more|less|almost|\d+|<x\d+>"
    r"|etc|and so on)(?![\w-])"
    r"|\b(?:twice|thrice|half|times|plus|minus|(?:part|square|cube|inverse|reciprocal|derivative|logarithm"
    r"|order|term|one|none)s? of) <e\d+>"
)
_AFTER_EQUATION = re.compile(
    r"<e\d+> (?:, )?(?:(?:holds?|(?:is|are) (?:true|valid)) )?"
    r"(?P<phrase>(?:at|on|near|for|in|along|under|over|within|inside|there|outside|where|with|the \w+ being|precisely"
    r"|exactly|just|to within|apart|save|besides|sometimes|often|usually)\b(?:(?! [,;(]| and| <e| which| we| to).)*)"
)
_NO_CONDITION = re.compile(
    r"at once|for (?:example|instance|short|brevity|convenience|simplicity|later)"
    r"|for the (?:[\w-]+ )?(?:generating|partition|proof|first|second|last)"
    r"|(?:where|with) (?:in |for )?(?:<r|\(|use|the (?:aid|help|notation|convention|\w+ (?:step|equality|line"
    r"|congruence|identity)))"
    r"|(?:in|on) (?:<r|\(|[\w'-]+'s|us|add|multipl|divid|extract|replac|appl|\d)"
    r"|(?:in|on) (?:his|her|their|our|particular|agreement|accordance|analogy|contrast|addition|conjunction|combination"
    r"|turn|fact|terms|view|which|general|lemma|theorem|section|chapter|entry|page|both sides"
    r"|the (?:same|[\w-]+ (?:way|side|notebook|section)|form|proof|above))\b"
)
_OF_A_SUM = re.compile(
    r"\b(?:(?:sum|summation|product)s? (?:(?:is|are|being|taken|extended|restricted|here|only) )+(?:over|to|through)"
    r"|(?:runs?|ranges?|extends?|running|ranging) (?:only )?(?:over|through)|disregard\w+|apart from"
    r"|(?:find|determine|characteri[sz]e) (?:all|the|those)|(?:set|number|class) of (?:all|those) <n\d+)\b"
)


_OF_ALL_FORMULAS = re.compile(
    r"^(?:all|every) (?:sum(?:mation)?s?|partitions?) (?:[\w-]+ ){0,4}(?:runs?|extends?|have|(?:is|are) (?:taken|assumed))\b"
    r"|\b(?:equalit(?:y|ies)|equations|identities|equals? signs?) (?:[\w-]+ ){0,4}(?:understood|meant|interpreted|up to)\b"
    r"|\bwe (?:[\w-]+ )?(?:identify (?:[\w-]+ ){1,3}(?:that|which)|do not distinguish)\b"
    r"|\b(?:signs?|constants|factors) (?:\S+ ){0,3}(?:reversed|immaterial|ignored)\b"
    r"|\bwrite <e\d+> (?:when|if|to mean|to indicate)\b"
)
_AFTERTHOUGHT = re.compile(
    r"\b(?:(?:this|that|the (?:above|last|previous)) (?:formula|equation|identity|display)|of course|ha(?:s|ve) to be|must be"
    r"|restrict\w+|only|understood|tacitly|(?:have|has) been)\b"
)
_HOW_TO_SUM = re.compile(
    r"\b(?:terms?|summands?|factors?)\b.{0,60}\b(?:is|are|be|being) (?:\w+ ){0,3}"
    r"(?:halved|doubled|omitted|excluded|left out|counted|weighted|understood|interpreted)\b"
)
_OF_AN_ERROR = re.compile(r"\b(?:error|remainder|higher|further) (?:terms?|order|is)\b")


def standing_reservation(sentence: Sentence) -> Hypothesis | None:
    """Words that say how all later sums or equations are meant."""
    found = _OF_ALL_FORMULAS.search(sentence.text)
    if found is None or any("\\equiv" in math.text for math in sentence.formulas_in(found[0])):
        return None
    return Hypothesis(sentence.quoted(sentence.text), sentence.place, kind="reservation")


def is_afterthought(sentence: Sentence) -> bool:
    """Whether a sentence without equations may go on to say where the formula before it holds."""
    return bool(_AFTERTHOUGHT.search(sentence.text))


def qualifies_formula(sentence: Sentence) -> bool:
    """Whether it says how the terms of its own formula, or else of the one before it, are to be taken."""
    return bool(_HOW_TO_SUM.search(sentence.text) or (_OF_AN_ERROR.search(sentence.text) and "<e" not in sentence.text))


def _reserving_words(sentence: Sentence, unread: str) -> Iterator[str]:
    phrases = [_RESERVATION, _AS_SUBJECT, _AS_OPERAND, _OF_A_SUM, _NOT_ENGLISH]
    if any("\\equiv" in math.text and "mod" not in math.text for math in sentence.formulas):
        phrases.append(_CHANGE_OF_MODULUS)
    yield from (match[0] for phrase in phrases if (match := phrase.search(sentence.text)))
    for match in _AFTER_EQUATION.finditer(sentence.text):
        words = unread[match.start("phrase") : match.end()]
        if not (is_generic(re.sub(r"<[nc]\d+>", "", words)) or _NO_CONDITION.match(words) or "<n" in words):
            yield match["phrase"]


def reservation_in(sentence: Sentence, unread: str) -> Hypothesis | None:
    """The first such words. `unread` is the text of the sentence without what has been read."""
    words = next(_reserving_words(sentence, unread), None)
    return None if words is None else Hypothesis(sentence.quoted(words), sentence.place, kind="reservation")

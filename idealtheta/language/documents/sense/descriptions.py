"""Names that a sentence describes in words. A few descriptions are known; any other hides the usual meaning of the name."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from idealtheta.language.documents.markup.pieces import MathText
from idealtheta.language.documents.sense.notation import (
    SEQUENCE,
    VALUE,
    Use,
    is_special,
    letters_in,
    lone_use,
    usual_spelling,
)
from idealtheta.language.documents.sense.sentences import MARKER, NAMES, Sentence
from idealtheta.language.names import stem_of

_CLAUSE = (
    rf"(?:(?!(?:,|and|, and|;) (?:let |where )?{NAMES} (?:is|are|be|denotes?|counts?|for)\b| then | we have |<e|;).)*+"
)
_NAMES = rf"(?P<names>{NAMES})"
_VERB = r"(?:will |shall |always |to )?(?:denotes?|counts?|stands? for|represents?|enumerates?|means?)"
_NOUN = (
    r"(?:functions?|series|products?|numbers?|polynomials?|characters?|quotients?|forms?|fractions?"
    r"|sequences?|operators?|invariant)"
)
_INTRODUCTIONS = tuple(
    map(
        re.compile,
        (
            rf"\b(?P<verb>let|define|fix|take|choose) (?:the (?:[\w-]+ ){{1,3}})?{_NAMES} (?:to )?(?:be|lie|as|by"
            rf"|{_VERB}) ?(?P<words>{_CLAUSE})",
            rf"\b(?P<verb>write|use) {_NAMES} (?:for|to denote|to mean) (?P<words>{_CLAUSE})",
            rf"\bby {_NAMES} we (?:\w+ )?(?P<verb>denote|mean) (?P<words>{_CLAUSE})",
            rf"(?P<words>the number of [^;,<]*(?:<n\d+>[^;,<]*)?) (?P<verb>[,(]) {_NAMES}(?= [,)])",
            rf"{_NAMES} (?:is |are |will )?(?P<verb>now(?= the| an? | denote| stand)|redefined|shorthand) (?P<words>{_CLAUSE})",
            rf"\b(?P<verb>denote|denoting) (?:by|with) {_NAMES} ?(?P<words>{_CLAUSE})",
            rf"\b(?P<verb>(?<!> )denote(?= .* (?:by|as) <n)|call) (?P<words>[^;]{{0,200}}?)(?: by| as"
            rf"|(?<!of)) {_NAMES}(?= [,;]| and|$)",
            rf"(?P<verb>with|for|and) {_NAMES} (?P<words>(?:as|defined) (?:defined |given )?(?:in|by|above|before)\b{_CLAUSE})",
            rf"(?P<words>[^;]{{0,200}}?) (?:, )?(?:is |are |be )?(?P<verb>denoted|called) (?:by |as )?{_NAMES}",
            rf"\b(?P<verb>fix|choose|pick|take|consider) (?P<words>an? (?:[\w-]+ ){{1,4}}){_NAMES}",
            rf"\b(?P<verb>suppose|if) (?:that )?{_NAMES} (?:is|are) (?P<words>(?:an? )?(?:(?!the )[\w-]+ ){{0,4}}(?:forms?"
            r"|functions?|characters?"
            rf"|series|quotients?|polynomials?|matrix|group|subgroup|partition|newform)\b{_CLAUSE})",
            rf"(?<!of ){_NAMES} (?P<verb>{_VERB}|be|(?:is|are)(?= defined| the number of)) (?P<words>{_CLAUSE})",
            rf"\b(?P<verb>where|here|and|throughout ,|which) {_NAMES} (?:is|are) (?P<words>{_CLAUSE})",
        ),
    )
)
_MENTIONS = (
    re.compile(rf"(?P<verb>)(?<!of ){_NAMES} (?:is|are) (?P<words>(?:the|an?|[\w-]+'s) {_CLAUSE})"),
    re.compile(rf"(?P<verb>)(?<![\w'-])(?P<words>(?:[\w'-]+ ){{1,5}}?{_NOUN}) (?:, )?{_NAMES}"),
)
_INTRODUCING = "let define fix write use denote denoting call mean be choose pick take redefined shorthand"
_AS_BEFORE = re.compile(
    r"(?:as |defined |given |introduced |the same |the functions? |those )+(?:in|by(?= <r| \()|above|before"
    r"|earlier|previously|<r)\b"
)
_IDLE_WORDS = (
    "the a an of be is to number , ( ) <> n as usual denote denotes all any positive non-negative nonnegative integer"
)
_PLAIN = (
    r"(?:the|this|that|these|those|two|three|four|both|our|and|of|for|that|with|as|in|to|usual|classical|same"
    r"|above|generating)"
)
_OF_N = r"(?: of (?:(?:an?|the|any) )?(?:(?:positive|non-?negative|natural) )?(?:(?:integer|number) )?(?:<n\d+>|<>))?"
_END = (
    r"\s*(?:$|[,;)(]?\s*(?:$|(?:with|where) (?:<|the convention|the usual|as usual|we |by convention)|so |as usual|then|we |see "
    r"|and (?:<|let|set|put|we|its|recall|write|define|denote|note|by)|i e |that is|whose generating))"
)
_ORDINARY = r"(?:the |euler's )(?:(?:usual|ordinary|classical|unrestricted|familiar|well-known) )*"
_SERIES = {
    "1/f1": rf"(?:the )?number of (?:all |the )?(?:(?:ordinary|unrestricted|integer) )*partitions{_OF_N}{_END}"
    rf"|(?:^|.* ){_ORDINARY}partition (?:function|numbers?){_END}",
    "f2/f1^2": rf"(?:the )?number of (?:all |the )?overpartitions{_OF_N}{_END}|(?:^|.* ){_ORDINARY}overpartition function{_END}",
}
_USUAL = {
    r"phi|psi|chi|f": r"ramanujan|theta.functions?",
    r"theta\w*": r"jacobi|theta.(?:functions?|constants?|series|null)",
    r"eta": r"dedekind|eta.function",
    r"E\w+": r"eisenstein",
    r"j": r"klein|invariant|modular",
    r"lambda": r"modular|lambda",
    r"Delta": r"discriminant|ramanujan|cusp form of weight 12",
    r"[GHR]": r"rogers",
    r"[abc]": r"borwein|cubic (?:agm )?theta",
    r"[KE]p?": r"elliptic integral|quarter.period",
    r"kp?": r"(?:elliptic|complementary|the|jacobi's|its) modul[ui]",
    r"[scdn]{2}": r"jacobi|elliptic",
    r"wp|[eg][123]": r"weierstra|invariants",
    r"tau": r"ramanujan",
    r"sigma\w*": (
        r"sum of (?:all |the )*(?:(?:\S+ ){1,2}powers of (?:all |the )*)?(?:positive )?divisors(?: of \S+)?\s*(?:$|,|and)"
        r"|divisor (?:sum|function)"
    ),
    r"d": r"number of (?:positive )?divisors(?: of \S+)?\s*(?:$|,|and)",
    r"Gamma": r"gamma",
    r"[UT]\w*": r"hecke|atkin",
    r"i": r"imaginary unit",
}
_UNUSUAL = re.compile(
    r"\b(?:mock|false|partial|generali[sz]ed|dirichlet|totient|modified|analog\w*|new|variant|level|character"
    r"|non-?holomorphic|twisted"
    r"|g[öo]e?llnitz|cubic continued|selberg|weber|without|finite|truncat\w+|unnormali[sz]ed|order)\b"
)
_CONVENTION = re.compile(
    r"\b(?:conventions?|(?:re)?normali[sz](?:e|ing|ation)|(?:omit|drop|suppress|without)\w* the (?:factor"
    r"|prefactor|power)|rescal\w+"
    r"|(?:quasi-)?periods|differs?|non-?standard|unlike|unusual|scaled|absorb\w*|short(?:en|hand| for))\b"
    r"|\bour <n|> (?:refers? to|(?:is|are) reserved)\b"
)
_OF_MOCK_THETA = re.compile(r"\b(?:mock|false|partial)[ -]theta|\b(?:third|fifth|sixth|seventh|eighth|tenth)[ -]order")
_OF_A_BASIS = re.compile(r"\b(?:basis|spann?(?:s|ed)?|newforms?|eigenforms?|cusp forms)\b")
_FAMILIES = {"theta function": "theta", " eta function": "eta", "eisenstein": "E", "continued fraction": "R"}
_ORDERS = {"cube": 3, "third": 3, "fourth": 4, "fifth": 5, "sixth": 6, "seventh": 7, "eighth": 8}
_ROOT_OF_UNITY = re.compile(rf"an? (?:fixed )?primitive ({'|'.join(_ORDERS)}) root of unity")


class Description(NamedTuple):
    """A name, and what a sentence says of it."""

    use: Use
    math: MathText
    words: str
    verb: str
    """Nothing if the name is only mentioned, as in `the mock theta function f(q)`."""
    start: int
    end: int

    @property
    def introduces(self) -> bool:
        """Whether it gives the name a meaning anew, rather than recalls one."""
        return self.verb in _INTRODUCING.split()

    @property
    def refers_back(self) -> bool:
        """Whether it says `as above` or the like."""
        return bool(_AS_BEFORE.match(self.words))

    @property
    def is_idle(self) -> bool:
        """Whether it says nothing of the name, as `the function` does."""
        return not self.verb and bool(re.search(rf"(?:^|\b{_PLAIN} ){_NOUN}$", self.words))

    @property
    def is_unusual(self) -> bool:
        """Whether it has a word such as `mock`."""
        return bool(_UNUSUAL.search(self.words))

    def content(self, sentence: Sentence) -> frozenset[str]:
        """Its words, to tell whether two descriptions are the same."""
        written = MARKER.sub(lambda one: "" if one[1] == "r" else sentence.formulas[int(one[2])].text, self.words)
        return frozenset(re.split(r"[\s-]+", written)) - {"", *_IDLE_WORDS.split()}

    def is_usual(self, sentence: Sentence) -> bool:
        """Whether it is known to describe what the language means by the name."""
        name = usual_spelling(self.use.stem) + self.use.name[len(self.use.stem) :]
        if self.use.shape == SEQUENCE and name == "p":
            return self.series() == "1/f1"
        if self.is_unusual or (self.use.shape == SEQUENCE and not re.match("tau|sigma|d$", name)):
            return False
        if "period" in self.words.replace("quarter", "") and name.startswith("theta"):
            periods = sentence.formulas_in(self.words.partition("period")[2])
            if not periods or not all(re.match(r"\\pi|π", one.text) for one in periods[:2]):
                return False
        return any(re.fullmatch(names, name) and re.search(words, self.words) for names, words in _USUAL.items())

    def series(self) -> str | None:
        """The generating function of a sequence whose description is known."""
        if self.use.shape != SEQUENCE:
            return None
        return next((series for series, words in _SERIES.items() if re.match(words, self.words)), None)

    def root_of_unity(self) -> int | None:
        """The order of the primitive root of unity that it describes."""
        found = _ROOT_OF_UNITY.match(self.words) if self.use.shape == VALUE else None
        return _ORDERS[found[1]] if found else None


def descriptions_in(sentence: Sentence, text: str) -> Iterator[Description]:
    """Those in what is left of the text of a sentence; one for each name."""
    if "<n" not in text:
        return
    seen: set[int] = set()
    for pattern in (*_INTRODUCTIONS, *_MENTIONS):
        if "denoted" in pattern.pattern and not re.search("denoted|called", text):
            continue
        for match in pattern.finditer(text):
            verb = match["verb"]
            is_bare_and = verb == "and" and not match["words"].startswith(("as", "defined"))
            if is_bare_and and not re.search(r"\b(?:where|here)\b", text[: match.start()]):
                continue
            for _, number in MARKER.findall(match["names"]):
                math = sentence.formulas[int(number)]
                if int(number) not in seen and (use := lone_use(math.text)):
                    seen.add(int(number))
                    yield Description(use, math, " ".join(match["words"].split()), verb, *match.span())


def stems_in(sentence: Sentence) -> set[str]:
    """The letters of the names that stand alone in a sentence."""
    uses = (lone_use(one.text) for one in sentence.formulas_in(sentence.text, "n"))
    return {stem_of(usual_spelling(use.stem)) for use in uses if use}


def _beside_an_expression(sentence: Sentence, unread: str) -> set[str]:
    """The functions that stand beside an expression in q, with no equation. The words between may define them."""
    if "<e" in sentence.text or "<n" not in unread:
        return set()
    has_expression = any(
        is_special(math.text) or "q" in letters_in(math.text) for math in sentence.formulas_in(unread, "x")
    )
    uses = [use for math in sentence.formulas_in(unread, "n") if (use := lone_use(math.text))]
    if not has_expression:  # or a family such as f_k, and another function of its letter
        uses = [use for use in uses if any(_is_at_subscript_of(use, other) for other in uses)]
    return {stem_of(usual_spelling(use.stem)) for use in uses if use.shape != SEQUENCE}


def _is_at_subscript_of(family: Use, other: Use) -> bool:
    return other.stem != family.stem and not letters_in(" ".join(other.arguments or ())).isdisjoint(family.subscript)


def conventions_in(sentence: Sentence, unread: str) -> set[str]:
    """The functions for which a sentence may be setting a convention of its own, by the letters of their names."""
    text = sentence.text
    found = {"f", "phi", "psi", "chi"} if _OF_MOCK_THETA.search(text) else set()
    if _OF_A_BASIS.search(text) and any(re.match(r"f_", one.text) for one in sentence.formulas_in(text, "nx")):
        found.add("f")
    has_usual_periods = "period" in text and any("\\pi" in one.text for one in sentence.formulas)
    if _CONVENTION.search(text) and not has_usual_periods and "<e" not in text[: text.find("convention") + 30]:
        found |= stems_in(sentence)
        found |= {name for words, name in _FAMILIES.items() if words in text.replace("-", " ")}
    if "abbreviat" in text:  # θ_j for θ_j(0 | τ) is usual
        found |= stems_in(sentence) - {"theta"}
    return found | _beside_an_expression(sentence, unread)

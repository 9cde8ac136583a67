"""The conditions in a sentence. The range of an integer is read; any other condition is kept as a hypothesis."""

import re
from collections.abc import Callable

from idealtheta.language.documents.markup.pieces import MathText
from idealtheta.language.documents.markup.signs import relations
from idealtheta.language.documents.sense.hypotheses import Hypothesis, Range
from idealtheta.language.documents.sense.notation import CONTINUOUS, VALUE, Use, letter_of, uses_in, usual_spelling
from idealtheta.language.documents.sense.ranges import PlacedRange, is_range_as_equation, ranges_of
from idealtheta.language.documents.sense.sentences import MARKER, NAMES, Sentence

READ = "<>"
"""What stands in the text of a sentence for a part that has been read."""

_KIND = r"(?:non-?negative|non negative|positive|natural|whole|odd|even)"
_NOUN = rf"(?:{_KIND} ){{0,2}}integers?|(?:{_KIND} ){{1,2}}numbers?|(?:{_KIND} )?(?:odd|even)"
_ARTICLE = r"(?:(?:all|every|each|any|an?|arbitrary|fixed) ){0,2}"
_INTEGERS = (
    re.compile(rf"(?<![\w-]){_ARTICLE}(?P<noun>{_NOUN}) (?:values of )?(?P<names>{NAMES}|<c\d+>)"),
    re.compile(
        rf"(?P<names>{NAMES}|<c\d+>) (?:(?:is|be|are|denotes?) )?{_ARTICLE}(?P<noun>{_NOUN})(?= [,;:)]| and| then| we| <| with|$)"
    ),
    re.compile(rf"(?<![\w-])(?:all|every|each|any) (?P<noun>)(?P<names>{NAMES})(?= [,;:)]| we| <|$)"),
)
_VARIABLES = re.compile(
    rf"(?<![\w-])(?:(?:all|every|each|any|arbitrary|complex|real|non-?zero|variables?|indeterminates?) ){{1,8}}"
    rf"(?:numbers? |values? of )?(?P<names>{NAMES})(?= [,;:)]| we| <| with| in the|$)"
)
_DENIAL = re.compile(
    r"\b(?:not|no|except|unless|some|exists?|many|almost|sufficiently|or|but|nor|otherwise|least"
    r"|half|most|few|percent|proportion)\b[^,;]{0,30}$"
)
_HARMLESS = re.compile(
    r"""(?:0<)?(?:\|[^|<>=]+\||1)(?:(?:<|\\lt|,)(?:\|[^|<>=]+\||1|\\infty))+ | 0<[qx]<1 | [qx]\\in\(0,1\) | [tu-z]>0
    | (?:\\Im|\\?(?:mathrm|operatorname|text|rm)?\{?(?:\\rm)?Im\}?)[({]?(?:\\tau|[a-z])[)}]?>0
    | (?:\\tau|[a-z])(?:,(?:\\tau|[a-z]))*\\in(?:\\math(?:bb|cal|frak|bf|scr)\{?[HhCRD]\}?|[HℍℂC])
      (?:\^\{?(?:\*|\\times|\\ast)\}?)?
    | [abcqu-z](?:,[abcqu-z])*\\neq?0""",
    re.VERBOSE,
)
_SPACING = re.compile(r"\s|\\(?:left|right|[,;:! ])")
_BAR = re.compile(r"\\[lr]?vert(?![A-Za-z])|\\mid(?![A-Za-z])")
_FILLER = """if when whenever suppose supposing assume assuming assumed provided that and we as usual always throughout where
    with is are be such given also further now all any every each for the a an in case of , ; : ( ) <> here so long as
    satisfy satisfies satisfying holds hold"""
_GENERIC = """complex real number numbers variable variables indeterminate indeterminates formal arbitrary any non-zero nonzero
    parameter parameters upper half plane half-plane upper-half lie lies lying unit disc disk open inside nome base fixed
    absolute value modulus less smaller than one 1 positive imaginary part generic values will denote denotes from on
    since because"""
_ARITHMETIC = re.compile(
    r"\b(?:primes?|integers?|odd|even|square\S*|divis\w+|divides|multiples?|coprime|\S*residues?|triangular)\b"
)
_OF_RESIDUES = re.compile(r"\\pmod|\\gcd|^\(.*,.*\)\s*=\s*1$")
_RESTRICTION = re.compile(
    r"\b(?:for|on|at|among|over) (?:[\w-]+ ){0,3}?(?:odd|even|primes?|\S*squares?|coprime|large|multiples"
    r"|(?<!non )negative|certain|suitable|such|these|those"
    r"|almost|infinitely|most|many|remaining|the other)\b(?! (?:parts?|powers?|terms?|exponents?))(?: [\w-]+)?"
    r"|\b(?:odd|even|prime) (?:values|arguments|indices|integers|numbers|cases?)|\botherwise\b"
    r"|\b(?:arguments|parameters|variables) (?:sum|add up|satisfy|are (?:balanced|related|linked|constrained|subject))\b"
)
_SPECIAL_POINT = re.compile(
    r"\b(?:at|for|on|along|near|(?:speciali[sz]\w+|restrict\w*|pass|move|turn) to) (?:this|that|these|those"
    r"|such|the|an?|its|each|every) (?:[\w-]+ ){0,2}"
    r"(?:points?|values?|cusps?|zeros?|roots?|choice|nome|modul(?:us|i)|lattices?|curves?|line|circle|arc|axis|boundary)\b"
    r"(?! (?:, )?(?:we (?:need|recall|note|observe|require|use|turn|are|apply|invoke|can|may|must)|it is (?:conv|useful|worth)))"
    r"|\b(?:(?:square|hexagonal) lattice|(?:every|each|any|an?) [\w-]+ nome|lemniscat\w+|equianharmonic"
    r"|self-dual|self-complementary)|^there (?!is|are|exist)"
)
_VALUE_OF_Q = re.compile(r"-?\s*(?:e\s*\^|\\exp)[\s{(]*-(?:[\d\s{}()/]|\\(?:pi|sqrt|frac))+")
_MERE_MENTION = re.compile(r"(?:partitions|powers?|representations|divisors|function) of $|(?:induction on|in) $")
_AT_BASE = re.compile(
    r"\b(?:for|at|every|each|all|some|those|which|need|want|require|since|because) (?:[\w-]+ ){0,3}(?:(?<!of )"
    r"|(?<=values of )|(?<=value of ))<n(\d+)>(?:(?! (?:we|one|then|the identity)\b)(?: [\w-]+))*"
)
_FINITE_RING = re.compile(r"\\(?:mathbb|Bbb|mathbf)\s*\{?\s*(?:F|Z\s*\}?\s*[/_]\s*\{?[\dp])|GF\(")
_DISMISSAL = re.compile(
    r" (?:is|are|being|follows) (?:trivial|clear|obvious|immediate|easy|similar|analogous|known|from)\b.*"
)
_OF_THE_READER = re.compile(
    r"\b(?:readers?|familiar\w*|knowledge|acquaint\w+|no confusion|context is clear|otherwise (?:stated|specified|noted))\b"
)
_OF_THE_BASE = re.compile(r"<[ec>]|\b(?:modul(?:us|i|o)|nome|points?|lattice|case|base|periods?|ratio)\b")
_MODULO = re.compile(r"\b(?:modulo|mod) (?:(\d+)|<[nx](\d+)>|\w+)")
_SEVERAL_MODULI = re.compile(r"\b(?:modulo|mod) \S+(?: , (?:\d+|<x\d+>))*(?: ,)? (?:and|or|\( resp\w*) (?:\d|<x)")
_ONE_OF_SEVERAL = re.compile(
    r"\b(?:following|these) (?:[\w-]+ ){0,2}are equivalent"
    r"|\b(?:one|none|some) of the following(?: [\w-]+)? (?:holds?|is|must|occurs)"
)


def is_generic(words: str) -> bool:
    """Whether some words say no more than that a letter is a variable."""
    return set(words.split()) <= {*_FILLER.split(), *_GENERIC.split()}


def _is_harmless(text: str) -> bool:
    """Whether a condition leaves an open set of values, on which an identity holds only if it holds throughout."""
    return bool(_HARMLESS.fullmatch(_SPACING.sub("", _BAR.sub("|", text))))


class ProseConditions:
    """Reads the conditions of a sentence. What has been read is struck from `text`, in which every place stays."""

    def __init__(self, sentence: Sentence, is_defined: Callable[[Use], bool]) -> None:
        self._sentence = sentence
        self._is_defined = is_defined
        self.text = sentence.text
        self.ranges: list[PlacedRange] = []
        self.variables: list[MathText] = []
        """The letters that the words declare to be integers or complex variables."""

    def strike(self, start: int, end: int) -> None:
        """Note that a part has been read."""
        self.text = self.text[:start] + READ.ljust(end - start) + self.text[end:]

    def strike_equation(self, start: int) -> None:
        """The same for the equation at a place."""
        if self.text.startswith("<e", start):
            self.strike(start, self.text.index(">", start) + 1)

    def strike_words(self, start: int, end: int) -> None:
        """The same for a part, but for the equations and the conditions in it."""
        for match in re.finditer(".+", re.sub(r"<[ec]\d+>", lambda one: "\n" * len(one[0]), self.text[start:end])):
            if len(match[0]) >= len(READ):
                self.strike(start + match.start(), start + match.end())

    def _is_denied(self, start: int) -> bool:
        return bool(_DENIAL.search(self._sentence.text[max(0, start - 45) : start]))

    def read_ranges(self) -> None:
        """Read `for all n ≥ 0`, `every positive integer k`, `n odd` and the like, and pass over `|q| < 1`."""
        for pattern in _INTEGERS:
            for match in pattern.finditer(self.text):
                if not self._is_denied(match.start()):
                    self._in_words(match)
        for match in _VARIABLES.finditer(self.text):
            formulas = self._sentence.formulas_in(match["names"])
            if all(letter_of(one.text) for one in formulas) and not self._is_denied(match.start()):
                self.variables += formulas
                self.strike(*match.span())
        for match in MARKER.finditer(self.text):
            if match[1] not in "ce":
                continue
            written = self._sentence.formulas[int(match[2])].text
            text = self._as_one_value(written, match)
            is_range = match[1] == "c" or text != written or is_range_as_equation(text)
            found = ranges_of(text) if is_range and len(text) < 200 and not self._is_denied(match.start()) else []
            if any(self._is_defined(Use(one.letter)) for one in found):
                continue
            self.ranges += [PlacedRange(one, match.start(), True) for one in found]
            if found or _is_harmless(text):
                self.strike(*match.span())

    def _as_one_value(self, text: str, marker: re.Match[str]) -> str:
        """`If k = 5, then` as a range of one value."""
        found = re.fullmatch(r"(\\ell|[jklmnrst])\s*=\s*(\d+)", text)
        has_then = self.text.startswith((" , then", " then"), marker.end())
        is_supposed = has_then and self.text.endswith("if ", 0, marker.start())
        return f"{found[2]} <= {found[1]} <= {found[2]}" if found and is_supposed else text

    def _in_words(self, match: re.Match[str]) -> None:
        noun, formulas = match["noun"], self._sentence.formulas_in(match["names"])
        is_condition = match["names"].startswith("<c")
        letters = [letter_of(one.text) for one in formulas]
        if is_condition:
            letters = [one.letter for one in ranges_of(formulas[0].text)]
        if not letters or None in letters or (not noun and set(letters) & CONTINUOUS):
            return
        for letter in (usual_spelling(str(one)) for one in letters):
            is_signless = "integer" in noun and not re.search("negative|positive", noun)
            clause = f"{letter} in Z" if is_signless and letter != "n" else f"{letter} >= {int('positive' in noun)}"
            is_vague = not re.search("negative|positive", noun) and not clause.endswith("Z")
            if noun or letter == "n":
                self.ranges.append(PlacedRange(Range(letter, clause, is_vague), match.start(), False))
            if parity := re.search("odd|even", noun):
                self.ranges.append(
                    PlacedRange(Range(letter, "", True, 2, int(parity[0] == "odd")), match.start(), False)
                )
        if noun and not is_condition:
            self.variables += formulas
        self.strike(*match.span("noun" if is_condition else 0))

    def hypothesis(self, start: int, end: int) -> Hypothesis | None:
        """The hypothesis in a stretch of the sentence, unless all of it has been read."""
        text = _DISMISSAL.sub("", self.text[start:end])
        if set(text.split()) <= set(_FILLER.split()) or _OF_THE_READER.search(text):
            return None
        formulas = self._sentence.formulas_in(text)
        uses = [use for math in formulas for use in uses_in(math.text) if use.stem not in ("gcd", "mod")]
        letters = frozenset(use.usual_name for use in uses)
        signs = {sign[0] for math in formulas for sign in relations(math.text)}
        is_inequality = "<c" in text and not signs & {"=", "\\to", "\\approx"}
        is_on_residues = any(_OF_RESIDUES.search(math.text) for math in formulas)
        is_arithmetic = is_inequality or is_on_residues or _ARITHMETIC.search(text)
        are_plain = all(use.name not in ("q", "tau") and not self._is_defined(use) for use in uses)
        are_letters = all(use.shape == VALUE or len(use.name) == 1 for use in uses)
        is_limited = uses and is_arithmetic and are_plain and are_letters
        words = self._sentence.quoted(self._sentence.text[start:end])
        return Hypothesis(words, self._sentence.place, letters if is_limited else None)

    def after_its_sentence(self, hypothesis: Hypothesis, start: int, end: int) -> Hypothesis | None:
        """What is left of an `if` in a sentence without equations, such as that which says what a partition is."""
        text = self.text[start:end]
        letters = {use.usual_name for math in self._sentence.formulas_in(text) for use in uses_in(math.text)}
        if hypothesis.letters is not None or letters & {"q", "tau"} or _OF_THE_BASE.search(text):
            return hypothesis
        is_arithmetic = _ARITHMETIC.search(text) and not re.search(r"\bpart(?:ition)?s?\b", text)
        return hypothesis._replace(letters=frozenset(letters)) if letters or is_arithmetic else None

    def loose_conditions(self) -> list[Hypothesis]:
        """The conditions that are left, wherever they stand."""
        sentence = self._sentence
        found = [self.hypothesis(*match.span()) for match in MARKER.finditer(self.text) if match[1] == "c"]
        for match in _AT_BASE.finditer(self.text):
            is_base = letter_of(sentence.formulas[int(match[1])].text) in ("q", "tau")
            if is_base and not is_generic(MARKER.sub("", match[0])):
                found.append(Hypothesis(sentence.quoted(match[0]), sentence.place))
        for match in _RESTRICTION.finditer(self.text):
            if not self.text.startswith((" <n", " <c"), match.end()):  # else the letter has its own
                found.append(Hypothesis(match[0], sentence.place, frozenset()))
        for match in MARKER.finditer(self.text):
            if match[1] in "nx" and _VALUE_OF_Q.fullmatch(sentence.formulas[int(match[2])].text):
                found.append(Hypothesis(sentence.quoted(match[0]), sentence.place))
        for pattern in (_SPECIAL_POINT, _ONE_OF_SEVERAL):
            found += [Hypothesis(match[0], sentence.place) for match in pattern.finditer(self.text)]
        return [hypothesis for hypothesis in found if hypothesis]

    def loose_letters(self) -> list[Hypothesis]:
        """Whatever is said of a letter that is left may restrict it."""
        sentence, found = self._sentence, []
        for match in MARKER.finditer(self.text):
            letter = letter_of(sentence.formulas[int(match[2])].text) if match[1] == "n" else None
            before = self.text[max(0, match.start() - 40) : match.start()]
            after = self.text[match.start() : match.end() + 60]
            if letter and letter not in ("q", "tau") and not _MERE_MENTION.search(before):
                words = sentence.quoted(" ".join(before.split()[-3:] + after.split()[:5]))
                found.append(Hypothesis(words, sentence.place, frozenset({usual_spelling(letter)}), "mention"))
        return found

    def modulus(self) -> str | None:
        """The m of `modulo m`; nothing if that is in words or there are several, and None if the sentence has none."""
        sentence, found = self._sentence, set()
        for digits, number in _MODULO.findall(self.text):
            found.add(sentence.formulas[int(number)].text if number else str(digits))
        found |= {one.text[6:-1] for one in sentence.formulas_in(self.text, "x") if one.text.startswith("\\pmod{")}
        has_ring = any(_FINITE_RING.search(one.text) for one in sentence.formulas_in(self.text, "nx"))
        if has_ring or len(found) > 1 or _SEVERAL_MODULI.search(self.text):
            return ""
        return found.pop() if found else None

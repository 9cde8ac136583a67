"""The words around a formula in a question: `Prove that …`, `If …, then …`, `… ≈ 0.59`, `where η is Dedekind's function`."""

import re

from idealtheta.language.source import Source
from idealtheta.language.tokens import CLOSING, END, OPENING, PUNCTUATION, Token, outer_places, spelt, texts_of

_REQUEST = re.compile(
    r"(?:(?:how (?:to|do i|can i|can we|can one|does one)|i want to|please) )?(?:prove|show|verify|deduce)(?: that)?(?: :)? "
    r"|(?:(?:a |an elementary |elementary )?proof (?:of|that)|proving(?: that)?|showing(?: that)?|why (?:is|does))(?: :)? "
    r"|(?:is it true that|it follows that|we have|we get|hence|thus|therefore|so|then|\\implies|\\iff)(?: [:,])? "
)
_LONGEST_REQUEST = 8  # tokens
_HYPOTHESIS = frozenset({"if", "let", "for", "given", "suppose", "assume", "with", "when"})
_DECIMAL = re.compile(
    r"(?:\\approx (?:- )?\d+(?:\.\d+)?(?: \.\.\.?)?|= (?:- )?\d+\.\d+ \.\.\.?)(?= [,;]| \\quad| where| $)"
)
_LONGEST_DECIMAL = 5  # tokens
_DEFINED = re.compile(r"[A-Za-z]\w*(?: _ (?:\w+|\{ \w+ \}))?(?: \( \w+(?: [,;|] \w+)* \))?")
_GLOSSES = {
    "eta": "dedekind",
    "theta": "jacobi",
    "wp": "weierstrass",
    "Gamma": "gamma",
    "R": "rogers",
    "K": "first kind",
    "E": "second kind|eisenstein",
    "lambda": "modular",
    "j": "invariant|j - function",
    "p": "partition function",
    "sigma": "sum of (?:the )?divisors|divisor (?:sum )?function",
    "mu": "mobius|moebius",
    "k": "modulus",
    **dict.fromkeys(("phi", "psi", "chi", "f", "tau"), "ramanujan"),
}
"""For each name the words that say that it has the meaning which the language gives it."""
_VERBS = frozenset({"is", "are", "denotes", "denote", "being"})
_GLOSS_WORDS = """the a usual classical standard ' s - function functions theta eta tau lambda j gamma dedekind jacobi
    weierstrass elliptic euler rogers ramanujan continued fraction complete integral of first second kind eisenstein
    series normalized normalised modular invariant partition sum divisor divisors mobius moebius modulus general"""
_LONGEST_GLOSS = 20  # tokens
_GOLDEN_RATIO = ("=", "GoldenRatio")
_EQUALS = frozenset({"=", "==", "\\equiv"})


def _words(tokens: list[Token]) -> str:
    return "".join(f"{token.text.lower()} " for token in tokens)


def _request(tokens: list[Token]) -> int:
    """The number of tokens of an opening `Prove that` or `Hence`."""
    found = _REQUEST.match(_words(tokens[:_LONGEST_REQUEST]))
    return len(found[0].split()) if found else 0


def _trimmed(tokens: list[Token]) -> list[Token]:
    kept = [at for at, token in enumerate(tokens) if token.text not in PUNCTUATION]
    return tokens[kept[0] : kept[-1] + 1] if kept else []


def _without_requests(tokens: list[Token]) -> list[Token]:
    for _ in range(2):  # then show that
        tokens = _trimmed(tokens[length:]) if (length := _request(tokens)) else tokens
    return tokens


def _claim_first(tokens: list[Token]) -> list[Token]:
    """`If A, then B`, `For A, B` and `A ⟹ B` as `B where A`."""
    is_led = tokens[0].text.lower() in _HYPOTHESIS and len(tokens[0].text) > 1
    places = outer_places(tokens)
    cuts = [at for at in places if tokens[at].text == "\\implies" or (is_led and _request(tokens[at : at + 8]))]
    if is_led and not cuts:
        signs = outer_places(tokens, _EQUALS)
        cuts = [at for at in places if signs and at < signs[0] and tokens[at].text in PUNCTUATION][-1:]
    if not cuts:
        return tokens
    claim, hypothesis = _without_requests(_trimmed(tokens[cuts[0] :])), _trimmed(tokens[is_led : cuts[0]])
    word = "for" if tokens[0].text.lower() == "for" else "where"
    return [*claim, tokens[0]._replace(text=word, whole=True), *hypothesis]


def _without_decimals(tokens: list[Token]) -> list[Token]:
    """Drop the `≈ 0.5923` or `= 0.5923…` that closes an exact equation."""
    signs = outer_places(tokens, _EQUALS | {"\\approx"})
    for at in signs[1:]:
        if found := _DECIMAL.match(_words(tokens[at : at + _LONGEST_DECIMAL])):
            return tokens[:at] + tokens[at + len(found[0].split()) :]
    return tokens


def _without_name(tokens: list[Token]) -> list[Token]:
    """`ψ(q) := A = B` and `ψ(q) =: A`, which give a name to one side, claim only that the others are equal."""
    signs = outer_places(tokens, _EQUALS | PUNCTUATION | {"where", "with"})
    is_named = [tokens[at].text for at in signs[:3]] == [":", "=", "="] and signs[1] == signs[0] + 1
    return tokens[signs[1] + 1 :] if is_named and _DEFINED.fullmatch(spelt(tokens[: signs[0]])) else tokens


def _gloss(source: Source, subject: list[Token], verb: Token, rest: list[Token]) -> list[Token] | None:
    """What to put for `η is the Dedekind eta function`: nothing, as the language says so too. None if it is no gloss."""
    words = _words(rest)
    names = [subject[at].text for at in outer_places(subject) if _is_name(subject, at)]
    if re.fullmatch(r"the golden (?:ratio|mean|section) ", words):
        return [*subject, *(verb._replace(text=text, whole=True) for text in _GOLDEN_RATIO)]
    is_usual = all(name in _GLOSSES and re.search(_GLOSSES[name], words) for name in names)
    if names and is_usual and set(words.split()) <= set(_GLOSS_WORDS.split()):
        return []
    if re.match(r"(?:the|an?) ", words):
        raise source.error(verb.start, "these words are not read; define the name by a formula, or delete them")
    return None


def _without_glosses(source: Source, tokens: list[Token]) -> list[Token]:
    """The tokens with each `NAME is the …` after `where` dropped, or made a definition."""
    out: list[Token] = []
    start, done = None, 0  # where the subject of a gloss would start, and how far the tokens have been copied
    places = outer_places(tokens)
    for k, at in enumerate(places):
        text = tokens[at].text
        if text in ("where", "with") or (text in ("and", ",") and start is None and at >= done):
            start = at + 1
        elif text in _EQUALS:
            start = None
        elif text in _VERBS and start is not None:
            ends = (place for place in places[k : k + _LONGEST_GLOSS] if tokens[place].text in (",", ";", "and"))
            end = next(ends, min(at + _LONGEST_GLOSS, len(tokens)))
            if (meaning := _gloss(source, tokens[start:at], tokens[at], tokens[at + 1 : end])) is not None:
                out += tokens[done:start] + meaning
                done = end
            start = None
    out += tokens[done:]
    while out and out[-1].text in ("where", "with", "and", *PUNCTUATION):
        out.pop()
    return out


def _with_half_plane(tokens: list[Token]) -> list[Token]:
    """`τ is in the upper half plane` as `τ in H`."""
    at = next((at for at, token in enumerate(tokens) if token.text == "upper"), 0) - 2
    if at < 1 or not (found := re.match(r"in the upper (?:- )?half (?:- )?plane ", _words(tokens[at : at + 7]))):
        return tokens
    start = at - (tokens[at - 1].text in ("is", "lies"))
    return [*tokens[:start], tokens[at], tokens[at + 1]._replace(text="H"), *tokens[at + len(found[0].split()) :]]


def _is_name(tokens: list[Token], at: int) -> bool:
    return tokens[at].text.isalpha() and tokens[at].text != "and" and (at == 0 or tokens[at - 1].text != "_")


def with_absolute_values(tokens: list[Token]) -> list[Token]:
    """`|x|` as `abs(x)`, where the bars in a bracket come in pairs and are not those of `d | n` or `F | U`."""
    texts = [*texts_of(tokens), END]
    if "|" not in texts:
        return tokens
    levels: list[tuple[bool, list[int]]] = [(False, [])]  # whether it is within a subscript, and its bars
    replaced: dict[int, tuple[str, ...]] = {}
    for at, text in enumerate(texts):
        if text in OPENING:
            levels.append((levels[-1][0] or texts[at - 1] == "_", []))
        elif text == "|":
            levels[-1][1].append(at)
        elif (text in CLOSING and len(levels) > 1) or at == len(tokens):
            is_subscript, bars = levels.pop()
            is_operator = any(texts[bar + 1] == "_" or texts[bar + 1][:1] in ("U", "T") for bar in bars)
            if not (is_subscript or is_operator or len(bars) % 2):
                replaced |= {bar: (")",) if k % 2 else ("abs", "(") for k, bar in enumerate(bars)}
    return [
        token._replace(text=text, whole=token.whole or at in replaced)
        for at, token in enumerate(tokens)
        for text in replaced.get(at, (token.text,))
    ]


def unframed(source: Source, tokens: list[Token]) -> list[Token]:
    """The tokens of the claim, and after it those of its hypotheses."""
    tokens = _with_half_plane(_without_requests(tokens))
    tokens = _without_name(_without_decimals(_claim_first(tokens))) if tokens else tokens
    return _without_glosses(source, tokens) if any(token.text in _VERBS for token in tokens) else tokens

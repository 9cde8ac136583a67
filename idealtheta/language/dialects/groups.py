"""TeX's ways of grouping, put as plain text has them: braces that are left out or idle, infix commands, raised primes."""

import re

from idealtheta.language.dialects.stacks import unstacked
from idealtheta.language.source import Source
from idealtheta.language.tokens import CLOSING, END, OPENING, PLAIN, Token, partners, spelt, texts_of

_ARGUMENTS = {"\\frac": 2, "\\binom": 2, "\\qbinom": 2, "\\legendre": 2, "\\sqrt": 1}
_REORDERED = {"\\root": ["\\sqrt", "["], "\\of": ["]"], "\\underset": ["_"], "\\overset": ["^"]}
_INFIX = {"\\over": "\\frac", "\\choose": "\\binom"}
_HYPERGEOMETRIC = re.compile(r"(?:\{ \} )?_ (?:2|\{ 2 \}) F _ (?:1|\{ 1 \})$")
_POINT = r"(?:\d+ )?(?:pi )?(?:[u-z]|tau)(?: / \d+)?"
_OF_A_POINT = re.compile(rf"(?:theta(?:\d| _ \d| _ \{{ \d \}})|eta|wp) \}} \( {_POINT}(?: [-+|] {_POINT})* \)")
_IDLE_IN_BRACES = re.compile(r"|[,.]|\( mod|[A-Za-z]\w*(?: '| _ \d+| _ \{ \d+ \})*")
_LONGEST_NAME, _LONGEST_QUOTIENT = 12, 48  # tokens
_LEADS = frozenset(
    {*OPENING, "\\pm", "\\mp", "\\approx", "\\implies", "+", "-", "*", "/", "=", "==", "\\equiv", "\\quad", "for"}
)
_FOLLOWS = _LEADS - OPENING.keys() - {"\\quad"} | CLOSING | {",", "."}


def _in_usual_order(source: Source, tokens: list[Token]) -> list[Token]:
    """`\\root 4 \\of x` as `\\sqrt[4] x`, and `\\underset{n=1}{\\overset{\\infty}{\\sum}}` as `\\sum_{n=1}^{\\infty}`."""
    texts = texts_of(tokens)
    if _REORDERED.keys().isdisjoint(texts):
        return tokens
    closer, out, at = partners(texts), [], 0
    while at < len(tokens):
        start, scripts, depth = at, [], 0
        while texts[at] in ("\\underset", "\\overset") and closer.get(at + 1, len(texts)) + 2 < len(texts):
            end = closer[at + 1] + 1
            scripts += [tokens[at]._replace(text=_REORDERED[texts[at]][0]), *tokens[at + 1 : end]]
            depth += texts[end] == "{"
            at = end + (texts[end] == "{")
        if scripts and texts[at] in ("sum", "prod") and texts[at + 1 : at + 1 + depth] == ["}"] * depth:
            out += [tokens[at], *scripts]
        elif texts[start] in ("\\underset", "\\overset"):
            raise source.error(tokens[start].start, "this note on a sign may be a part of the claim; write it out")
        else:
            out += [tokens[at]._replace(text=text) for text in _REORDERED.get(texts[at], [texts[at]])]
        at += 1 + depth
    return out


def _primes(tokens: list[Token]) -> list[Token]:
    """`^{\\prime\\prime 2}` as `''^{2}`, and `^\\prime` as `'`."""
    out: list[Token] = []
    primed = False
    for token in tokens:
        tail = texts_of(out[-2:])
        prime = token._replace(text="'")
        if token.text not in ("\\prime", "'"):
            if primed and token.text == "}":
                del out[-2:]
            else:
                out.append(token)
            primed = False
        elif primed := tail == ["^", "{"]:
            out.insert(len(out) - 2, prime)
        elif tail[-1:] == ["^"]:
            out[-1] = prime
        else:
            out.append(prime)
    return out


def _first_sign(source: Source, token: Token) -> list[Token]:
    """A typed run such as `q2` as its first character, which is all that TeX takes for an argument, and the rest."""
    if token.whole or not token.text.isalnum():
        return [token]
    rest = re.compile(PLAIN).finditer(source.text, token.start + 1, token.end)
    return [Token(token.text[0], token.start, token.start + 1), *(Token(found[0], *found.span()) for found in rest)]


def _braced(source: Source, tokens: list[Token]) -> list[Token]:
    """Put braces around each argument of \\frac, \\binom and \\sqrt that has none, as in `\\frac q2`."""
    out: list[Token] = []
    waiting, owed = tokens[::-1], [0]  # for each open bracket, the arguments that are yet to come in it
    while waiting:
        token = waiting.pop()
        if token.text in OPENING:
            is_degree = token.text == "[" and bool(out) and out[-1].text == "\\sqrt"
            owed[-1] -= owed[-1] > 0 and not is_degree
            owed.append(0)
        elif token.text in CLOSING:
            owed = owed[:-1] or [0]
        elif owed[-1] and token.text[0].isalnum():
            first, *rest = _first_sign(source, token)
            group = [Token("{", first.start, first.start), first, Token("}", first.end, first.end)]
            waiting += reversed(group + rest)
            continue
        else:
            owed[-1] = _ARGUMENTS.get(token.text, 0) * (source.text[token.start] != "√")
        out.append(token)
    return out


def _prefixed(tokens: list[Token]) -> list[Token]:
    """`{a \\over b}` as `{\\frac{a}{b}}`, `{n \\choose k}` as `{\\binom{n}{k}}`, and `{}_2F_1` as `hyp2f1`."""
    out: list[Token] = []
    opened: list[tuple[int, bool]] = []  # each open bracket's place, and whether it holds \over
    for token in tokens:
        if token.text in _INFIX and opened and not opened[-1][1]:
            place = opened[-1][0] + 1
            start = out[place].start if place < len(out) else token.start
            out[place:place] = [Token(_INFIX[token.text], start, start), Token("{", start, start)]
            out += [token._replace(text="}"), token._replace(text="{")]
            opened[-1] = (opened[-1][0], True)
            continue
        if token.text in OPENING:
            opened.append((len(out), False))
        elif token.text in CLOSING and opened and opened.pop()[1]:
            out.append(token._replace(text="}"))
        out.append(token)
        if token.text in ("1", "}") and (length := _hypergeometric(out)):
            out[-length:] = [Token("hyp2f1", out[-length].start, token.end, True)]
    return out


def _hypergeometric(tokens: list[Token]) -> int:
    """The number of tokens of a closing `{}_2F_1`, or 0."""
    found = _HYPERGEOMETRIC.search(spelt(tokens[-11:])) if len(tokens) > 4 else None
    return len(found[0].split()) if found else 0


def _with_arguments(tokens: list[Token]) -> list[Token]:
    """`\\frac{\\theta_1'}{\\theta_1}(z)` with the argument above and below the bar."""
    texts = texts_of(tokens)
    if "'" not in texts:
        return tokens
    closer, out = partners(texts), list(tokens)
    for at in reversed([at for at, text in enumerate(texts) if text == "\\frac"]):
        top = closer.get(at + 1, at)
        bottom = closer.get(top + 1, at)
        end = closer.get(bottom + 1, at)
        if end > bottom > top and end - at < _LONGEST_QUOTIENT:
            above, below = texts[at + 2 : top], texts[top + 2 : bottom]
            is_quotient = above != below == [text for text in above if text != "'"]
            if is_quotient and _OF_A_POINT.fullmatch(" ".join(texts[top + 2 : end + 1])):
                argument = tokens[bottom + 1 : end + 1]
                out[top : end + 1] = [*argument, *tokens[top:bottom], *argument, tokens[bottom]]
    return out


def _is_one_operator(texts: list[str], closer: dict[int, int], at: int) -> bool:
    """Whether the group that opens here is a sum or a product over an index, whose end it shows."""
    end, at = closer[at], at + 1
    if texts[at] not in ("sum", "prod"):
        return False
    while at < end and texts[at] not in ("+", "-", "=", "\\equiv", ","):
        at = closer.get(at, at) + 1
    return at >= end


def _has_two_arguments(texts: list[str], at: int) -> bool:
    return _ARGUMENTS.get(texts[at]) == 2 or texts[at : at + 2] == ["\\sqrt", "["]


def _ungrouped(tokens: list[Token], invisible: frozenset[int]) -> list[Token]:
    """Drop the braces of a colour, and those around a name, as in `{\\theta_3}(z)`, or a bracket: `\\eta{(\\tau)}`."""
    texts = [*texts_of(tokens), END]
    closer = partners(texts)
    arguments = {closer.get(at + 1, at + 1) + 1 for at in range(len(tokens)) if _has_two_arguments(texts, at)}
    last = len(tokens) - 1
    dropped = {0, last} if texts[0] == "{" and texts[last] == "}" and closer.get(0) == last else set()
    for at, end in closer.items():
        if (texts[at], texts[end]) != ("{", "}") or texts[at - 1] in ("^", "_", *_ARGUMENTS) or at in arguments:
            continue
        is_name = end - at < _LONGEST_NAME and _IDLE_IN_BRACES.fullmatch(" ".join(texts[at + 1 : end]))
        is_bracket = texts[at + 1] == "(" and closer.get(at + 1) == end - 1
        is_operator = texts[at + 1 : at + 3] == ["\\frac", "{"] and texts[at + 3] in ("d", "partial")
        is_operator = is_operator and closer.get(closer.get(at + 2, at) + 1) == end - 1 and texts[end + 1] != "^"
        is_decoration = tokens[at].start in invisible and not _is_one_operator(texts, closer, at)
        if is_name or is_bracket or is_operator or is_decoration:
            dropped |= {at, end}
    return [token for at, token in enumerate(tokens) if at not in dropped]


def _without_idle_spaces(source: Source, tokens: list[Token]) -> list[Token]:
    """A wide space between two operands is kept, since it parts them and is no product."""
    out: list[Token] = []
    for token in tokens:
        if token.text in _FOLLOWS and out and out[-1].text == "\\quad":
            out.pop()
        starts_row = token.text == "\\quad" and out and "\\\\" in source.text[out[-1].end : token.start]
        if token.text != "\\quad" or (out and out[-1].text not in _LEADS and not starts_row):
            out.append(token)
    return out


def regrouped(source: Source, tokens: list[Token], invisible: frozenset[int]) -> list[Token]:
    """The tokens as the parser takes them. `invisible` has the places of the braces that belong to a decoration."""
    tokens = _braced(source, unstacked(_primes(_in_usual_order(source, tokens))))
    return _without_idle_spaces(source, _ungrouped(_with_arguments(_prefixed(tokens)), invisible))

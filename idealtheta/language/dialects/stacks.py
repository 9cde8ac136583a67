"""What LaTeX sets one above the other: the conditions under a sum, Gaussian binomials, and the parameters of ᵣφₛ."""

import re

from idealtheta.language.tokens import (
    CLOSING,
    END,
    GROUP,
    OPENING,
    Token,
    outer_places,
    partners,
    spelt,
    split_at,
    texts_of,
)

ATOP = "\\atop"
"""The token between two rows of a stack."""
_ROW = r"(?:(?!\\\\|\\end|\\equiv)[^=]){0,200}+"
_STACK = re.compile(
    rf"""\\substack\s*{GROUP}
    | \\begin\s*\{{subarray\}}(?s:.){{0,400}}?\\end\s*\{{subarray\}}
    | \\begin\s*\{{(?:(?:[bp]|small)?matrix\}}|array\}}\s*\{{c\}})
      {_ROW}\\\\(?!\s*[+&*]|\s*-\s++(?!\\end)){_ROW}\\end\s*\{{\w+\}}""",
    re.VERBOSE,
)
_COUNT = r"_ (\d|\{ \d \})"
_BASIC_SERIES = re.compile(rf"(?P<group>\{{ )?(?:\{{ \}} )?{_COUNT} (phi|psi|F) {_COUNT}(?(group) \}})$")
_LONGEST_HEAD = 13  # tokens
_BETWEEN_PARAMETERS = (",", ";", "|", ATOP, "\\quad")
_MATRICES = {"bmatrix}": "[", "pmatrix}": "("}
_BINOMIALS = {"[": "\\qbinom", "(": "\\binom"}


def stacked_rows(text: str) -> dict[int, list[str]]:
    """The tokens for the `\\\\`, `\\begin` and `\\end` of each stack in a text, by their places."""
    found: dict[int, list[str]] = {}
    if "\\\\" not in text:
        return found
    for stack in _STACK.finditer(text):
        found |= {stack.start() + row.start(): [ATOP] for row in re.finditer(r"\\\\", stack[0])}
        if stack[0].startswith("\\begin"):
            opening = _MATRICES.get(stack[0][-len("pmatrix}") :], "{")
            found[stack.start()] = [opening]
            found[stack.start() + stack[0].rindex("\\end")] = [OPENING[opening]]
    return found


def _opened(tokens: list[Token]) -> list[Token]:
    """The tokens without the braces around a stack among them."""
    closer = partners(texts_of(tokens))
    for at in outer_places(tokens):
        inside = tokens[at + 1 : closer.get(at, at)]
        if tokens[at].text == "{" and outer_places(inside, {ATOP}):
            return [*tokens[:at], *inside, *tokens[closer[at] + 1 :]]
    return tokens


def _parameters(inside: list[Token]) -> list[list[Token]]:
    """The items in the bracket of a basic hypergeometric series. A dash stands for an empty list."""
    items = split_at(_opened(inside), _BETWEEN_PARAMETERS)
    return [item for item in items if any(token.text != "-" for token in item)]


def _basic_series(before: list[Token], bracket: list[Token]) -> list[Token] | None:
    """`{}_2\\phi_1(a, b; c; q, z)` as `basicphi(2, 1, a, b, c, q, z)`. Its head is taken from the tokens before."""
    head = _BASIC_SERIES.search(spelt(before[-_LONGEST_HEAD:]))
    if head is None:
        return None
    r, s = (count.strip("{ }") for count in (head[2], head[4]))
    first = before[-len(head[0].split())]
    del before[-len(head[0].split()) :]
    call = [first._replace(text=text, whole=True) for text in (f"basic{head[3]}", "(", r, ",", s)]
    for item in _parameters(bracket[1:-1]):
        call += [item[0]._replace(text=","), *item]
    return [*call, bracket[-1]._replace(text=")")]


def _binomial(bracket: list[Token]) -> list[Token] | None:
    """`[n \\atop k]` and `{n \\brack k}` as `\\qbinom{n}{k}`, and `(n \\atop k)` as `\\binom{n}{k}`."""
    opening, closing, inside = bracket[0], bracket[-1], bracket[1:-1]
    inside = inside if opening.text == "{" else _opened(inside)
    bars = outer_places(inside, (ATOP, "\\brack"))
    if len(bars) != 1:
        return None
    bar = inside[bars[0]]
    if bar.text == ATOP and opening.text == "{":
        return None
    command = "\\qbinom" if bar.text == "\\brack" else _BINOMIALS[opening.text]
    top = [opening._replace(text="{"), *inside[: bars[0]], bar._replace(text="}")]
    bottom = [bar._replace(text="{"), *inside[bars[0] + 1 :], closing._replace(text="}")]
    return [opening._replace(text=command), *top, *bottom]


def unstacked(tokens: list[Token]) -> list[Token]:
    """The tokens with each binomial as a command, and each basic hypergeometric series as a call."""
    texts = {token.text for token in tokens}
    if texts.isdisjoint((ATOP, "\\brack")) and ("_" not in texts or texts.isdisjoint(("phi", "psi", "F"))):
        return tokens
    levels: list[list[Token]] = [[]]
    for token, following in zip(tokens, [*texts_of(tokens[1:]), END], strict=True):
        if token.text in OPENING:
            levels.append([])
        levels[-1].append(token)
        if token.text in CLOSING and len(levels) > 1:
            bracket, before = levels.pop(), levels[-1]
            is_group = bracket[0].text == "{" and following != "_"
            if series := _basic_series(before, bracket):
                before += series
            elif binomial := _binomial(bracket):
                before += [bracket[0], *binomial, token] if is_group else binomial
            else:
                before += bracket
    return [token for level in levels for token in level]

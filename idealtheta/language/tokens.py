"""Tokens, and a cursor over them."""

from collections.abc import Container, Iterable
from itertools import pairwise
from typing import NamedTuple

from idealtheta.language.source import ReadError, Source, quoted

END = ""
SLOT = "♯"
"""What stands for Mathematica's `#`, which would else start a comment."""
OPENING = {"(": ")", "[": "]", "{": "}"}
CLOSING = frozenset(OPENING.values())
COMMANDS = frozenset({"\\frac", "\\sqrt", "\\binom", "\\qbinom", "\\legendre"})
"""Those that start a factor."""
SEPARATORS = frozenset({",", ";", "\\quad"})
PUNCTUATION = SEPARATORS | {".", ":"}
ORDER_SIGNS = frozenset({">=", ">", "<=", "<"})
RELATIONS = ORDER_SIGNS | {"=", "!=", "in"}
"""Those of a range or a definition."""
PLAIN = r"[A-Za-z][A-Za-z0-9]*|[0-9]+(?:\.[0-9]+)?|\.\.\.?|(?<![\w)\]}])\.[0-9]+|\*\*|===?|[<>!]=|\S"
GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
"""The pattern of a pair of braces, with two more levels within."""
_LOOK_AHEAD = 12


class Token(NamedTuple):
    """A word, a number or a sign, and the stretch of the source that spells it."""

    text: str
    start: int
    end: int
    whole: bool = False
    """Whether it is one sign, like \\zeta, or is set as text. It is then never taken for letters side by side."""


def texts_of(tokens: Iterable[Token]) -> list[str]:
    """The tokens without their places."""
    return [token.text for token in tokens]


def spelt(tokens: Iterable[Token]) -> str:
    """The tokens with a space between each two, as patterns match them."""
    return " ".join(texts_of(tokens))


def partners(texts: list[str]) -> dict[int, int]:
    """For the place of each opening bracket, that of the one that closes it."""
    found: dict[int, int] = {}
    stack: list[int] = []
    for at, text in enumerate(texts):
        if text in OPENING:
            stack.append(at)
        elif text in CLOSING and stack:
            found[stack.pop()] = at
    return found


def outer_places(tokens: list[Token], wanted: Container[str] | None = None) -> list[int]:
    """The places of the tokens, or of the wanted ones, that are in no bracket. The outermost brackets are in none."""
    places, depth = [], 0
    for at, token in enumerate(tokens):
        depth -= token.text in CLOSING
        if depth == 0 and (wanted is None or token.text in wanted):
            places.append(at)
        depth += token.text in OPENING
    return places


def split_at(tokens: list[Token], separators: Container[str]) -> list[list[Token]]:
    """The items of a list."""
    cuts = [-1, *outer_places(tokens, separators), len(tokens)]
    return [tokens[start + 1 : end] for start, end in pairwise(cuts)]


class Cursor:
    """A position in a list of tokens."""

    def __init__(self, source: Source, tokens: list[Token]) -> None:
        end = tokens[-1].end if tokens else source.start
        self.source = source
        self.tokens = tokens + [Token(END, end, end)] * _LOOK_AHEAD
        self.texts = texts_of(self.tokens)
        self.at = 0
        self._partners: dict[int, int] | None = None

    def peek(self, ahead: int = 0) -> str:
        """A token that is yet to be read."""
        return self.texts[self.at + ahead]

    def take(self, *texts: str) -> bool:
        """Read these tokens, if they come next."""
        found = self.texts[self.at] == texts[0] and tuple(self.texts[self.at : self.at + len(texts)]) == texts
        self.at += found * len(texts)
        return found

    def pop(self) -> str:
        """Read the next token, whatever it is."""
        self.at += 1
        return self.texts[self.at - 1]

    def skip(self, words: Container[str]) -> bool:
        """Read as many of these tokens as come next, and say whether any did."""
        start = self.at
        while self.texts[self.at] in words:
            self.at += 1
        return self.at > start

    def expect(self, text: str) -> None:
        """Read a token that must come next."""
        if not self.take(text):
            raise self.unexpected(quoted(text))

    def spaced(self) -> bool:
        """Whether there is white space before the next token."""
        return self.tokens[self.at].start > self.tokens[self.at - 1].end

    def past(self, at: int) -> int:
        """The place after a token, or after the whole bracket that it opens. An open bracket reaches to the end."""
        if self.texts[at] not in OPENING:
            return at + 1
        if self._partners is None:
            self._partners = partners(self.texts)
        return self._partners.get(at, len(self.texts) - _LOOK_AHEAD - 1) + 1

    def level(self, at: int) -> list[int]:
        """The places of the tokens from this one to the end of its bracket, without those in inner brackets."""
        places = []
        while self.texts[at] != END and self.texts[at] not in CLOSING:
            places.append(at)
            at = self.past(at)
        return places

    def find(self, wanted: Container[str], at: int = 0) -> list[int]:
        """Those places of a `level` that hold one of the wanted tokens."""
        return [place for place in self.level(at) if self.texts[place] in wanted]

    def phrase(self, start: int, end: int) -> str:
        """Some tokens with a space between each two, and without braces."""
        return " ".join(text for text in self.texts[start:end] if text not in "{}")

    def remove(self, start: int, end: int) -> None:
        """Take out tokens that have been read ahead of their turn."""
        del self.tokens[start:end], self.texts[start:end]
        self._partners = None

    def error(self, cause: str, at: int | None = None) -> ReadError:
        """The error for a cause at a token, by default the next."""
        return self.source.error(self.tokens[self.at if at is None else at].start, cause)

    def unexpected(self, wanted: str) -> ReadError:
        """The error for a token that does not fit."""
        text, start, end, _ = self.tokens[self.at]
        if text == "...":
            return self.error("a formula cannot hold '...': write every term")
        found = "the end of the formula" if text == END else quoted(self.source.text[start:end] or text)
        return self.error(f"expected {wanted}, but found {found}")

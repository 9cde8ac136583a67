"""TeX's tokens, each with its place, and a stream that reads them as TeX reads arguments."""

import re
from collections.abc import Iterable
from typing import NamedTuple

PARAGRAPH = "\\par"
TROUBLE = "\\ trouble "
"""No source spells this. It starts a token that stands for text which was not read, and the reason follows."""

_UNREAD = "verbatim|Verbatim|lstlisting|minted|comment|alltt|filecontents|sageblock|sagesilent|pycode|luacode|CCSXML"
_TOKEN = re.compile(
    rf"""(?P<unread>\\begin\s*\{{(?P<name>(?:{_UNREAD})\*?)\}}(?s:.*?)(?:\\end\s*\{{(?P=name)\}}|\Z)
      | \\(?:verb\*?|lstinline)(?P<fence>[^A-Za-z\s{{\[])[^\n]*?(?:(?P=fence)|$)
      | \\(?:url|href|lstinline)\{{[^{{}}\n]*+\}})
    | (?P<comment>%[^\n]*+(?:\n[^\S\n]*+(?![\n]))?)
    | (?P<blank>\n(?:[^\S\n]*+\n)++)
    | \\[A-Za-z@]++ | \\[^\n]? | \#[1-9\#]? | [^\S\n]++ | [A-Za-z0-9]{{1,40}}+ | (?s:.)""",
    re.VERBOSE | re.MULTILINE,
)


class TexToken(NamedTuple):
    """A command, a sign, some space, or a run of letters and digits."""

    text: str
    file: str
    line: int
    depth: int = 0
    """The number of macros within each other that made it; -1 for a command that is never expanded."""

    def spelt(self, text: str) -> "TexToken":
        """Other text at the same place."""
        return TexToken(text, self.file, self.line, self.depth)

    def group(self, inside: Iterable["TexToken"]) -> list["TexToken"]:
        """Some tokens in braces at the same place."""
        return [self.spelt("{"), *inside, self.spelt("}")]

    @property
    def is_command(self) -> bool:
        """Whether it is a backslash and a name."""
        return self.text[0] == "\\" and (self.text[1:2].isalpha() or self.text[1:2] == "@")


def tokens_of(text: str, file: str, line: int = 1) -> list[TexToken]:
    """The tokens of a text, without its comments and its verbatim parts."""
    tokens = []
    for match in _TOKEN.finditer(text):
        if match["blank"]:
            tokens.append(TexToken(PARAGRAPH, file, line))
        elif match["unread"]:
            tokens.append(TexToken(" ", file, line))
        elif not match["comment"]:
            tokens.append(TexToken(" " if match[0].isspace() or match[0] == "\\" else match[0], file, line))
        line += match[0].count("\n")
    return tokens


def text_of(tokens: Iterable[TexToken]) -> str:
    """The tokens written out, for a name or a label."""
    return "".join(token.text for token in tokens).strip()


class Stream:
    """Tokens that are yet to be read."""

    def __init__(self, tokens: list[TexToken]) -> None:
        self.waiting = tokens[::-1]

    def __bool__(self) -> bool:
        return bool(self.waiting)

    def peek(self) -> str:
        """The text of the next token, or nothing at the end."""
        return self.waiting[-1].text if self.waiting else ""

    def pop(self) -> TexToken:
        """Read the next token."""
        return self.waiting.pop()

    def push(self, tokens: list[TexToken]) -> None:
        """Let these tokens come next."""
        self.waiting += reversed(tokens)

    def skip_spaces(self) -> None:
        """Read any space that comes next."""
        while self.peek() == " ":
            self.pop()

    def take(self, text: str) -> bool:
        """Read this token, and any space before it, if it comes next."""
        place = len(self.waiting) - 1
        while place >= 0 and self.waiting[place].text == " ":
            place -= 1
        if place < 0 or self.waiting[place].text != text:
            return False
        del self.waiting[place:]
        return True

    def single(self) -> TexToken:
        """Read one token as TeX counts them: of a run of letters, only the first."""
        token = self.pop()
        if len(token.text) > 1 and token.text[0].isalnum():
            self.push([token.spelt(token.text[1:])])
            return token.spelt(token.text[0])
        return token

    def until(self, closing: str) -> list[TexToken]:
        """Read up to a sign that stands in no inner braces, and that sign."""
        found: list[TexToken] = []
        depth = 0
        while self.waiting:
            token = self.pop()
            if token.text == closing and depth <= 0:
                break
            depth += (token.text == "{") - (token.text == "}")
            found.append(token)
        return found

    def argument(self) -> list[TexToken]:
        """Read a group, or else one token."""
        self.skip_spaces()
        if self.take("{"):
            return self.until("}")
        return [self.single()] if self.peek() not in ("", "}") else []

    def option(self) -> list[TexToken] | None:
        """Read an argument in square brackets, if one comes next."""
        return self.until("]") if self.take("[") else None

"""Markdown as the tokens of a LaTeX document with the same lines."""

import re

from idealtheta.language.documents.layout import formulas, without_comments
from idealtheta.language.documents.markup.tokens import PARAGRAPH, TexToken, tokens_of

_IN_PARAGRAPH = r"(?:[^\\{0}\n]|\\.|\\?\n(?![^\S\n]*+\n))"
_PART = re.compile(
    rf"""^[ >]*+(?P<fence>```++|~~~++)[^\S\n]*+\{{?\.?(?P<language>[\w/+-]*+)[^\n`]*+\n
        (?P<code>(?s:.*?))(?:^[ >]*+(?P=fence)[`~]*+[^\S\n]*+$|\Z)
    | (?P<comment><!--(?s:.*?)(?:-->|\Z)|\A---\n\w+:(?s:.{{0,4000}}?)\n---$)
    | (?P<display>\$\$(?:[^$]|\$(?!\$)){{0,20000}}+\$\$|\\\[(?:(?!\\\[){_IN_PARAGRAPH.format("")}){{0,20000}}?\\\]
        |\\begin\{{(?P<name>[a-zA-Z]++\*?)\}}(?s:.{{0,20000}}?)\\end\{{(?P=name)\}})
    | \$`(?P<quoted>[^`]++)`\$
    | (?P<inline>\${_IN_PARAGRAPH.format("$")}++\$(?!\d)|\\\({_IN_PARAGRAPH.format("")}{{0,2000}}?\\\))
    | `(?P<typed>[^`\n]++)`
    | (?P<struck>~~[^~]{{1,2000}}+~~)
    | ^[ ]{{0,3}}(?P<heading>\#{{1,6}})[ ]
    | ^[ >]*+(?P<item>[-*+]|\d{{1,3}}[.)])[ ]
    | ^(?P<bare>[^\n$`]*?(?:=|≡)[^\n$`]*+)$
    | (?P<blank>\n(?:[ \t>]*+\n)++)
    | \]\([^()\s]*+\) | </?[a-z]++[^<>\n$]{{0,200}}+> | \\[$`] | (?P<words>[^\W_]++|[.,;:?!()'=<>≥≤≠^/+-]) | (?s:.)""",
    re.VERBOSE | re.MULTILINE,
)
_HEADINGS = ("\\chapter", "\\section", "\\subsection", "\\subsubsection", "\\paragraph", "\\paragraph")
_TYPESET = ("math", "latex", "tex", "katex")
_WITH_ASSIGNMENTS = ("mathematica", "wolfram", "wl", "mma", "gp", "pari", "parigp", "sage")
_PLAIN = ("", "text", "txt", "plain", "maple", "idealtheta")
_TWO_WORDS = re.compile(r"(?<![\\\w])(?!let |for |mod |where )[A-Za-z]{2,} [a-z]{2,}\b(?![(\[])|^\W*[A-Z][a-z]+ ")
_SIMPLIFIED = re.compile(r"\A(?:Full)?Simplify\[([^,]*(?:,[^=]*)?==.*)\]\Z", re.DOTALL)
_ASSIGNMENT = re.compile(r"\s*[A-Za-z]\w*\s*(?:[\[(][\w, ]*[\])])?\s*:?=(?!=)")


def _as_code(text: str, language: str, file: str, line: int) -> list[TexToken]:
    """Each statement of some code as a sentence of its own, whose formula no macro changes."""
    tokens: list[TexToken] = []
    assigns = language in _WITH_ASSIGNMENTS or (not language and "==" in text)
    rows = without_comments(text).replace(";\n", " \n")
    for formula in formulas(re.sub(r"(?m)^Out\[.*", "", rows), file):
        source = formula.source
        body, at = source.text[source.start :], line + source.line - 1
        if formula.defined:
            body = f"{formula.defined.replace('_]', ']').replace('_,', ',')} := {body}"
        elif assigns and "==" not in body and not _ASSIGNMENT.match(body):
            continue
        body = _SIMPLIFIED.sub(r"\1", body.strip())
        verb = "Let " if formula.defined or (assigns and _ASSIGNMENT.match(body)) else "We have "
        if language in ("gp", "pari", "parigp"):
            body = re.sub(r"\beta\(([qx](?:\^\d+)?)\)", r"qpoch(\1, \1)", body)  # its eta has no factor q^(1/24)
        tokens += [*tokens_of(verb + "\\begin{code}", file, at), TexToken(" " + body, file, at)]
        tokens += tokens_of("\\end{code}. ", file, at)
    return tokens


def _fenced(code: str, language: str, file: str, line: int) -> list[TexToken]:
    if language in _TYPESET:
        is_delimited = re.search(r"\$|\\\[|\\begin\{(?:equation|align\*?\}|gather\*?\}|eqnarray|multline)", code)
        return tokens_of(code if is_delimited else f"\\[{code}\\]", file, line)
    return _as_code(code, language, file, line) if language in (*_WITH_ASSIGNMENTS, *_PLAIN) else []


def _mathematics(text: str, file: str, line: int) -> list[TexToken]:
    """A formula, without the marks of a quotation and the backslashes that only keep Markdown away."""
    text = re.sub(r"\n[ ]*>", "\n", text).replace("\\_", "_").replace("\\*", "*")
    return [token for token in tokens_of(text, file, line) if token.text != PARAGRAPH]


class _Converter:
    def __init__(self, file: str) -> None:
        self.file = file
        self.tokens: list[TexToken] = []
        self._line = 1
        self._in_heading = self._in_list = False

    def _write(self, markup: str) -> None:
        self.tokens += tokens_of(markup, self.file, self._line)

    def convert(self, text: str) -> None:
        at = 0
        while match := _PART.search(text, at):
            if match["bare"] and _TWO_WORDS.search(match["bare"]):  # a line of prose
                match = _PART.match(text, at + 1) if not text[at].isalnum() else re.compile(r"\w+").match(text, at)
                assert match is not None
            self._part(match, text)
            self._line += text.count("\n", at, match.end())
            at = match.end()

    def _part(self, match: re.Match[str], text: str) -> None:
        parts, file, line = match.groupdict(), self.file, self._line
        if self._in_heading and match[0].startswith("\n"):
            self._in_heading = False
            self._write("}")
        if parts.get("fence"):
            self.tokens += _fenced(parts["code"], parts["language"].lower(), file, line + 1)
        elif parts.get("display") or parts.get("inline"):
            self.tokens += _mathematics(match[0], file, line)
        elif formula := parts.get("quoted") or parts.get("typed"):
            if set(formula).isdisjoint("%$#"):
                self.tokens += _mathematics(f"${formula}$", file, line)
        elif parts.get("bare"):
            self.tokens += _as_code(match[0], "text", file, line)
        elif parts.get("heading"):
            self._leave_list()
            self._in_heading = True
            self._write(_HEADINGS[len(parts["heading"]) - 1] + "{")
        elif parts.get("item"):
            self._write("\\item{} " if self._in_list else "\\begin{itemize}\\item{} ")
            self._in_list = True
        elif parts.get("blank"):
            if not re.compile(r"[ \t]|[-*+] |\d+[.)] |\$\$").match(text, match.end()):
                self._leave_list()
            self._write(PARAGRAPH)
        else:
            self.tokens.append(TexToken(match[0] if parts.get("words", True) else " ", file, line))

    def _leave_list(self) -> None:
        if self._in_list:
            self._write("\\end{itemize}")
        self._in_list = False


def markdown_tokens(text: str, file: str) -> list[TexToken]:
    """The tokens of a Markdown text."""
    converter = _Converter(file)
    converter.convert(text)
    return converter.tokens

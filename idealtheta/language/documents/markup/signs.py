"""The signs that part a formula, found in its text: brackets, relations and moduli."""

import re
from collections.abc import Iterator, Sequence

from idealtheta.language.dialects.decoration import is_remark
from idealtheta.language.tokens import GROUP

_OTHER_RELATIONS = """ne neq le leq ge geq leqslant geqslant leqq geqq lt gt in notin nmid nequiv approx sim simeq cong
    asymp to mapsto rightarrow longrightarrow subset subseteq ll gg propto doteq"""
RELATION = (
    r"\\not\s*(?:=|\\[a-z]+|\|)|:=|=:|[<>!]=|->|\\equiv(?![A-Za-z])(?:_\{[^{}]*+\}|_\d)?|[=≡<>≤≥≠≢≈∈∤→]"
    rf"|\\(?:{'|'.join(_OTHER_RELATIONS.split())})(?![A-Za-z])"
)
_BRACKET = r"(?P<open>[(\[{]|\\\{|\\begin\b)|(?P<close>[)\]}]|\\\}|\\end\b)|\\[A-Za-z]++|\\."
_RELATIONS = re.compile(rf"(?P<wanted>{RELATION})|{_BRACKET}")
_SEPARATORS = re.compile(rf"(?P<wanted>[,;|]|\\(?:mid|vert)(?![A-Za-z]))|{_BRACKET}")
_BRACKETS = re.compile(_BRACKET)
_BRACES = re.compile(r"(?P<open>\{)|(?P<close>\})|\\.")

_FONT = r"\\(?:text(?:rm|it|up|normal)?|[mh]box|mathrm|operatorname|mathop)"
_SPACE = r"(?:\s|~|\\[,;:! ])*+"
_WORD_MOD = re.compile(
    rf"(?:{_FONT}\s*\{{|\{{\s*\\rm\b){_SPACE}(?P<open>\(?){_SPACE}mod(?:ulo)?(?![a-z])\.?(?P<rest>(?:[^{{}}]|{GROUP})*+)\}}"
    r"|\\rm\s+mod\b|\\bmod(?![A-Za-z])|(?<![\\\w])mod(?:ulo)?(?![A-Za-z])"
)
_POWER = rf"(?:\d++|\\(?!q?quad|text|label|no|tag|equiv|end|for)[A-Za-z]++|[A-Za-z](?![A-Za-z])|{GROUP})"
_VALUE = rf"{_POWER}(?:[^\S\n]*+[\^*]?[^\S\n]*+{_POWER})*+"
_MODULUS = re.compile(
    rf"""(?:\\left\s*)?\({_SPACE}\{{?\\mod(?![A-Za-z])\}}?{_SPACE}(?P<bracketed>(?:[^()]|\([^()]*+\))*?)(?:\\right\s*)?\)
    | \\(?:pmod|pod)(?![A-Za-z])\s*+(?P<argument>{GROUP}|{_VALUE})
    | \\mod(?![A-Za-z]){_SPACE}(?P<bare>{_VALUE})(?!\s*=)""",
    re.VERBOSE,
)
_ABOVE = r"\\(?:stackrel|overset)\s*"
_DEFINING = re.compile(
    rf"\\(?:coloneqq|coloneq|Coloneqq|triangleq|defeq|eqdef)(?![A-Za-z])|≔|\\mathrel\s*\{{\\mathop\s*\{{?:\}}?\}}\s*="
    rf"|(?:\\colon|\\vcentcolon|:){_SPACE}=|{_ABOVE}\{{[^=]{{0,30}}?(?:def|triangle|Delta)[^=]{{0,5}}\}}\s*(?:\{{=\}}|=)"
)
_ANNOTATED = re.compile(rf"{_ABOVE}(?:{GROUP}|\?)\s*(?:\{{\s*(=|\\equiv)\s*\}}|(=|\\equiv))|\{{\s*(=|\\equiv)\s*\}}")

_NOTE = re.compile(
    rf"{_ABOVE}(?P<note>{GROUP})(?=[\s{{]*(?:=|\\equiv))|\\tag\*?\s*(?P<tag>{GROUP})|\\l?eqno\s*(?P<number>\([^()]*+\)|{GROUP})"
)
_LABEL = re.compile(
    r"(?!.*(?:mod|odd|even))(?:[\w\s.,:'*{}()$~-]|\\(?:text\w*|\w*ref|the\w+|star|ast|d?dag\w*|rm|prime))*+"
)
_ARGUMENT_STEP = re.compile(r"\\sqrt\s*\[[^\]]*+\]|\\[A-Za-z]++|\\.|\S")
_WITH_TWO_ARGUMENTS = re.compile(r"\\(?:\w*frac|\w*binom|\w+set|stackrel|legendre|jacobi|leg|kronecker|textcolor)")
_WITH_ARGUMENTS = re.compile(
    rf"[_^]|{_WITH_TWO_ARGUMENTS.pattern}|\\sqrt.*"
    r"|\\(?:math\w+|text\w*|\w*(?:line|tilde|hat|box|space|phantom|mod)|bar|d?dot|check|bm|boldsymbol"
    r"|operatorname|begin|end|label|tag)"
)
_TWICE_GROUPED = re.compile(rf"(?<=\{{)\{{({GROUP[2:-2]})\}}(?=\s*\}})")
_GROUPED_NAME = re.compile(
    r"\{(?=\s*\\?[A-Za-z])(?!\s*\\(?:rm|it|bf|cal|d?frac|sqrt|sum|prod)\b)\s*(?:\\[A-Za-z]+|[A-Za-z])\s*"
    rf"(?:(?<=[a-z]{{2}})\s*{GROUP}|(?<=(?:ine|bar|lde|hat|cal)\s)[A-Za-z])?(?:_(?:{GROUP}"
    rf"|\w))?\s*\}}(?=\s*(?:[(_]|\\left|\\[Bb]ig|\^))"
)


def closing_of(text: str, opening: int) -> int:
    """The place of the bracket that closes the one at a place, or else the end of the text."""
    depth = 0
    for match in (_BRACES if text[opening] == "{" else _BRACKETS).finditer(text, opening):
        depth += (match.lastgroup == "open") - (match.lastgroup == "close")
        if depth == 0:
            return match.end() - 1
    return len(text)


def closings(text: str) -> dict[int, int]:
    """For the place of each opening bracket, that of the one that closes it."""
    found, stack = {}, []
    for match in _BRACKETS.finditer(text):
        if match.lastgroup == "open":
            stack.append(match.start())
        elif match.lastgroup == "close" and stack:
            found[stack.pop()] = match.end() - 1
    return found


def _outside_brackets(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    depth = 0
    for match in pattern.finditer(text):
        depth = max(0, depth + (match.lastgroup == "open") - (match.lastgroup == "close"))
        if match.lastgroup == "wanted" and depth == 0:
            yield match


def relations(text: str) -> list[re.Match[str]]:
    """The signs such as = and ≤ that stand in no bracket."""
    return list(_outside_brackets(_RELATIONS, text))


def separators(text: str) -> list[re.Match[str]]:
    """The commas, semicolons and bars that stand in no bracket."""
    return list(_outside_brackets(_SEPARATORS, text))


def spans_between(cuts: Sequence[re.Match[str]], start: int, end: int) -> list[tuple[int, int]]:
    """Where the parts of a stretch of text begin and end, which some signs cut it into."""
    return list(zip([start, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), end], strict=True))


def parts_between(cuts: Sequence[re.Match[str]], text: str) -> list[str]:
    """The same parts of a whole text, without the space around them."""
    return [text[start:end].strip() for start, end in spans_between(cuts, 0, len(text))]


def items(text: str) -> list[str]:
    """The parts of a list."""
    return parts_between(separators(text), text)


def _on_same_lines(match: re.Match[str], text: str) -> str:
    return text + "\n" * (match[0].count("\n") - text.count("\n"))


def _word_mod(match: re.Match[str]) -> str:
    rest = (match["rest"] or "").replace("$", "")
    return _on_same_lines(match, f"{match['open'] or ''}\\mod {rest}")


def _modulus(match: re.Match[str]) -> str:
    value = (match["bracketed"] or match["argument"] or match["bare"] or "").strip()
    if value.startswith("{") and closing_of(value, 0) == len(value) - 1:
        value = value[1:-1]
    return _on_same_lines(match, f"\\pmod{{{value}}}")


def in_plain_signs(text: str) -> str:
    """The formula with `\\pmod{m}` for any spelling of a modulus, `:=` for that of a definition, and no note above a sign."""
    if "mod" in text or "\\pod" in text:
        text = _MODULUS.sub(_modulus, _WORD_MOD.sub(_word_mod, text))
    text = _DEFINING.sub(lambda match: _on_same_lines(match, ":="), text.replace("\\eqqcolon", "=:"))
    return _ANNOTATED.sub(lambda match: _on_same_lines(match, f" {match[match.lastindex or 0]} "), text)


def unread_note(text: str) -> str | None:
    """A note above a sign, or in the place of the equation's number, that may be a part of the claim."""
    for found in _NOTE.finditer(_DEFINING.sub(":=", text)):
        note = found[found.lastindex or 0]
        if not (is_remark(note) if found["note"] else _LABEL.fullmatch(note)):
            return " ".join(note[1:-1].split())
    return None


def without_idle_braces(text: str) -> str:
    """Spaces for the braces that only group a name, as a macro leaves them in `{\\overline{p}}(n)`."""
    for _ in range(2):
        text = _TWICE_GROUPED.sub(r" \1 ", text) if "{{" in text else text
    characters = list(text)
    owed = [0]  # for each open group, the arguments that are yet to come in it
    for match in _ARGUMENT_STEP.finditer(text):
        step = match[0]
        if step == "{":
            if not owed[-1] and (name := _GROUPED_NAME.match(text, match.start())):
                characters[name.start()] = characters[name.end() - 1] = " "
            owed[-1] = max(0, owed[-1] - 1)
            owed.append(0)
        elif step == "}":
            owed = owed[:-1] or [0]
        elif _WITH_ARGUMENTS.fullmatch(step):
            owed[-1] = 2 if _WITH_TWO_ARGUMENTS.fullmatch(step) else 1
        elif step != "*":
            owed[-1] = max(0, owed[-1] - 1)
    return "".join(characters)

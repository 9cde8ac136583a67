"""Breaking a formula in LaTeX into lines, by an estimate of its width. Widths are in ems."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

_LINE = 40.0
_WIDEST_UNIT = 32.0  # a wider fraction, root or bracket is opened
_LEAST_FILLED = 0.3
_SCRIPT = 0.8
_TOKEN = re.compile(r"\\(?:left|right)(?![A-Za-z])(?:\\.|.)|\\[A-Za-z]+|\\.|.", re.DOTALL)
_CONDITIONS = frozenset({"<", ">", r"\le", r"\ge", r"\in", r"\mid", r"\ne", r"\to", r"\mapsto"})
_RELATIONS = _CONDITIONS | {"=", r"\equiv"}
_SIGNS = frozenset({"+", "-", r"\pm", r"\cdot", r"\times"})
_LARGE = (r"\sum", r"\prod")
_BEFORE_AN_OPERAND = _RELATIONS | _SIGNS | {"(", ",", ";", r"\Big", "/", r"\log", *_LARGE}
_ARGUMENTS = {r"\frac": 2, r"\binom": 2} | dict.fromkeys(
    (r"\sqrt", r"\operatorname", r"\text", r"\mathbb", r"\mathbf", r"\mathrm", r"\pmod"), 1
)
_WIDTHS = {
    **dict.fromkeys(_RELATIONS, 1.35),
    **dict.fromkeys(_SIGNS, 1.25),
    **dict.fromkeys("()[]|,;.!'ij", 0.42),
    **dict.fromkeys("0123456789/", 0.5),
    **dict.fromkeys((r"\sum", r"\prod", r"\cdots", r"\dots", r"\sin", r"\cos", r"\log"), 1.65),
    **dict.fromkeys((r"\exp", r"\tan", r"\cot", r"\sinh", r"\cosh", r"\tanh", r"\qquad"), 2.1),
    " ": 0.0,
    "{": 0.0,
    "m": 0.9,
    r"\infty": 1.0,
    r"\quad": 1.0,
    r"\sqrt": 1.05,
    r"\pmod": 4.3,
    r"\binom": 1.5,
    **dict.fromkeys((r"\frac", r"\operatorname", r"\text", r"\mathbb", r"\mathbf", r"\mathrm"), 0.25),
}


class _Unit(NamedTuple):
    """What cannot be broken as it stands: a token, a group or a tall bracket, with its arguments and its scripts."""

    head: str
    arguments: tuple[str, ...]
    scripts: tuple[str, ...]
    source: str


class _Place(NamedTuple):
    """A unit in a line, what a break before it costs, and what then opens the new line."""

    source: str
    width: float
    cost: int
    opening: str


def _is_tall(token: str, side: str) -> bool:
    return token.startswith(f"\\{side}") and not token[1:].isalpha()


@cache
def _change_of_depth(token: str) -> int:
    return (token == "{" or _is_tall(token, "left")) - (token == "}" or _is_tall(token, "right"))


def _end_of(tokens: list[str], start: int) -> int:
    """The place after the token, the group or the tall bracket that starts here."""
    depth = 0
    for at in range(start, len(tokens)):
        depth += _change_of_depth(tokens[at])
        if depth <= 0:
            return at + 1
    return len(tokens)


def _units(latex: str) -> Iterator[_Unit]:
    tokens, at = _TOKEN.findall(latex), 0
    while at < len(tokens):
        start, at = at, _end_of(tokens, at)
        arguments = ["".join(tokens[start + 1 : at - 1])] if at - start > 1 else []
        for _ in range(_ARGUMENTS.get(tokens[start], 0)):
            opening, at = at, _end_of(tokens, at)
            arguments.append("".join(tokens[opening + 1 : at - 1]))
        scripts = []
        while at < len(tokens) and tokens[at] in ("^", "_", "'"):
            opening, at = at, at + 1 if tokens[at] == "'" else _end_of(tokens, at + 1)
            scripts.append("".join(tokens[opening:at]))
        yield _Unit(tokens[start], tuple(arguments), tuple(scripts), "".join(tokens[start:at]))


def _head_width(head: str) -> float:
    if _is_tall(head, "left"):
        return 1.75
    is_capital = head.lstrip("\\")[:1].isupper()
    return _WIDTHS.get(head, 0.85 if is_capital else 0.58)


@lru_cache(maxsize=4096)
def _width(unit: _Unit) -> float:
    own = _head_width(unit.head) + max(map(width, unit.arguments), default=0.0)
    scripts = max((_SCRIPT * width(script[1:]) + 0.05 for script in unit.scripts if script != "'"), default=0.0)
    return max(own, scripts) if unit.head in _LARGE else own + scripts + 0.3 * unit.scripts.count("'")


def width(latex: str) -> float:
    """About how wide a formula is in a display, and rather too wide."""
    return sum(map(_width, _units(latex)))


def has_double_script(latex: str) -> bool:
    """Whether something has two subscripts or two superscripts, which TeX refuses."""
    for unit in _units(latex):
        kinds = re.sub(r"'+\^?", "^", "".join(script[0] for script in unit.scripts))
        inner = [*unit.arguments, *(script[1:] for script in unit.scripts)]
        if len(set(kinds)) < len(kinds) or any(map(has_double_script, inner)):
            return True
    return False


def _opened(unit: _Unit) -> str | None:
    """The same with brackets that may stand in different lines."""
    scripts = "".join(unit.scripts)
    if unit.head == r"\frac":
        return rf"\Bigl({unit.arguments[0]}\Bigr) \Big/ \Bigl({unit.arguments[1]}\Bigr){scripts}"
    if unit.head == r"\sqrt" and not scripts:
        return rf"\Bigl({unit.arguments[0]}\Bigr)^{{1/2}}"
    if unit.head in (r"\left(", r"\left[", r"\sqrt"):
        inner = unit.source.removesuffix(scripts) if unit.head == r"\sqrt" else unit.arguments[0]
        return rf"\Bigl({inner}\Bigr){scripts}"
    if unit.head.isalpha() and len(unit.scripts) == 1 and unit.scripts[0].startswith("^{"):
        exponent = unit.scripts[0][2:-1]
        return rf"\exp\Bigl({exponent}\Bigr)" if unit.head == "e" else rf"\exp\Bigl(({exponent}) \log {unit.head}\Bigr)"
    return None


def _narrow_units(latex: str) -> Iterator[_Unit]:
    for unit in _units(latex):
        if _width(unit) > _WIDEST_UNIT and (opened := _opened(unit)):
            yield from _narrow_units(opened)
        else:
            yield unit


def _places(latex: str) -> Iterator[_Place]:
    """A break is best before a relation, then before a sign, then between factors, and the better the fewer brackets."""
    depth, before, is_spaced = 0, "=", False
    for unit in _narrow_units(latex):
        head, opening = unit.head, ""
        follows_operand = before not in _BEFORE_AN_OPERAND
        if head == " " or before in (r"\Bigl", r"\Bigr", r"\Big"):
            cost = 10_000
        elif (head in _RELATIONS or head in (r"\quad", r"\pmod")) and follows_operand:
            cost = 3 * depth + 6 * (head in _CONDITIONS)
        elif (head in _SIGNS or head == r"\Big") and follows_operand:
            cost, opening = 3 * depth + (1 if head in ("+", "-", r"\Big") else 5), "{}"
        elif is_spaced and follows_operand and head != r"\cdots":
            cost, opening = 3 * depth + 5, r"{}\times "
        else:
            cost = 100 if before in (",", ";") or (head.isdigit() and before.isdigit()) else 1000
        yield _Place(unit.source, _width(unit), cost, opening)
        depth += (head == "(") - (head == ")")
        before, is_spaced = (before, True) if head == " " else (head, False)


@lru_cache(maxsize=256)
def broken(latex: str) -> tuple[str, ...]:
    """The formula in lines that each fit the page."""
    if len(latex) < _LINE:
        return (latex,)
    places = list(_places(latex))
    lines, start = [], 0
    while start < len(places):
        end, filled, breaks = start, 0.0, []
        while end < len(places) and (end == start or filled + places[end].width <= _LINE):
            filled, end = filled + places[end].width, end + 1
            if end < len(places):
                breaks.append((places[end].cost + (0 if filled > _LEAST_FILLED * _LINE else 3), -end))
        if end < len(places):
            end = -min(breaks)[1]
        opening = places[start].opening if start else ""
        lines.append((opening + "".join(place.source for place in places[start:end])).strip())
        start = end
    return tuple(lines)

"""A fast reader for the lines of big tables: polynomials in q, f_k and eta_k, multiplied out.

It makes the same tree as the parser, by splitting the text and looking up each power.
"""

from functools import lru_cache

from idealtheta.language import build
from idealtheta.language.names import bare
from idealtheta.language.tree import Add, Expr, Mul, Num
from idealtheta.lazy import pattern

_POWER = r"(?:q|(?:[uf]|eta)[1-9][0-9]{0,8})(?:\^[0-9]{1,9})?+"
_TERM = rf"(?:[0-9]{{1,500}}+|{_POWER})(?:\*{_POWER})*+"
_SIDE = rf" *+[-+]? *+{_TERM}(?: *+[-+] *+{_TERM})*+ *+"
_POLYNOMIALS = pattern(rf"({_SIDE}(?:={_SIDE})?+);?\s*+")
_SIGNED_TERM = pattern(r"([-+]?) *([0-9]*)\*?([^-+ ]*)")
RESERVED = pattern(r"q|(?:[uf]|eta)[0-9]+")


@lru_cache(maxsize=1 << 10)
def _base(name: str) -> Expr:
    base = bare(name)
    assert base is not None
    return base


@lru_cache(maxsize=1 << 14)
def _power(text: str) -> Expr:
    name, _, exponent = text.partition("^")
    return build.power(_base(name), Num(int(exponent or 1)))


@lru_cache(maxsize=1 << 10)
def _coefficient(sign: str, digits: str) -> Num:
    return Num(int(sign + (digits or "1")))


def _polynomial(text: str) -> Expr:
    terms: list[Expr] = []
    for sign, digits, powers in _SIGNED_TERM.findall(text):
        if not (digits or powers):
            continue
        factors = list(map(_power, powers.split("*"))) if powers else []
        coefficient = _coefficient(sign, digits)
        if coefficient.value != 1 or not factors:
            factors.insert(0, coefficient)
        terms.append(Mul(tuple(factors)) if len(factors) > 1 else factors[0])
    return Add(tuple(terms)) if len(terms) > 1 else terms[0]


def polynomial_sides(text: str, start: int) -> list[Expr] | None:
    """The one or two sides of the formula from `start` on, or None if it needs the parser."""
    if text.find("theta", start) >= 0:  # so that the commonest other lines need not compile the pattern
        return None
    match = _POLYNOMIALS.fullmatch(text, start)
    return list(map(_polynomial, match[1].split("="))) if match else None

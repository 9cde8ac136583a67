"""`expand`: the q-expansion of a function, at any cusp."""

import re
from math import gcd

from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.expansion import expand_quotient, finest_step, has_series, start_of
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.elementary import PI
from idealtheta.families.trees import unit_of
from idealtheta.language import nome_of, read_expression
from idealtheta.language.tree import Nome
from idealtheta.proof.decide import translated
from idealtheta.proof.witness import first_coefficient
from idealtheta.series import QSeries
from idealtheta.series.qseries import common_step

_TERMS_TO_THE_FIRST = 4096


def series_in_q(function: object, nome: str | None) -> tuple[Quotient, Nome]:
    """A function of q or τ alone in the atoms, and its nome."""
    tree = read_expression(function)
    chosen = nome_of(tree, nome=nome)
    value = translated(tree, chosen)
    if any(a.kind == "root" and not a.is_series for a in value.atoms()):
        raise UnsupportedError("the coefficients hold a root of a number that is not cyclotomic; divide by it first")
    if PI.quotient.atoms() <= value.atoms():
        raise UnsupportedError("the coefficients hold pi; divide by it, or write D(F) for diff(F, tau)/(2*pi*I)")
    if not has_series(value.atoms()):
        raise UnsupportedError("this needs a function of q or tau alone, with no free variable")
    return value, chosen


def _cusp(text: object) -> tuple[int, int]:
    if str(text).strip().lower() in ("oo", "inf", "infinity", "i*oo", "∞"):
        return 1, 0
    match = re.fullmatch(r"\s*(-?[0-9]{1,18})(?:/([0-9]{1,18}))?\s*", str(text))
    a, c = (int(match[1]), int(match[2] or 1)) if match else (0, 0)
    if (a, c) == (0, 0):
        raise InvalidInputError(f"a cusp is a rational number such as 1/2, or oo, not {text!r}")
    return (a // gcd(a, c), c // gcd(a, c)) if c else (1, 0)


def expand(function: object, terms: int = 20, *, cusp: object = None, nome: str | None = None) -> QSeries:
    """The q-expansion from its first term on, for so many powers of q (or of the root of q that it needs).

    At a `cusp` a/c it is that of the function slashed, in its weight, by a matrix that takes ∞ there.

    >>> expand("1/f1", 6)
    1 + q + 2*q^2 + 3*q^3 + 5*q^4 + 7*q^5 + O(q^6)
    """
    if terms < 1:
        raise InvalidInputError(f"the number of terms must be at least 1, not {terms}")
    value, chosen = series_in_q(function, nome)
    if cusp is not None and _cusp(cusp) != (1, 0):
        from idealtheta.modular.cusp_expansion import expand_at_cusp

        return expand_at_cusp(value, *_cusp(cusp), terms, unit_of(chosen))
    step = common_step(1, *(finest_step(p) for p in (value.numerator, *value.factors)))
    first = first_coefficient(value, _TERMS_TO_THE_FIRST // 16 + terms)
    return expand_quotient(value, (first.exponent if first else start_of(value.numerator)) + terms * step)

"""`guess`: from an expression or from coefficients to an eta quotient or a periodic product."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Quotient, common_monomial
from idealtheta.atoms.expansion import expand_quotient, finest_step, has_series, lowest_exponent
from idealtheta.atoms.grades import Q
from idealtheta.bounds import read_within_limit, require
from idealtheta.congruence_proofs.residues import start_of_quotient
from idealtheta.discovery.coefficients import Coefficients, coefficients_in_text, coefficients_of
from idealtheta.discovery.euler_products import fitted_product
from idealtheta.discovery.findings import judged, statement_in
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families import printing
from idealtheta.families.formal_sums import FormalSum
from idealtheta.families.roots.algebra import is_constant
from idealtheta.fields.cyclotomic import rational
from idealtheta.language import build, decode, nome_of, read_expression, read_statement, to_latex, to_sympy, to_text
from idealtheta.language.formulas import Formula
from idealtheta.language.tree import Expr
from idealtheta.progress import Progress
from idealtheta.proof.decide import decide, translated
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent, common_step, steps_below

_FIRST_LENGTH, _LAST_LENGTH = 64, 8192
_MOST_WORK = 1_000_000  # in the units of `Expansion.work`
_TAIL = re.compile(r"\+\s*+(?:O\s*+\((?P<order>.*)\)|\.\.\.|…)\s*+$")


@dataclass(frozen=True)
class Guess(Formula):
    """A `product`, as text. From an expression it is `proved`, and `identity` says so in full.

    From coefficients, or from a sum that no method decides, it is a guess: it agrees with all the `terms`, of which
    `spare` were not needed to find it.
    """

    product: str
    proved: bool
    terms: int
    spare: int
    identity: str | None = None

    def _label(self) -> str:
        if self.proved:
            return "proved"
        return f"a guess, not proved: it agrees with all {self.terms} terms, {self.spare} more than determine it"

    def __str__(self) -> str:
        return f"{self.identity or self.product}  # {self._label()}"

    def _expression_(self) -> str:
        return self.product

    def _statement_(self) -> str:
        if self.identity is None:
            raise InvalidInputError(
                f"a guess from coefficients claims no identity; state one, as in: F = {self.product}"
            )
        return self.identity

    def to_sympy(self) -> Any:
        """The product as a SymPy expression."""
        return to_sympy(read_expression(self))

    def _formula(self) -> str:
        return to_latex(read_statement(self.identity) if self.identity else read_expression(self.product))

    def latex(self) -> str:
        """The product, or the proved identity, in LaTeX."""
        return f"{self._formula()}  % {self._label()}"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._formula()} \\qquad \\text{{({self._label()})}}$"


def _from_series(series: QSeries, terms: int) -> Guess:
    if series.is_zero():
        raise InvalidInputError("every coefficient is zero")
    if (found := fitted_product(series)) is None:
        raise UnsupportedError(f"no eta quotient or periodic product fits these {terms} terms with enough to spare")
    return Guess(to_text(found[0]), False, terms, found[1])


def _as_series(value: Quotient) -> Quotient:
    if not has_series(value.atoms()):
        raise UnsupportedError("guess takes a function of q or tau alone, with cyclotomic coefficients")
    return value


def _last_length(value: Quotient, step: Exponent) -> int:
    """Sums and products that no family knows are expanded term by term, and so less far."""
    unknown = [a.body for a in value.atoms() if isinstance(a, FormalSum)]
    length = _FIRST_LENGTH
    while length < _LAST_LENGTH and sum(one.work(2 * length * step) for one in unknown) <= _MOST_WORK:
        length *= 2
    return length


def _without_radicals(value: Quotient) -> tuple[Monomial, Quotient]:
    """The roots of numbers that all terms share, such as 2^(1/6), and the rest."""
    common = common_monomial(value.numerator.terms)
    radicals = frozenset((a, e) for a, e in common if a.kind == "root" and is_constant(a))
    return radicals, Quotient(value.numerator.scaled(1, radicals, -1), value.factors)


def _from_expression(tree: Expr, nome: str | None) -> Guess:
    chosen = nome_of(tree, nome=nome)
    radicals, rest = _without_radicals(translated(tree, chosen))
    value = _as_series(rest)
    if decide(statement_in(chosen, tree, build.ZERO)):
        raise InvalidInputError("the expression is zero")
    start = start_of_quotient(value)
    step = min(finest_step(p) for p in (value.numerator, *value.factors))
    length, last_length, reason = _FIRST_LENGTH, _last_length(value, step), ""
    with Progress("guess") as progress:
        while length <= last_length:
            progress.update(f"{length} terms")
            series = expand_quotient(value, start + length * step)
            if not series.is_zero() and (found := fitted_product(series)):
                product = build.product(printing.printer(chosen).term(radicals), found[0]) if radicals else found[0]
                identity, verdict = judged(statement_in(chosen, tree, product))
                if verdict:
                    return Guess(to_text(product), True, length, found[1], identity)
                if verdict.agrees_to is not None:
                    return Guess(to_text(product), False, length, found[1])
                is_false = verdict.verdict == "disproved"
                reason = "" if is_false else f"; a product fits, but is undecided: {verdict.reason}"
            length *= 2
    raise UnsupportedError(f"no eta quotient or periodic product was found in {last_length:,} terms{reason}")


def _from_coefficients(coefficients: Coefficients) -> Guess:
    series = QSeries.from_coefficients(list(map(rational, coefficients.values)))
    return _from_series(series.shifted(coefficients.start), len(coefficients.values))


def _contents(path: os.PathLike[str]) -> str:
    try:
        with open(path, "rb") as file:
            return decode(read_within_limit(file, os.fspath(path)), os.fspath(path))
    except OSError as error:
        raise InvalidInputError(f"cannot read {os.fspath(path)}: {error.strerror}") from None


def _from_truncated(text: str, order: str | None) -> Guess:
    """From a series that is written out. Without its O(…), it is known up to its last term."""
    tree = read_expression(text)
    value = _as_series(translated(tree, nome_of(tree, nome="eta")))
    if value.factors or value.atoms() - {Q}:
        raise InvalidInputError("a series that ends in O(...) or in dots must be written out in powers of q")
    terms = [(lowest_exponent(monomial), c) for monomial, c in value.numerator.terms.items()]
    exponents = [x for x, _ in terms] or [0]
    start, last = min(exponents), max(exponents)
    step = common_step(1, *(x - start for x in exponents))
    if order is None:
        precision: Exponent = last + step
    elif power := build.monomial(read_expression(order)):
        precision = power[1]
    else:
        raise InvalidInputError(f"a series ends in O(q^n), not in O({order})")
    return _from_series(QSeries.from_terms(terms, precision), steps_below(precision - start, step))


def guess(series: object, *, nome: str | None = None) -> Guess:
    """An eta quotient or a periodic product for a series; `UnsupportedError` if none is found.

    From the coefficients of 1, q, q², … (a list, or text), from pairs (n, a(n)) or the `Path` of an OEIS b-file, or from
    text that ends in `+ O(q^n)`, the result is a guess. From an expression it is proved.

    >>> print(guess([1, 1, 2, 3, 5, 7, 11, 15]))
    1/f1  # a guess, not proved: it agrees with all 8 terms, 6 more than determine it
    >>> print(guess("sift(1/f1, 5, 4)"))
    sift(1/f1, 5, 4) = 5*f5^5/f1^6  # proved
    """
    if isinstance(series, QSeries):
        step = common_step(1, *(x - series.valuation for x, _ in series.terms()))
        return _from_series(series, steps_below(series.precision - series.valuation, step))
    if isinstance(series, os.PathLike):
        series = _contents(series)
    elif isinstance(series, bytes | bytearray):
        series = decode(bytes(series))
    if isinstance(series, str):
        text = series.replace("−", "-")
        if coefficients := coefficients_in_text(text):
            return _from_coefficients(coefficients)
        require("line_length", len(text), "the length of the input")
        if tail := _TAIL.search(text):
            return _from_truncated(text[: tail.start()], tail["order"])
    elif isinstance(series, Iterable):
        return _from_coefficients(coefficients_of(series))
    return _from_expression(read_expression(series), nome)

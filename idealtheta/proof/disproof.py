"""The search for a witness against a difference that is not proved to be zero."""

from contextlib import suppress
from dataclasses import replace
from math import ceil
from typing import NamedTuple, NoReturn

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import expand_quotient, has_series
from idealtheta.bounds import current_limits
from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.families.numeric import excluding_interval
from idealtheta.families.trees import free_variables
from idealtheta.language.nodes import is_call, is_infinite
from idealtheta.language.tree import Derivative, Expr, Nome, Substitution, walk
from idealtheta.proof.difference import AgreementError, Difference, DisprovedError
from idealtheta.proof.lemmas import NotZeroError
from idealtheta.proof.witness import (
    Coefficient,
    CoefficientAt,
    Witness,
    first_coefficient,
    first_coefficient_with_roots,
)


class Effort(NamedTuple):
    """How hard to look for a witness."""

    terms: int
    bits: int


GLANCE = Effort(64, 256)
SEARCH = Effort(4096, 4096)
_MOST_BITS = 1 << 16
_UNKNOWN_SUM = "no method decides a statement with this sum or product"
_TERMS_OF_A_SUM = 256
_TERMS_OF_A_ROOT = 1024
_AGREEMENT = 400  # the power of q up to which the agreement of two undecided sides is reported


def _has_roots(value: Quotient) -> bool:
    return any(a.kind == "root" for a in value.atoms())


def find_witness(value: Quotient | None, tree: Expr | None, nome: Nome, effort: Effort) -> Witness | None:
    """A witness that a function is not zero: its first coefficient if it is a series in q, else an interval.

    The interval is that of the tree, or without one that of the value as it is printed.
    """
    terms, bits = effort
    if value is not None and any(a.kind == "formal" for a in value.atoms()):
        terms = min(terms, _TERMS_OF_A_SUM)
    if value is not None and _has_roots(value):
        with suppress(UnsupportedError):
            if found := first_coefficient_with_roots(value, min(terms, _TERMS_OF_A_ROOT)):
                return found
    elif value is not None and has_series(value.atoms()):
        with suppress(UnsupportedError):
            if found := first_coefficient(value, terms):
                return found
        bits = min(bits, GLANCE.bits)
    try:
        if tree is None:
            from idealtheta.families.printing import printer

            assert value is not None
            tree = printer(nome).quotient(value)
        return excluding_interval(tree, nome, bits)
    except UnsupportedError:
        return None


def effort_for(p: Combination) -> Effort:
    """Where the grading is known to be complete, a non-zero normal form promises a witness, so it is worth more work."""
    is_graded = all(a.is_modular or a.form or a.kind in ("q", "exp", "wp") for a in p.atoms())
    if is_graded and all(map(str.isidentifier, p.variables())):
        return Effort(current_limits().series_length // 2, _MOST_BITS)
    return SEARCH


def _has_no_interval(node: Expr) -> bool:
    return is_infinite(node) or isinstance(node, Derivative | Substitution) or is_call(node, "D")


class Refuter:
    """Looks for a witness against a difference, as far as that is translated. Its methods raise `DisprovedError`."""

    def __init__(self, link: Difference) -> None:
        self.link, self.nome = link, link.translator.nome
        self.written, self.tree, self.translator, self.value = link.written, link.tree, link.translator, link.value

    def _witness(self, effort: Effort) -> Witness | None:
        """Arb evaluates the tree itself, unless it holds an infinite sum or a derivative. It cannot choose a branch."""
        has_interval, names = not any(map(_has_no_interval, walk(self.tree))), free_variables(self.tree)
        if self.value is None or (has_interval and not (names and self.translator.notes.radicands)):
            return find_witness(self.value, self.tree, self.nome, effort)
        variables = self.translator.variables
        if variables.coordinates and (variables.substitutions() or self.translator.notes.conditions):
            return None
        from idealtheta.proof.special_points import interval_of_sums, specialised

        if variables.coordinates or not names:
            found = find_witness(self.value, None, self.nome, effort)
            if found or has_series(self.value.atoms()) or self.translator.notes.radicands:
                return found
            return interval_of_sums(self.translator, self.value, names)
        for point, value in specialised(self.translator, self.value, names):
            found = find_witness(value, None, self.nome, min(effort, GLANCE))
            if isinstance(found, Coefficient):
                return CoefficientAt(found.exponent, found.value, tuple(point.items()))
            if found:
                return replace(found, point=(*found.point, *point.items()))
        return find_witness(None, self.tree, self.nome, effort) if has_interval else None

    def glance_at_terms(self, reach: str = "usual") -> bool:
        """The first coefficients of long finite sums and products, without multiplying them out. Whether many are zero."""
        try:
            if self.link.has_long_sums():
                self._expand_terms(reach)
        except AgreementError as agreement:
            return agreement.power >= _AGREEMENT
        except InvalidInputError:
            pass
        return False

    def glance_at_tree(self) -> None:
        """Before a long expansion: the first coefficients or an interval, for which nothing is multiplied out."""
        if not free_variables(self.written):
            with suppress(AgreementError, InvalidInputError):
                self._expand_terms("near")
        if witness := self._witness(GLANCE):
            raise DisprovedError(witness, None, None)

    def glance(self) -> None:
        """Before a long proof: a few coefficients of a series, which make the better witness; else an interval."""
        assert self.value is not None
        if self.link.has_many_terms():
            with suppress(AgreementError):
                self._consult_terms(always=True)
        if self.link.is_heavy():
            effort = Effort(4, 0) if has_series(self.value.atoms()) else GLANCE
            if witness := self._witness(effort):
                raise DisprovedError(witness, None, self.value)

    def _consult_terms(self, always: bool = False) -> None:
        """Raise what the sums say if they are taken term by term, with values for the variables.

        Without variables, that is needed only where the value does not show as much, unless it is asked for `always`.
        """
        if not any(map(_has_no_interval, walk(self.written))):
            return
        from idealtheta.proof import expanded

        if free_variables(self.written):
            if witness := expanded.witness_at_a_point(self.written, self.nome):
                raise DisprovedError(witness, None, self.value) from None
        elif always or self.value is None or any(a.kind == "formal" for a in self.value.atoms()):
            self._expand_terms()

    def _expand_terms(self, reach: str = "usual") -> None:
        """Raise what the series of a difference in q alone says."""
        from idealtheta.proof import expanded

        if (series := expanded.first_terms(self.written, self.nome, expanded.REACHES[reach])) is None:
            return
        if series.is_zero():
            raise AgreementError(_UNKNOWN_SUM, ceil(series.precision) - 1) from None
        raise DisprovedError(Coefficient(series.valuation, series.leading_coefficient()), None, self.value) from None

    def _with_agreement(self, error: UnsupportedError) -> UnsupportedError:
        if self.value is not None and has_series(self.value.atoms()):
            with suppress(UnsupportedError):
                if expand_quotient(self.value, _AGREEMENT + 1).is_zero():
                    return AgreementError(error, _AGREEMENT)
        return error

    def refute(self, failure: NotZeroError | UnsupportedError) -> NoReturn:
        """After a proof has failed, raise `DisprovedError`, or else the reason why the statement stays undecided."""
        if isinstance(failure, LimitError) and self.glance_at_terms("far") and self.value is None:
            raise failure from None  # a short interval sees less than those terms did
        self._consult_terms()
        if isinstance(failure, NotZeroError):
            assert self.value is not None
            residue, effort = failure, effort_for(self.value.numerator)
        else:
            residue, effort = None, SEARCH if self.value else GLANCE
        if witness := self._witness(effort):
            raise DisprovedError(witness, residue, self.value) from None
        if isinstance(failure, UnsupportedError):
            error = failure
        elif self.value is not None and any(a.kind == "formal" for a in self.value.atoms()):
            error = UnsupportedError(_UNKNOWN_SUM)
        elif effort == SEARCH:
            error = UnsupportedError("a factor is not modular, and neither the grading nor a coefficient settles it")
        else:
            error = LimitError(
                "the difference is not shown to be zero, and no witness lies within the limit series_length"
            )
        raise self._with_agreement(error) from None

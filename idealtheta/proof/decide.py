"""From a statement to its verdict."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from math import ceil

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import has_series
from idealtheta.atoms.grades import Q
from idealtheta.bounds import current_limits
from idealtheta.errors import IdealThetaError, InvalidInputError, LimitError, UnsupportedError
from idealtheta.families.closed_forms import in_closed_form, written_out
from idealtheta.families.dissections import Opaque
from idealtheta.families.elementary import Symbol
from idealtheta.families.formal_sums import FormalSum
from idealtheta.families.numeric import excluding_interval, free_variables
from idealtheta.families.products import Pochhammer
from idealtheta.families.sifts import require_whole_powers
from idealtheta.families.translate import Translator
from idealtheta.language import read_statement
from idealtheta.language.tree import Expr, Nome, Product, Statement, Sum, difference, walk
from idealtheta.proof.lemmas import Lemma, NotZeroError
from idealtheta.proof.methods import Source
from idealtheta.proof.outcome import Outcome, Proof
from idealtheta.proof.prover import SOURCES, Prover
from idealtheta.proof.witness import Coefficient, Witness, first_coefficient

# How hard to look for a witness, as (terms of a series, bits of an interval).
_GLANCE = 64, 256
_SEARCH = 4096, 4096
_MOST_BITS = 1 << 16
_HEAVY = 200
_TERMS_OF_A_SUM = 256


def _witness(value: Quotient | None, tree: Expr | None, nome: Nome, effort: tuple[int, int]) -> Witness | None:
    """A witness that a function is not zero: its first coefficient if it is a series in q, else an interval."""
    terms, bits = effort
    if value is not None and any(isinstance(a, FormalSum) for a in value.atoms()):
        terms = min(terms, _TERMS_OF_A_SUM)
    if value is not None and has_series(value.atoms()):
        with suppress(UnsupportedError):
            if found := first_coefficient(value, terms):
                return found
        bits = min(bits, _GLANCE[1])
    try:
        if tree is None:
            from idealtheta.families.printing import printer

            assert value is not None
            tree = printer(nome).quotient(value)
        return excluding_interval(tree, nome, bits)
    except UnsupportedError:
        return None


def _effort_for(p: Combination) -> tuple[int, int]:
    """Where the grading is known to be complete, a non-zero normal form promises a witness, so it is worth more work."""
    if any(isinstance(a, Pochhammer | Opaque | Symbol | FormalSum) for a in p.atoms()):
        return _SEARCH
    return current_limits().series_length // 2, _MOST_BITS


def _is_heavy(p: Combination) -> bool:
    """Whether the proof would take so long that a glance for a witness should come first."""
    return any(_cost(a, e) > _HEAVY for monomial in p.terms for a, e in monomial if not a.dilation and a is not Q)


def _cost(a: Atom, exponent: int) -> int:
    """The larger of a factor's weight or modulus, its number of zeros and its level, roughly."""
    size = 8 * a.order + int(a.form[0][1]) ** 2 if a.form else a.order
    return max(size * abs(exponent), (a.shift.denominator * a.beta.denominator) ** 2 // 8)


def _first_look(value: Quotient) -> tuple[int, int]:
    """A few coefficients of a series, which make the better witness; an interval for anything else."""
    return (4, 0) if has_series(value.atoms()) else _GLANCE


def is_zero(p: Combination) -> bool:
    """Whether a polynomial is proved to be zero; False only says that its normal form is not."""
    try:
        Prover().lemma(p)
    except NotZeroError:
        return False
    return True


def require_non_zero(divisors: list[Combination], nome: Nome) -> None:
    """Raise `InvalidInputError` if a divisor is the zero function, and `UnsupportedError` if that stays open."""
    for divisor in dict.fromkeys(divisors):
        if _witness(Quotient(divisor), None, nome, _GLANCE):
            continue
        try:
            Prover().lemma(divisor)
        except (NotZeroError, UnsupportedError):
            if _witness(Quotient(divisor), None, nome, _effort_for(divisor)):
                continue
            raise UnsupportedError("a denominator is not shown to be zero, nor to be different from zero") from None
        raise InvalidInputError("division by zero: a denominator is identically zero")


def translated(expression: Expr, nome: Nome) -> Quotient:
    """An expression in the atoms, with everything that it divides by shown not to be zero."""
    return _in_atoms(written_out(expression), nome)


def _in_atoms(expression: Expr, nome: Nome, formal_sums: list[Atom] | None = None) -> Quotient:
    translator = Translator(nome)
    value = translator(expression)
    if formal_sums is not None:
        formal_sums += translator.formal_sums
    require_non_zero(translator.divisors, nome)
    require_whole_powers(translator.doubtful_sifts)
    return value


def substitutions(statement: Statement) -> dict[str, str]:
    """What the translation puts for some variables of a statement, as text."""
    found: dict[str, str] = {}
    for left, right in pairwise(in_closed_form(statement).sides):
        translator = Translator(statement.nome)
        with suppress(UnsupportedError):  # a link of a chain may be undecided
            translator(difference(left, right))
        found |= translator.variables.substitutions()
    return found


class _DisprovedError(Exception):
    def __init__(self, witness: Witness, residue: NotZeroError | None, value: Quotient | None) -> None:
        super().__init__()
        self.witness, self.residue, self.value = witness, residue, value


class _AgreementError(UnsupportedError):
    """No method decides, and the sides agree up to this power of q."""

    def __init__(self, power: int) -> None:
        super().__init__(f"no method decides a statement with this sum or product; the sides agree up to q^{power}")
        self.power = power


def _consult_coefficients(written: Expr, nome: Nome, value: Quotient | None) -> None:
    """Raise what the coefficients say of a difference that is not proved to be zero, if it holds an infinite range."""
    if not any(isinstance(node, Sum | Product) and None in (node.first, node.last) for node in walk(written)):
        return
    from idealtheta.proof import expanded

    if free_variables(written):
        if witness := expanded.witness_at_a_point(written, nome):
            raise _DisprovedError(witness, None, value) from None
    elif value is None or any(isinstance(a, FormalSum | Opaque) for a in value.atoms()):
        if (series := expanded.first_terms(written, nome)) is None:
            return
        if series.is_zero():
            raise _AgreementError(ceil(series.precision) - 1) from None
        raise _DisprovedError(Coefficient(series.valuation, series.leading_coefficient()), None, value) from None


def _equality(tree: Expr, written: Expr, nome: Nome, prover: Prover, formal_sums: list[Atom]) -> Lemma | None:
    """A proof that the tree is zero; raises `_DisprovedError` or an `IdealThetaError` otherwise."""
    value = None
    try:
        value = _in_atoms(tree, nome, formal_sums)
        if _is_heavy(value.numerator) and (witness := _witness(value, tree, nome, _first_look(value))):
            raise _DisprovedError(witness, None, value)
        return prover.lemma(value.numerator)
    except NotZeroError as residue:
        assert value is not None
        _consult_coefficients(written, nome, value)
        if witness := _witness(value, tree, nome, _effort_for(value.numerator)):
            raise _DisprovedError(witness, residue, value) from None
        if _effort_for(value.numerator) == _SEARCH:
            raise UnsupportedError(
                "a factor is not modular, and neither the grading nor a coefficient settles it"
            ) from None
        raise LimitError(
            "the difference is not shown to be zero, and no witness lies within the limit series_length"
        ) from None
    except UnsupportedError:
        _consult_coefficients(written, nome, value)
        if witness := _witness(value, tree, nome, _SEARCH if value else _GLANCE):
            raise _DisprovedError(witness, None, value) from None
        raise


def _congruence(tree: Expr, nome: Nome, modulus: int, prover: Prover) -> Lemma | None:
    """A proof that the modulus divides the tree; raises as `_equality` does."""
    from idealtheta.proof.methods.sturm import Residue, congruent

    found = congruent(_in_atoms(tree, nome), modulus, prover.lemma)
    if isinstance(found, Residue):
        raise _DisprovedError(found, None, None)
    return found


def decide(statement: Statement, source: Source = "auto") -> Outcome:
    """The verdict on a statement. In a chain a = b = c, one false link disproves the whole."""
    prover, goals = Prover(source), []
    trouble: IdealThetaError | None = None
    formal_sums: list[Atom] = []
    agreements: list[int | None] = []
    try:
        closed = in_closed_form(statement)
        for link, sides in enumerate(pairwise(closed.sides), 1):
            try:
                if isinstance(statement.modulus, int):
                    goals.append(_congruence(difference(*sides), statement.nome, statement.modulus, prover))
                else:
                    written = difference(*statement.sides[link - 1 : link + 1])
                    goals.append(_equality(difference(*sides), written, statement.nome, prover, formal_sums))
            except _DisprovedError as refutation:
                return _disproof(statement, link, refutation)
            except UnsupportedError as error:
                trouble = trouble or error
                agreements.append(error.power if isinstance(error, _AgreementError) else None)
    except IdealThetaError as error:
        trouble = error
    if trouble:
        powers = [power for power in agreements if power is not None]
        is_known = isinstance(trouble, _AgreementError) and len(powers) == len(agreements)
        return replace(Outcome.failed(trouble, statement.label, statement), agrees_to=min(powers) if is_known else None)
    return Outcome.proved(Proof(statement, tuple(goals), bool(formal_sums)))


def _disproof(statement: Statement, link: int, refutation: _DisprovedError) -> Outcome:
    """The verdict that a witness against one link gives, if the statement has no other reading."""
    from idealtheta.proof.readings import require_one_reading

    require_one_reading(statement, statement.sides[link - 1 : link + 1], refutation.value, decide)
    subject = "lhs - rhs" if len(statement.sides) == 2 else f"side {link} - side {link + 1}"
    return Outcome.disproved(statement, subject, refutation.witness, refutation.residue, refutation.value)


def check_options(generators: str) -> Source:
    """The value of `generators`, if it is one."""
    if generators not in SOURCES:
        raise InvalidInputError(f'generators must be "auto", "ideal", "level" or "monomials", not {generators!r}')
    return generators


def prove(identity: object, *, nome: str | None = None, generators: str = "auto") -> Outcome:
    """Read a statement and decide it. Bad input is a verdict, not an exception."""
    source = check_options(generators)
    try:
        statement = read_statement(identity, nome=nome)
    except IdealThetaError as error:
        return Outcome.failed(error, getattr(identity, "label", ""))
    return decide(statement, source)

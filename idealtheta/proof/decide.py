"""From a statement to its verdict."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.errors import DivergenceError, IdealThetaError, InvalidInputError, UnsupportedError
from idealtheta.families.bases import NewBase, new_base, on_base_q
from idealtheta.families.calls import is_elementary
from idealtheta.families.closed_forms import in_closed_form, written_out
from idealtheta.families.gauss import may_hold_series
from idealtheta.families.notes import Notes
from idealtheta.families.regions import require_region
from idealtheta.families.sifts import require_whole_powers
from idealtheta.families.translate import Translator, table_polynomial
from idealtheta.language import read_statement, to_text
from idealtheta.language.numbers import is_number
from idealtheta.language.tree import Call, Expr, Nome, Statement, difference, walk
from idealtheta.proof.difference import AgreementError, Difference, DisprovedError
from idealtheta.proof.lemmas import Lemma, NotZeroError
from idealtheta.proof.methods import Source
from idealtheta.proof.outcome import Outcome, Proof
from idealtheta.proof.prover import SOURCES, Prover

if TYPE_CHECKING:
    from idealtheta.proof.disproof import Refuter


def is_zero(p: Combination) -> bool:
    """Whether a polynomial is proved to be zero; False only says that its normal form is not."""
    try:
        Prover().lemma(p)
    except NotZeroError:
        return False
    return True


def require_non_zero(divisors: list[Combination], nome: Nome) -> None:
    """Raise `InvalidInputError` if a divisor is the zero function, and `UnsupportedError` if that stays open."""
    if not divisors:
        return
    from idealtheta.proof.disproof import GLANCE, effort_for, find_witness

    for divisor in dict.fromkeys(divisors):
        if find_witness(Quotient(divisor), None, nome, GLANCE):
            continue
        try:
            Prover().lemma(divisor)
        except (NotZeroError, UnsupportedError):
            if find_witness(Quotient(divisor), None, nome, effort_for(divisor)):
                continue
            raise UnsupportedError("a denominator is not shown to be zero, nor to be different from zero") from None
        raise InvalidInputError("division by zero: a denominator is identically zero")


def translated(expression: Expr, nome: Nome) -> Quotient:
    """An expression in the atoms, with everything that it divides by shown not to be zero.

    Its roots are simplified, so that none is left of a product whose exponents come out whole.
    """
    value = _in_atoms(written_out(expression), Translator(nome))
    if any(a.kind == "root" for a in value.atoms()):
        return Prover().roots.simplified(value)
    return value


def _in_atoms(expression: Expr, translator: Translator) -> Quotient:
    value = translator(expression)
    require_non_zero(translator.divisors, translator.nome)
    require_whole_powers(translator.doubtful_sifts)
    return value


def substitutions(statement: Statement) -> dict[str, str]:
    """What the translation puts for some variables of a statement, as text."""
    found: dict[str, str] = {}
    if statement.clauses:
        return found
    closed = in_closed_form(statement)
    for left, right in pairwise(on_base_q(closed, new_base(closed)).sides):
        translator = Translator(statement.nome)
        with suppress(UnsupportedError):  # a link of a chain may be undecided
            translator(difference(left, right))
        found |= translator.variables.substitutions()
    return found


def _refuter(link: Difference) -> "Refuter":
    from idealtheta.proof.disproof import Refuter  # a quick proof does not wait for it

    return Refuter(link)


def _equality(link: Difference, prover: Prover) -> Lemma | None:
    """A proof that the difference is zero; raises `DisprovedError` or an `IdealThetaError` otherwise."""
    try:
        if link.has_long_sums():
            _refuter(link).glance_at_terms()
        link.translator.before_a_large_power = lambda: _refuter(link).glance_at_tree()
        link.value = _in_atoms(link.tree, link.translator)
        link.translator.before_a_large_power = None
        if link.has_many_terms() or link.is_heavy():
            _refuter(link).glance()
        return prover.lemma(link.value.numerator)
    except (NotZeroError, UnsupportedError) as failure:
        _refuter(link).refute(failure)


def _is_cyclotomic(tree: Expr, nome: Nome) -> bool:
    """Whether a number is a rational function of π and roots of unity, which the atoms hold exactly."""
    if any(isinstance(node, Call) and not is_elementary(node.name) for node in walk(tree)):
        return False
    try:
        return all(a.is_grade for a in Translator(nome)(tree).atoms())
    except UnsupportedError:
        return False


def _equality_of_numbers(link: Difference) -> Lemma:
    """The same for a difference that is a number."""
    from idealtheta.proof.methods.values import prove_zero

    try:
        return prove_zero(link.tree, link.translator.nome)
    except UnsupportedError as failure:
        _refuter(link).refute(failure)


def _congruence(tree: Expr, modulus: int, translator: Translator, prover: Prover) -> Lemma | None:
    """A proof that the modulus divides the tree; raises as `_equality` does."""
    from idealtheta.proof.methods.sturm import IndivisibleCoefficient, congruent

    found = congruent(_in_atoms(tree, translator), modulus, prover.lemma)
    if isinstance(found, IndivisibleCoefficient):
        raise DisprovedError(found, None, None)
    return found


def _decided(statement: Statement, prover: Prover) -> Outcome:
    closed = in_closed_form(statement)
    change = new_base(closed)
    links = zip(pairwise(statement.sides), pairwise(on_base_q(closed, change).sides), strict=True)
    goals: list[Lemma | None] = []
    troubles: list[UnsupportedError] = []
    notes = Notes()
    for place, (written, sides) in enumerate(links, 1):
        translator, tree = Translator(statement.nome, takes_roots=change is None), difference(*sides)
        try:
            if isinstance(statement.modulus, int):
                goals.append(_congruence(tree, statement.modulus, translator, prover))
            elif is_number(*closed.sides) and not _is_cyclotomic(tree, statement.nome):
                goals.append(_equality_of_numbers(Difference(difference(*written), tree, translator)))
            else:
                goals.append(_equality(Difference(difference(*written), tree, translator), prover))
        except DisprovedError as refutation:
            return _disproof(statement, place, refutation, change)
        except DivergenceError as error:
            if change is None:
                raise
            troubles.append(UnsupportedError(f"with {to_text(change.value)} for {change.variable.name}, {error}"))
        except UnsupportedError as error:
            troubles.append(error)
        notes.include(translator.notes)
    if troubles:
        powers = [error.power for error in troubles if isinstance(error, AgreementError)]
        agrees_to = min(powers) if len(powers) == len(troubles) else None
        return replace(Outcome.failed(troubles[0], statement.label, statement), agrees_to=agrees_to)
    require_region(notes.conditions)
    proof = Proof(statement, tuple(goals), notes, change)
    if notes.radicands:
        from idealtheta.proof.branches import domain_of

        zeros = [goal.polynomial for goal in goals if goal and statement.modulus is None]
        proof = replace(proof, domain_of_roots=domain_of(notes.radicands, zeros, prover.roots.as_product))
    return Outcome.proved(proof)


def _as_table_line(statement: Statement, source: Source) -> Proof | None:
    """The proof of a true line of a table of eta identities. It has no sum, root or divisor that needs a look first."""
    if len(statement.sides) != 2 or statement.modulus is not None:
        return None
    try:
        p = table_polynomial(*statement.sides)
        return None if p is None else Proof(statement, (Prover(source).lemma(p),))
    except (NotZeroError, UnsupportedError):
        return None


def decide(statement: Statement, source: Source = "auto") -> Outcome:
    """The verdict on a statement. In a chain a = b = c, one false link disproves the whole."""
    try:
        if statement.clauses:
            from idealtheta.proof.coefficients.deciding import about_coefficients

            return about_coefficients(
                statement, partial(decide, source=source), partial(translated, nome=statement.nome)
            )
        if proof := _as_table_line(statement, source):
            return Outcome.proved(proof)
        if may_hold_series(*statement.sides):
            return _with_series(statement, source)
        return _decided(statement, Prover(source))
    except IdealThetaError as error:
        return Outcome.failed(error, statement.label, statement)


def _with_series(statement: Statement, source: Source) -> Outcome:
    """Hypergeometric series are evaluated first. A witness against the statement as it was written is the better one."""
    from idealtheta.proof.hypergeometric.deciding import by_evaluation
    from idealtheta.proof.hypergeometric.witnesses import first_difference

    evaluated = by_evaluation(statement, partial(decide, source=source))
    if evaluated is None:
        return _decided(statement, Prover(source))
    if evaluated.verdict in ("proved", "invalid"):
        return evaluated
    if found := first_difference(statement):
        return _disproof(statement, found[0], DisprovedError(found[1], None, None), None)
    with suppress(UnsupportedError):
        plain = _decided(statement, Prover(source))
        if plain.verdict != "undecided":
            return plain
        return replace(evaluated, agrees_to=plain.agrees_to) if evaluated.verdict == "undecided" else evaluated
    return evaluated


def _disproof(statement: Statement, link: int, refutation: DisprovedError, change: NewBase | None) -> Outcome:
    """The verdict that a witness against one link gives, if the statement has no other reading."""
    from idealtheta.proof.readings import REAL_ROOTS, holds_with_real_roots, require_one_reading

    require_one_reading(statement, statement.sides[link - 1 : link + 1], refutation.value, decide)
    subject = "lhs - rhs" if len(statement.sides) == 2 else f"side {link} - side {link + 1}"
    if change and change.variable.name not in dict(getattr(refutation.witness, "point", ())):
        subject += f", with {to_text(change.value)} for {change.variable.name},"
    outcome = Outcome.disproved(statement, subject, refutation.witness, refutation.residue, refutation.value)
    if holds_with_real_roots(statement, decide):
        return replace(outcome, reason=f"{outcome.reason}; {REAL_ROOTS}")
    return outcome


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

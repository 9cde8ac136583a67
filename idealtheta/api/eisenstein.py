"""A form as divisor sums plus a cusp form."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from idealtheta.api.results import StatementResult
from idealtheta.api.verdict import Verdict
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand, first_term, lowest_exponent, start_of
from idealtheta.decomposition.formulas import IndexClass, N, general_coefficient, has_fractions
from idealtheta.decomposition.parts import Decomposition, as_eta_quotients, decomposed
from idealtheta.decomposition.projection import CuspPoleError
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.printing import AtomPrinter, printer, product
from idealtheta.language import build, nome_of, read_expression, read_statement, to_latex, to_text
from idealtheta.language.nome import Vocabulary
from idealtheta.language.tree import Call, Expr, Nome, Sum
from idealtheta.modular.homogeneous import holomorphic_quotient
from idealtheta.proof.decide import is_zero, prove, translated
from idealtheta.series.qseries import common_step

_TERMS_SHOWN = 6


@dataclass(frozen=True, repr=False)
class EisensteinForm(StatementResult):
    """A form as its `eisenstein` part plus its `cusp` part, both as text. The `verdict` proves the `identity`.

    From n = `first` on, the Eisenstein part has the `coefficient` at the `power` of q.

    >>> found = eisenstein_form("psi(q)^4")
    >>> found.coefficient, found.power, found.first, found.cusp
    ('sigma(1, 2*n + 1)', 'q^n', 0, '0')
    """

    identity: str
    eisenstein: str
    cusp: str
    coefficient: str
    power: str
    first: int
    verdict: Verdict = field(compare=False)
    _cusp_series: str
    _has_fractions: bool
    _math_style = r"\displaystyle "

    def _notes(self) -> Iterator[str]:
        if self.eisenstein == "0":
            yield f"a cusp form: {self._cusp_series}" if self._cusp_series else "the zero function"
            return
        if self.coefficient == "0" and not self._cusp_series:
            yield "no divisor sums, and no cusp part"
            return
        formula = f"{self.coefficient} + s(n)" if self._cusp_series else self.coefficient
        yield f"r(n) = {formula}"
        convention = "; a sum over the divisors of a fraction is 0" if self._has_fractions else ""
        yield f"is the coefficient of {self.power} for n >= {self.first}{convention}"
        yield f"s(n) is that in the cusp part, {self._cusp_series}" if self._cusp_series else "the cusp part is 0"

    def __repr__(self) -> str:
        return "\n".join([self.identity, *(f"# {note}" for note in self._notes())])

    def _expression_(self) -> str:
        return self.eisenstein

    def _statement_(self) -> str:
        return self.identity

    def explain(self) -> str:
        """Why this is the Eisenstein part, and the proof of the identity."""
        reason = (
            "The Eisenstein series are the combination that has, exactly, the same constant term as the form at each "
            "cusp of its group. So the rest vanishes at every cusp."
        )
        return f"{reason}\n\n{self.verdict.explain()}"

    def latex(self) -> str:
        """The identity."""
        return to_latex(read_statement(self.identity, nome=self.verdict.nome))


def _decomposed(function: Combination, nome: Nome) -> list[Decomposition]:
    try:
        return list(decomposed(function))
    except CuspPoleError as pole:
        cusp = "oo" if pole.cusp is None else pole.cusp * printer(nome).unit
        raise InvalidInputError(f"it has a pole at the cusp {cusp}, so it has no Eisenstein part") from None


def _holomorphic(tree: Expr, nome: Nome) -> Combination:
    value = holomorphic_quotient(translated(tree, nome))
    if value.factors:
        raise UnsupportedError("it divides by a form that has zeros, so it may have poles; give it as a polynomial")
    return value.numerator


def _powers_of_q(function: Combination) -> IndexClass:
    """A progression that holds all exponents of a function and of its Eisenstein part."""
    start = start_of(function)
    differences = (lowest_exponent(monomial) - start for monomial in function.terms)
    step = common_step(1, *(a.step for a in function.atoms() if a.is_modular), *differences)
    return IndexClass(step, start % step)


def _power(write: AtomPrinter, exponent: Expr) -> Expr:
    if not write.in_tau:
        return build.power(build.Q, exponent)
    turns = build.number(Fraction(2, write.unit))
    return Call("exp", (build.product(turns, build.PI, build.IMAGINARY, build.TAU, exponent),))


def _times_power(write: AtomPrinter, factor: Expr, exponent: Fraction | int) -> Expr:
    return build.product(_power(write, build.number(exponent)), factor) if exponent else factor


def _cusp_terms(write: AtomPrinter, parts: Decomposition) -> list[Expr] | None:
    """The cusp part in eta quotients, if it is found so."""
    terms = []
    for order, form in parts.cusp_forms:
        if (quotients := as_eta_quotients(form)) is None:
            return None
        if not order:
            terms.append(write.combination(quotients * Combination.q(parts.power_of_q)))
            continue
        for monomial, c in quotients.sorted_terms():
            derivative = write.term(monomial)
            for _ in range(order):
                derivative = Call("D", (derivative,))
            terms.append(_times_power(write, product(c * write.unit**order, [(derivative, 1)]), parts.power_of_q))
    return terms


def _writer(tree: Expr, nome: Nome) -> AtomPrinter:
    """The printer in q, unless the function's own names would give q another meaning, or none."""
    return printer(nome, Vocabulary.of(tree, build.Q).nome() is None)


def _first_terms(cusp: Combination, powers: IndexClass) -> str:
    return str(expand(cusp, first_term(cusp).valuation + _TERMS_SHOWN * powers.step))


def eisenstein_form(function: object, *, nome: str | None = None) -> EisensteinForm:
    """A holomorphic form of whole weight as divisor sums plus a cusp form, proved. It may be quasimodular.

    >>> eisenstein_form("phi(q)^4").coefficient
    '8*sigma(1, n) - 32*sigma(1, n/4)'
    >>> eisenstein_form("phi(q)^12").cusp
    '16*q*f2^12'
    """
    tree = read_expression(function)
    chosen = nome_of(tree, nome=nome)
    form, write = _holomorphic(tree, chosen), _writer(tree, chosen)
    summands = _decomposed(form, chosen)
    true_part = Combination.sum(parts.eisenstein_part() for parts in summands)
    powers = _powers_of_q(form)

    coefficient, first = general_coefficient(summands, powers)
    power = _power(write, powers.written())
    terms = [_times_power(write, product(c, []), e) for e, c in expand(true_part, powers.at(first)).terms()]
    if coefficient != build.ZERO:
        terms.append(Sum(build.product(coefficient, power), N, build.number(first), None))
    eisenstein = build.total(terms)
    if not is_zero(translated(eisenstein, chosen).numerator - true_part):
        raise UnsupportedError("the divisor sums that were found are not proved to be its Eisenstein part")

    found = [_cusp_terms(write, parts) for parts in summands]
    if None in found:
        cusp = build.total([tree, *map(build.negative, terms)])
        right = f"{to_text(eisenstein)} + ({to_text(cusp)})" if terms else to_text(cusp)
    else:
        cusp_terms = [term for some in found for term in some or ()]
        cusp, right = build.total(cusp_terms), to_text(build.total([*terms, *cusp_terms]))
    identity = f"{to_text(tree)} = {right}"
    verdict = Verdict.of(prove(identity, nome=chosen))
    if not verdict:
        raise UnsupportedError(f"{identity} was found, but is not proved: {verdict.reason}")
    series = _first_terms(form - true_part, powers) if cusp != build.ZERO else ""
    return EisensteinForm(
        identity=identity,
        eisenstein=to_text(eisenstein),
        cusp=to_text(cusp),
        coefficient=to_text(coefficient),
        power=to_text(power),
        first=first,
        verdict=verdict,
        _cusp_series=series,
        _has_fractions=has_fractions(coefficient),
    )

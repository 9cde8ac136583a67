"""From polynomials in the atoms back to expression trees, which read back to the same functions."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from flint import fmpq

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import ONE, Combination, Quotient
from idealtheta.atoms.notation import Spelling, Written
from idealtheta.atoms.points import Period, Point, whole
from idealtheta.bounds import cached_under_limits
from idealtheta.families.trees import unit_of
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Number, power, root_of_unity
from idealtheta.language import build, read_expression, to_text
from idealtheta.language.build import IMAGINARY, PI, TAU, Q, total
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import factors_of
from idealtheta.language.tree import Add, Call, Expr, Nome, Num, Pow, Sym, walk
from idealtheta.series.qseries import Exponent


def raised(base: Expr, exponent: Exponent) -> Expr:
    """base^exponent."""
    return base if exponent == 1 else Pow(base, Num(whole(exponent)))


def product(c: Number | Fraction, powers: Iterable[tuple[Expr, Exponent]]) -> Expr:
    """c·∏ base^exponent, with the negative powers and the denominator of c below one bar."""
    if isinstance(c, cyclotomic.Cyclotomic):
        number = read_expression(str(c))
    else:
        number = build.number(c if isinstance(c, Fraction) else cyclotomic.fraction(c))
    return build.product(number, *(raised(base, e) for base, e in powers if e))


def _linear(terms: Iterable[tuple[Exponent, tuple[Expr, ...]]]) -> Expr:
    return total(product(Fraction(c), ((x, 1) for x in factors)) for c, factors in terms if c)


def _with_one_number(written: Add) -> Expr:
    """A sum with its rational terms added. An Eisenstein series brings its own."""
    numbers = [term.value for term in written.terms if isinstance(term, Num)]
    if len(numbers) < 2:
        return written
    constant = [build.number(sum(numbers))] if sum(numbers) else []
    return total([*constant, *(term for term in written.terms if not isinstance(term, Num))])


def reads_best_in_q(atoms: set[Atom]) -> bool:
    """Whether some atom has a name only in q, or a far better one there with nothing beside it that needs τ."""
    spellings = {a.spelling for a in atoms}
    if Spelling.ONLY_Q in spellings:
        return True
    return Spelling.RATHER_Q in spellings and not spellings & {Spelling.RATHER_TAU, Spelling.ONLY_TAU}


class AtomPrinter:
    """Writes atoms for one nome: with q and f_k, or else (`in_tau`) with τ and η and no q at all."""

    def __init__(self, nome: Nome, *, in_tau: bool = False) -> None:
        self.nome = nome
        self.unit = unit_of(nome)
        self.in_tau = in_tau
        self.shows_q = not in_tau
        """Whether a power of q in a term is written so, and not as an exponential."""

    def period(self, tau: Period) -> Expr:
        """A period."""
        return _linear([(Fraction(tau.scale, self.unit), (TAU,)), (tau.shift, ())])

    def point(self, point: Point, *factors: Expr) -> Expr:
        """A point, times some factors."""
        variables = []
        for name, c in point.form:
            parts = (*factors, *factors_of(Sym(name) if name.isidentifier() else self.formula(name)))
            variables.append(
                (-c, tuple(x for x in parts if x != IMAGINARY)) if parts.count(IMAGINARY) == 2 else (c, parts)
            )
        tau = Fraction(point.tau, self.unit)
        return _linear([*variables, (point.real, (PI, *factors)), (tau, (PI, *factors, TAU))])

    def q_power(self, exponent: Exponent, turn: Exponent = 0) -> Expr:
        """e(turn)·q^exponent."""
        return product(root_of_unity(turn % 1), [(Q, exponent)]) if turn else raised(Q, exponent)

    def product(self, c: Number | Fraction, powers: Iterable[tuple[Expr, Exponent]]) -> Expr:
        """c·∏ base^exponent."""
        return product(c, powers)

    def formula(self, text: str) -> Expr:
        """What a text in the identity language says."""
        return read_expression(text)

    def series(self, value: Quotient) -> Expr:
        """A quotient, always in q."""
        return printer(self.nome).quotient(value)

    @cached_under_limits(4096)
    def parts(self, a: Atom) -> Written:
        """An atom as a number, a power of q, an exponential and an expression."""
        return a.written(self)

    def term(self, monomial: Monomial, c: Number = 1) -> Expr:
        """One term."""
        q_exponent: Exponent = 0
        wave: dict[str, Fraction] = {}
        powers: list[tuple[Expr, Exponent]] = []
        for a, e in sorted(monomial, key=lambda pair: pair[0].sort_key()):
            factor, x, form, base = self.parts(a)
            q_exponent += x * e
            for name, frequency in form:
                wave[name] = wave.get(name, 0) + frequency * e
            if base is not None:
                c = c * power(factor, e)
                powers.append((base, e))
        exponent = self.point(Point(tuple(sorted(wave.items())), 0 if self.shows_q else 2 * q_exponent), IMAGINARY)
        if exponent != Num(0):
            powers.insert(0, (Call("exp", (exponent,)), 1))
        return product(c, [(Q, q_exponent), *powers] if self.shows_q else powers)

    def combination(self, p: Combination) -> Expr:
        """A polynomial."""
        written = total(self.term(monomial, c) for monomial, c in p.sorted_terms())
        return _with_one_number(written) if ONE in p.terms and isinstance(written, Add) else written

    def quotient(self, value: Quotient) -> Expr:
        """A quotient."""
        above = self.combination(value.numerator)
        if not value.factors:
            return above
        return product(fmpq(1), [(above, 1), *((self.combination(f), -e) for f, e in value.factors.items())])

    def text(self, p: Combination) -> str:
        """A polynomial, as text."""
        return to_text(self.combination(p))


@lru_cache(maxsize=4)
def printer(nome: Nome, in_tau: bool = False) -> AtomPrinter:
    """The printer for a nome, in q or in τ."""
    return AtomPrinter(nome, in_tau=in_tau)


def printer_like(sources: Iterable[Expr], nome: Nome, atoms: set[Atom]) -> AtomPrinter:
    """The printer that follows the sources in using q or τ, as far as these atoms can be written unambiguously so."""
    if reads_best_in_q(atoms):
        return printer(nome)
    in_q = any(node == Q or is_call(node, "euler") for node in walk(*sources))
    needs_tau = any(a.spelling is Spelling.ONLY_TAU or a.shift for a in atoms)
    return printer(nome, needs_tau or not in_q)

"""From an expression tree to a quotient of polynomials in the atoms.

The atoms are written in the statement's own q. Where that is the nome exp(πiτ), their τ is half of the statement's.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from math import comb
from typing import Any, Self

from flint import fmpq

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient, product_of
from idealtheta.atoms.grades import Q
from idealtheta.atoms.points import HALF, QPower
from idealtheta.atoms.roots import fractional_power
from idealtheta.bounds import cached_under_limits, current_limits, require
from idealtheta.errors import LimitError, UnsupportedError
from idealtheta.families.argument_trees import ArgumentTranslator
from idealtheta.families.arguments import CONSTANTS
from idealtheta.families.calls import resolved
from idealtheta.families.closed_forms import written_out
from idealtheta.families.elementary import IMAGINARY, TAU_OF_ATOMS, Symbol
from idealtheta.families.eta import Eta, FreeBaseError, require_convergent
from idealtheta.families.regions import require_region
from idealtheta.families.value import Value, may_be_zero
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.language import build
from idealtheta.language.linear import rational_value
from idealtheta.language.shapes import factors_of, table_term, terms_of
from idealtheta.language.tree import (
    Add,
    Call,
    Derivative,
    Expr,
    Mul,
    Nome,
    Num,
    Pow,
    Product,
    Substitution,
    Sum,
    Sym,
    children,
    kind_of,
    symbols,
)
from idealtheta.series.qseries import Exponent

_MANY_TERMS = 2000


@cached_under_limits(8)
def _known_eta_atoms() -> dict[Exponent, Atom]:
    """The atoms η(δτ) that these limits have allowed."""
    return {}


def _new_eta_atom(known: dict[Exponent, Atom], delta: Exponent) -> Atom:
    require_convergent(QPower(delta))
    return known.setdefault(delta, Eta.of(scale=delta))


def table_polynomial(left: Expr, right: Expr) -> Combination | None:
    """left − right if all their terms are a table's and within the limits, as a `Translator` would give it; else None."""
    eta_atoms, largest_exponent = _known_eta_atoms(), current_limits().exponent
    terms = []
    for sign, side in ((1, left), (-1, right)):
        for node in terms_of(side) if side != build.ZERO else ():
            if (term := table_term(factors_of(node))) is None:
                return None
            exponents: dict[Atom, int] = {}
            of_q = 0
            for k, e in term.powers:
                if e > largest_exponent:
                    return None
                if k:
                    a = eta_atoms.get(k) or _new_eta_atom(eta_atoms, k)
                    exponents[a] = exponents.get(a, 0) + e
                of_q += -k * e if k else 24 * e
            if of_q:
                exponents[Q] = of_q
            terms.append((frozenset(exponents.items()), sign * term.coefficient))
    return Combination.collect(terms) if 0 < len(terms) <= current_limits().expanded_size else None


def _is_large_power(terms: int, exponent: int) -> bool:
    if terms < 2 or exponent < 2:
        return False
    return max(terms, exponent) > _MANY_TERMS or comb(terms + exponent - 1, exponent) > _MANY_TERMS


class Translator(ArgumentTranslator):
    """Translates expressions that share one nome, and notes what they take for granted.

    A translation equals its expression only if none of the `divisors` is the zero function, and if each of the
    `doubtful_sifts` is a series in whole powers of q. The caller must see to both; `sifts.require_whole_powers` does the
    second.
    """

    def __init__(self, nome: Nome, *, takes_roots: bool = True) -> None:
        """Roots of functions must be refused where the `notes` are not passed on, or q is not the statement's own."""
        super().__init__(nome)
        self.takes_roots = takes_roots
        self.transforms = True
        """Whether it takes functions at (aτ + b)/(cτ + d)."""
        self.before_a_large_power: Callable[[], None] | None = None
        """What is called once, before a sum is first raised to a power with very many terms."""
        self._has_taken_a_root = False
        self._known: dict[int, tuple[Expr, Quotient]] = {}
        self._simple_calls: dict[Expr, Quotient] = {}
        self._largest_exponent = current_limits().exponent
        self._eta_atoms = _known_eta_atoms()

    def __call__(self, node: Expr) -> Quotient:
        """The value of an expression."""
        value = self.value(node)
        if self._has_taken_a_root:
            from idealtheta.families.roots.algebra import with_numbers_merged

            value = Quotient(with_numbers_merged(value.numerator), value.factors)
        if conditions := self.notes.conditions:
            require_region(conditions)
            self.notes.roles = {name: self.variables.role(name) for x in conditions for name, _ in x.form}
        if not all(a.is_series for a in self.notes.indeterminates):
            from idealtheta.families.formal.unknown import require_common_point

            require_common_point(node, self.nome, known_value)
        if squares := self.variables.squares:
            from idealtheta.families.tau_roots import without_squares

            value = without_squares(value, squares)
            self.divisors = [without_squares(Quotient(p), squares).numerator for p in self.divisors]
        if not self.variables.substitutions():
            return value
        self.divisors = [p.substituted(self.variables.as_exponential) for p in self.divisors]
        return value.substituted(self.variables.as_exponential)

    def fresh(self) -> Self:
        """A translator for the same nome that has seen nothing."""
        return type(self)(self.nome, takes_roots=False)

    def value(self, node: Expr) -> Quotient:
        """The value of a part of an expression, in which a multiplicative variable may still stand as a symbol."""
        if isinstance(node, Num):
            return Quotient(Combination.constant(rational(node.value)))
        if known := self._known.get(id(node)):
            return known[1]
        if isinstance(node, Mul):
            value = self._product(node.factors)
        elif isinstance(node, Add):
            value = Quotient.sum([self.value(term) for term in node.terms])
        elif isinstance(node, Pow):
            value = self._power(node.base, node.exponent)
        elif isinstance(node, Sym):
            value = self._symbol(node.name)
        elif isinstance(node, Call) and node.name == "sqrt":
            value = self._root(node.args[0], HALF)
        else:
            value = self._function(node)
        self._known[id(node)] = node, value
        return value

    def _function(self, node: Expr) -> Quotient:
        """A call or an operator: as it stands, else at a transformed τ, and else, for a sum, as an indeterminate."""
        try:
            return self._call(node) if isinstance(node, Call) and node.name != "D" else self._operator(node)
        except UnsupportedError as error:
            if self.transforms and not isinstance(error, LimitError) and "tau" in symbols(node):
                from idealtheta.families.transformations import pole_of, transformed

                if (r := pole_of(self, node)) is not None:
                    return transformed(self, node, r)
            if isinstance(node, Sum | Product) and not isinstance(error, FreeBaseError):
                return self._formal(node)
            raise

    def _formal(self, node: Sum | Product) -> Quotient:
        """A sum or a product that no family knows, as an indeterminate."""
        from idealtheta.families.formal.unknown import formal_atom
        from idealtheta.families.trees import without_constants

        constants, bare = without_constants(node)
        self.notes.indeterminates.append(a := formal_atom(bare, self.nome, known_value))
        return self.value(written_out(constants)) * Quotient(Combination.of(a))

    def _product(self, factors: tuple[Expr, ...]) -> Quotient:
        """Numbers and whole powers of q and f_k, which make up most long tables, are collected without recursion."""
        coefficient: Number = 1
        exponents: dict[Atom, Any] = {Q: 0}
        eta_atoms, sums = self._eta_atoms, []
        for factor in factors:
            base, e = factor, 1
            if type(factor) is Pow and type(factor.exponent) is Num and type(factor.exponent.value) is int:
                base, e = factor.base, factor.exponent.value
            if abs(e) <= self._largest_exponent:
                if type(base) is Call and base.name == "euler" and type(index := base.args[0]) is Num:
                    delta = index.value
                    a = eta_atoms.get(delta) or _new_eta_atom(eta_atoms, delta)
                    exponents[a] = exponents.get(a, 0) + e
                    exponents[Q] -= delta * e
                    continue
                if type(base) is Sym and base.name == "q":
                    exponents[Q] += 24 * e
                    continue
            if type(factor) is Num:
                coefficient = coefficient * rational(factor.value)
                continue
            value = self.value(factor)
            if len(value.numerator.terms) == 1 and not value.factors:
                ((monomial, c),) = value.numerator.terms.items()
                coefficient = coefficient * c
                for a, k in monomial:
                    exponents[a] = exponents.get(a, 0) + k
            else:
                sums.append(value)
        monomial = frozenset([pair for pair in exponents.items() if pair[1]])
        above = [Combination({monomial: coefficient} if coefficient else {})]
        if not sums:
            return Quotient(above[0])
        below: dict[Combination, int] = {}
        for value in sums:
            above.append(value.numerator)
            below |= {p: below.get(p, 0) + k for p, k in value.factors.items()}
        return Quotient(product_of(above), below)

    def _power(self, base: Expr, exponent: Expr) -> Quotient:
        e = exponent.value if isinstance(exponent, Num) else rational_value(exponent)
        if e.denominator != 1:
            return self._root(base, Fraction(e))
        value = self.value(base)
        if e < 0 and may_be_zero(value.numerator):
            self.divisors.append(value.numerator)
        if (glance := self.before_a_large_power) and _is_large_power(len(value.numerator.terms), int(e)):
            self.before_a_large_power = None
            glance()
        return value ** int(e)

    def _factors(self, node: Expr, power: int = 1) -> list[tuple[Quotient, int]]:
        """The factors of a product with their whole exponents, which are not multiplied out."""
        if isinstance(node, Mul):
            return [pair for factor in node.factors for pair in self._factors(factor, power)]
        if isinstance(node, Pow) and isinstance(node.exponent, Num) and type(k := node.exponent.value) is int:
            require("exponent", abs(k * power), "an exponent")
            return self._factors(node.base, k * power)
        return [(self.value(node), power)]

    def _root(self, base: Expr, e: Fraction) -> Quotient:
        """The power that is principal for small q > 0."""
        factors = self._factors(base)
        if any(not value.numerator for value, _ in factors):
            return Quotient(fractional_power(self.value(base), e))
        if all(value.atoms() <= {Q} for value, _ in factors):
            with suppress(UnsupportedError):
                return Quotient(fractional_power(self.value(base), e))
        is_plain = all(isinstance(a, Symbol) for value, _ in factors for a in value.atoms())
        if is_plain and self.value(base).atoms() - {Symbol.of(name="pi")} == {Symbol.of(name="tau")}:
            from idealtheta.families.tau_roots import power_in_tau

            return self.taken(power_in_tau(self.value(base), e, self.variables))
        from idealtheta.families.roots.powers import Radicand

        radicand = Radicand(factors)
        if radicand.depends_on_q() and not self.takes_roots:
            raise UnsupportedError(
                "a root of a function is not taken inside a sum or an argument, nor under a change of q"
            )
        self._has_taken_a_root = True
        self.notes.radicands += radicand.functions()
        return radicand.power(e)

    def _symbol(self, name: str) -> Quotient:
        if name == "I":
            return IMAGINARY.quotient
        if name == "q":
            return Quotient(Combination.q(1))
        if name not in CONSTANTS:
            self.variables.use(name, "factor")
        return Quotient(Combination.of(Symbol.of(name=name)))

    def _operator(self, node: Expr) -> Quotient:
        from idealtheta.families import operators

        if node in self.notes.steps:
            return self.notes.steps[node].value
        if isinstance(node, Sum | Product):
            return operators.over_range(self, node)
        if isinstance(node, Derivative):
            return operators.derivative(self, node, node.body, node.variable)
        if isinstance(node, Substitution):
            return operators.substitution(self, node)
        if isinstance(node, Call):
            return operators.derivative(self, node, node.args[0], None)
        raise UnsupportedError(f"no method decides statements with {kind_of(node)}")

    def _call(self, node: Expr) -> Quotient:
        """A call at plain numbers and letters, such as θ₃(0), comes many times in a statement, and is translated once."""
        if any(map(children, children(node))):
            return self._new_call(node)
        if node not in self._simple_calls:
            notes = len(self.divisors), len(self.doubtful_sifts)
            value = self._new_call(node)
            if notes != (len(self.divisors), len(self.doubtful_sifts)):
                return value
            self._simple_calls[node] = value
        return self._simple_calls[node]

    def _new_call(self, node: Expr) -> Quotient:
        function, arguments, options = resolved(node)
        if isinstance(node, Call) and (definition := function.definition(*node.args)):
            return self.value(definition)
        converted = [self._argument(function, kind, argument) for kind, argument in arguments]
        return self.taken(function.in_atoms(*converted, **options))

    def taken(self, value: Value) -> Quotient:
        """A value in the statement's τ, with a note of what it takes for granted."""
        self.divisors += [p.substituted(self._in_statements_tau) for p in value.divisors]
        self.doubtful_sifts += value.doubtful_sifts
        if TAU_OF_ATOMS in value.quotient.atoms():
            return value.quotient.substituted(self._in_statements_tau)
        return value.quotient

    def _in_statements_tau(self, a: Atom) -> Combination | None:
        return Combination.of(Symbol.of(name="tau"), 1, fmpq(1, self.unit)) if a is TAU_OF_ATOMS else None


def known_value(node: Expr, nome: Nome) -> Value:
    """An expression translated apart, for the expander of sums."""
    translator = Translator(nome, takes_roots=False)
    return Value(translator(written_out(node)), tuple(translator.divisors), tuple(translator.doubtful_sifts))

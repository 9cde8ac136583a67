"""From an expression tree to a quotient of polynomials in the atoms.

The atoms are written in the statement's own q. Where that is the nome exp(πiτ), their τ is half of the statement's.
"""

from fractions import Fraction
from functools import cache
from typing import Any, assert_never

from flint import fmpq

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.grades import Q
from idealtheta.atoms.points import Period, Point, QPower
from idealtheta.atoms.roots import fractional_power
from idealtheta.bounds import current_limits
from idealtheta.errors import UnsupportedError
from idealtheta.families.arguments import CONSTANTS, Arguments
from idealtheta.families.calls import integer_argument, resolved, unclear_root, written_logarithm
from idealtheta.families.closed_forms import written_out
from idealtheta.families.elementary import IMAGINARY, TAU_OF_ATOMS, Symbol
from idealtheta.families.eta import Eta, require_convergent
from idealtheta.families.function import Function
from idealtheta.families.value import Value, may_be_zero
from idealtheta.families.variables import Variables
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.language.linear import linear_form, rational_value
from idealtheta.language.signatures import Argument
from idealtheta.language.tree import Add, Call, Expr, Mul, Nome, Num, Pow, Product, Sum, Sym, children
from idealtheta.series.qseries import Exponent


@cache
def _eta_atom(delta: Exponent) -> Atom:
    require_convergent(QPower(delta))
    return Eta.of(scale=delta)


class Translator:
    """Translates expressions that share one nome, and notes what they take for granted.

    A translation equals its expression only if none of the `divisors` is the zero function, and if each of the
    `doubtful_sifts` is a series in whole powers of q. The caller must see to both; `sifts.require_whole_powers` does the
    second.
    """

    def __init__(self, nome: Nome) -> None:
        self.nome = nome
        self.unit = 2 if nome == "theta" else 1
        self.divisors: list[Combination] = []
        self.doubtful_sifts: list[Quotient] = []
        self.formal_sums: list[Atom] = []
        self.variables = Variables()
        self._arguments = Arguments(self.unit, self.variables)
        self._known: dict[int, tuple[Expr, Quotient]] = {}
        self._simple_calls: dict[Expr, Quotient] = {}
        self._largest_exponent = current_limits().exponent

    def __call__(self, node: Expr) -> Quotient:
        """The value of an expression."""
        value = self._value(node)
        if not all(a.is_series for a in self.formal_sums):
            from idealtheta.families.formal.unknown import require_common_point

            require_common_point(node, self.nome, known_value)
        if not self.variables.substitutions():
            return value
        self.divisors = [p.substituted(self.variables.as_exponential) for p in self.divisors]
        return value.substituted(self.variables.as_exponential)

    def _value(self, node: Expr) -> Quotient:
        if isinstance(node, Num):
            return Quotient(Combination.constant(rational(node.value)))
        if known := self._known.get(id(node)):
            return known[1]
        if isinstance(node, Mul):
            value = self._product(node.factors)
        elif isinstance(node, Add):
            value = Quotient.sum([self._value(term) for term in node.terms])
        elif isinstance(node, Pow):
            value = self._power(node.base, node.exponent)
        elif isinstance(node, Sym):
            value = self._symbol(node.name)
        elif isinstance(node, Sum | Product):
            value = self._formal(node)
        else:
            value = self._call(node)
        self._known[id(node)] = node, value
        return value

    def _formal(self, node: Sum | Product) -> Quotient:
        """A sum or a product that no family knows, as an indeterminate."""
        from idealtheta.families.formal.unknown import formal_atom, without_constants

        constants, bare = without_constants(node)
        self.formal_sums.append(a := formal_atom(bare, self.nome, known_value))
        return self._value(written_out(constants)) * Quotient(Combination.of(a))

    def _product(self, factors: tuple[Expr, ...]) -> Quotient:
        """Numbers and whole powers of q and f_k, which make up most long tables, are collected without recursion."""
        coefficient: Number = 1
        exponents: dict[Atom, Any] = {Q: 0}
        sums = []
        for factor in factors:
            base, e = factor, 1
            if type(factor) is Pow and type(factor.exponent) is Num and type(factor.exponent.value) is int:
                base, e = factor.base, factor.exponent.value
            if abs(e) <= self._largest_exponent:
                if type(base) is Call and base.name == "euler" and type(index := base.args[0]) is Num:
                    delta = index.value
                    a = _eta_atom(delta)
                    exponents[a] = exponents.get(a, 0) + e
                    exponents[Q] -= delta * e
                    continue
                if type(base) is Sym and base.name == "q":
                    exponents[Q] += 24 * e
                    continue
            if type(factor) is Num:
                coefficient = coefficient * rational(factor.value)
                continue
            value = self._value(factor)
            if len(value.numerator.terms) == 1 and not value.factors:
                ((monomial, c),) = value.numerator.terms.items()
                coefficient = coefficient * c
                for a, k in monomial:
                    exponents[a] = exponents.get(a, 0) + k
            else:
                sums.append(value)
        monomial = frozenset([pair for pair in exponents.items() if pair[1]])
        result = Quotient(Combination({monomial: coefficient} if coefficient else {}))
        for value in sums:
            result = value * result
        return result

    def _power(self, base: Expr, exponent: Expr) -> Quotient:
        e = exponent.value if isinstance(exponent, Num) else rational_value(exponent)
        value = self._value(base)
        if e.denominator != 1:
            return Quotient(fractional_power(value, Fraction(e)))
        if e < 0 and may_be_zero(value.numerator):
            self.divisors.append(value.numerator)
        return value ** int(e)

    def _symbol(self, name: str) -> Quotient:
        if name == "I":
            return IMAGINARY.quotient
        if name == "q":
            return Quotient(Combination.q(1))
        if name not in CONSTANTS:
            self.variables.use(name, "factor")
        return Quotient(Combination.of(Symbol.of(name=name)))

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
        converted = [self._argument(function, kind, argument) for kind, argument in arguments]
        value = function.in_atoms(*converted, **options)
        self.divisors += [p.substituted(self._in_statements_tau) for p in value.divisors]
        self.doubtful_sifts += value.doubtful_sifts
        if TAU_OF_ATOMS in value.quotient.atoms():
            return value.quotient.substituted(self._in_statements_tau)
        return value.quotient

    def _in_statements_tau(self, a: Atom) -> Combination | None:
        return Combination.of(Symbol.of(name="tau"), 1, fmpq(1, self.unit)) if a is TAU_OF_ATOMS else None

    def _argument(self, function: Function, kind: Argument, node: Expr) -> Point | Period | QPower | Value | int:
        match kind:
            case Argument.LINEAR_FORM:
                return self._arguments.point(linear_form(node))
            case Argument.AMPLITUDE:
                return self._amplitude(function, node)
            case Argument.EXPONENT:
                return self._arguments.exponent(node)
            case Argument.PERIOD:
                return self._arguments.period(node)
            case Argument.NOME if function.carries_root:
                return self._period_of_nome(function, node)
            case Argument.NOME | Argument.MONOMIAL:
                return self._arguments.q_power(self._value(node))
            case Argument.INTEGER:
                return integer_argument(function, node)
            case Argument.VALUE:
                return Value(self._value(node))
        assert_never(kind)

    def _amplitude(self, function: Function, node: Expr) -> Point:
        """It is translated apart, since its variables are no factors of the statement."""
        apart = Translator(self.nome)
        value = apart(node)
        if apart.divisors or apart.doubtful_sifts or apart.variables.substitutions():
            raise UnsupportedError(f"the argument of {function.name} is not linear")
        return self._arguments.amplitude(value, function.name)

    def _period_of_nome(self, function: Function, node: Expr) -> Period:
        """The t of a nome exp(2πit)."""
        logarithm = written_logarithm(function, node)
        x = self._arguments.q_power(self._value(node))
        require_convergent(x)
        if logarithm is not None:
            return Period(x.exponent, Fraction(self._arguments.exponent(logarithm).real, 2))
        if x.turn:
            raise unclear_root(function)
        return Period(x.exponent)


def known_value(node: Expr, nome: Nome) -> Value:
    """An expression translated apart, for the expander of sums."""
    translator = Translator(nome)
    return Value(translator(written_out(node)), tuple(translator.divisors), tuple(translator.doubtful_sifts))

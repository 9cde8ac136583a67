"""What each kind of ring does with its values: read them, bring them to their one form, invert them and write them."""

import re
from abc import ABC, abstractmethod
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any

from idealtheta.api.equations import relations
from idealtheta.api.membership import express
from idealtheta.api.rings.levels import Level, level_text
from idealtheta.api.rings.thetas import divided, invertible_atoms
from idealtheta.atoms.combination import ONE, Combination, Quotient
from idealtheta.atoms.notation import Spelling
from idealtheta.errors import InvalidInputError
from idealtheta.eta.ideal import ideal_of
from idealtheta.families.elementary import Symbol
from idealtheta.families.eta import Eta
from idealtheta.families.printing import printer
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.fields.cyclotomic import Number
from idealtheta.groebner import Ideal, Polynomial, PolynomialRing, QuotientRing
from idealtheta.language import read_expression, to_latex, to_sympy, to_text
from idealtheta.language.nome import Vocabulary
from idealtheta.language.tree import Expr, Nome
from idealtheta.proof.decide import translated
from idealtheta.theta.classes import Setting, setting_of
from idealtheta.theta.fractions import lowest_terms

_THETA_GENERATORS = {
    **{f"T{j}": f"theta{j}(z)" for j in (1, 2, 3, 4)},
    "D": "theta1'(z)",
    **{f"t{j}": f"theta{j}" for j in (2, 3, 4)},
    "h": "eta(tau)",
    "P": "E2(tau)",
}
_THETA_RELATIONS = (
    "t2^2*T2^2 - t3^2*T3^2 + t4^2*T4^2",
    "t2^2*T1^2 + t4^2*T3^2 - t3^2*T4^2",
    "t3^4 - t2^4 - t4^4",
    "2*h^3 - t2*t3*t4",
)


class Arithmetic(ABC):
    """The values of one ring. They add and multiply by themselves, and need not be in their one form."""

    name: str
    nome: Nome
    functions: dict[str, str]
    """For each variable of the ideal, its function."""

    @property
    @abstractmethod
    def ideal(self) -> Ideal:
        """All relations among the generators."""

    @abstractmethod
    def read(self, source: object) -> Any:
        """The value of a formula; raises `InvalidInputError` if it is no element."""

    @abstractmethod
    def canonical(self, value: Any) -> Any:
        """The one form of a value."""

    @abstractmethod
    def inverse(self, value: Any) -> Any | None:
        """The inverse of a value that is not zero, or None if it is no unit."""

    @abstractmethod
    def number(self, form: Any) -> Number | None:
        """The constant that a form is, if it is one."""

    @abstractmethod
    def function(self, form: Any) -> Expr:
        """A form as a formula."""

    def is_zero(self, value: Any) -> bool:
        """Whether a value is the zero function."""
        return not self.canonical(value)

    def formula(self, form: Any, nome: Nome | None = None) -> Expr:
        """A form as a formula that means the same under this nome, or under the one that it is read with by itself."""
        tree = self.function(form)
        if (nome or Vocabulary.of(tree).nome()) == self.nome:
            return tree
        value = translated(tree, self.nome)
        if any(a.spelling is Spelling.ONLY_Q for a in value.atoms()):
            raise InvalidInputError(f"{self.text(form)} can be written only in the q of its own ring")
        return printer(self.nome, True).quotient(value)

    def generators(self) -> list[Any]:
        """The values of the variables of the ideal."""
        return [self.read(formula) for formula in self.functions.values()]

    def text(self, form: Any) -> str:
        """A form as text that `read` takes."""
        return to_text(self.function(form))

    def latex(self, form: Any) -> str:
        """A form in LaTeX."""
        return to_latex(self.function(form))

    def sympy(self, form: Any) -> Any:
        """A form as a SymPy expression that `read` takes."""
        return to_sympy(self.function(form))


class _InAtoms(Arithmetic):
    """A ring whose values are Laurent polynomials in the atoms."""

    @abstractmethod
    def _form(self, value: Quotient) -> Combination | None:
        """The one form of a quotient, or None if it divides by what is no unit."""

    def read(self, source: object) -> Combination:
        tree = read_expression(source)
        form = self._form(translated(tree, self.nome))
        if form is None:
            raise InvalidInputError(f"{to_text(tree)} divides by a function that is not a unit of {self.name}")
        return form

    def canonical(self, value: Combination) -> Combination:
        form = self._form(Quotient(value))
        assert form is not None, "the ring is closed under its operations"
        return form

    def inverse(self, value: Combination) -> Combination | None:
        return self._form(Quotient(value) ** -1)

    def number(self, form: Combination) -> Number | None:
        return form.terms.get(ONE, 0) if form.terms.keys() <= {ONE} else None


def _in_thetas(p: Combination) -> Combination:
    """p with η(τ/2)² = θ₄·η and η(2τ)² = θ₂·η/2 put in, which brings φ(q) and ψ(q²) into the theta ring."""
    squares = {Eta.of(scale=1): "theta4*eta(tau)", Eta.of(scale=4): "theta2*eta(tau)/2"}
    for a, formula in squares.items():
        square = translated(read_expression(formula), "theta").numerator * Combination.of(a, -2)
        p = Combination.sum(Combination({m: c}) * square ** (dict(m).get(a, 0) // 2) for m, c in p.terms.items())
    return p


class ThetaArithmetic(_InAtoms):
    """Ye's three classes in z and τ, with η and the θ_j at 0 and at z inverted."""

    name, nome, functions = "the theta ring", "theta", _THETA_GENERATORS
    _setting = Setting("z", Fraction(1), 2)

    @cached_property
    def ideal(self) -> Ideal:
        """b1, b2, Jacobi's quartic and his formula for η³, saturated by θ₂, which is not zero."""
        return Ideal(PolynomialRing(self.functions), _THETA_RELATIONS).saturate("t2")

    def _holds(self, value: Quotient) -> bool:
        atoms = value.atoms()
        is_plain = all(set(a.variables) <= {"z"} and (a.name == "pi" or not isinstance(a, Symbol)) for a in atoms)
        return is_plain and setting_of(atoms | invertible_atoms(self._setting)) == self._setting

    def _form(self, value: Quotient) -> Combination | None:
        if not self._holds(value):
            above, below = (_in_thetas(without_weierstrass(p)) for p in (value.numerator, value.denominator()))
            value = Quotient(above, {below: 1})
        if not self._holds(value):
            raise InvalidInputError(
                "the theta ring holds only theta1 to theta4 at whole multiples of z, their derivatives, wp, eta and "
                "the Eisenstein series, all at tau"
            )
        form = lowest_terms(value, self._setting)
        if form is None or form.factors:
            return None
        units = invertible_atoms(self._setting)
        divisors = {a for monomial in form.numerator.terms for a, e in monomial if e < 0 and not a.is_grade}
        return form.numerator if divisors <= units else None

    def function(self, form: Combination) -> Expr:
        return divided(Quotient(form), self._setting, printer("theta", True)).remainder


class LevelArithmetic(_InAtoms):
    """The eta quotients of a level, and their sums."""

    nome = "eta"

    def __init__(self, level: int) -> None:
        self._level = Level(level)
        self.name = f"the ring of level {level}"
        self.functions = {f"eta{a.dilation}": f"eta{a.dilation}" for a in self._level.variables}

    @property
    def ideal(self) -> Ideal:
        return ideal_of(self._level.level)

    def _form(self, value: Quotient) -> Combination | None:
        return self._level.form(value)

    def is_zero(self, value: Combination) -> bool:
        return self._level.is_zero(value)

    def function(self, form: Combination) -> Expr:
        return self._level.printer_for(form).combination(form)

    def text(self, form: Combination) -> str:
        return level_text(self.function(form))


class FunctionArithmetic(Arithmetic):
    """The polynomials in some named functions."""

    def __init__(self, functions: dict[str, str], nome: Nome) -> None:
        self.functions, self.nome = functions, nome
        self.name = "the ring of " + ", ".join(f"{name} = {formula}" for name, formula in functions.items())
        self._ideal = relations(functions, nome=nome)

    @property
    def ideal(self) -> Ideal:
        return self._ideal

    def generators(self) -> list[Polynomial]:
        return list(self.ideal.ring.gens)

    def read(self, source: object) -> Polynomial:
        """A name before a bracket is the function of the language: with a = a(q), both `a` and `a(q)` are that."""
        called = set(re.findall(r"([A-Za-z]\w*)\s*\(", source if isinstance(source, str) else ""))
        if called.isdisjoint(self.functions):
            with suppress(InvalidInputError):
                return self.ideal.ring(source)
        text = source if isinstance(source, str) else to_text(read_expression(source))
        names = {name: formula for name, formula in self.functions.items() if name not in called and name != formula}
        found = express(read_expression(text, names), self.functions, nome=self.nome)
        if found.polynomial is None:
            raise InvalidInputError(f"{text} is not an element of {self.name}: {found.reason}")
        return self.ideal.ring(found.polynomial)

    def canonical(self, value: Polynomial) -> Polynomial:
        return self.ideal.normal_form(value)

    def inverse(self, value: Polynomial) -> Polynomial | None:
        residue = QuotientRing(self.ideal)(value)
        return residue.inverse().representative if residue.is_unit() else None

    def number(self, form: Polynomial) -> Number | None:
        return None if form.degree > 0 else form.leading_coefficient if form else 0

    def function(self, form: Polynomial) -> Expr:
        names = {name: formula for name, formula in self.functions.items() if name != formula}
        return read_expression(str(form), names)

    def text(self, form: Polynomial) -> str:
        return str(form)

    def latex(self, form: Polynomial) -> str:
        return form.latex()

    def sympy(self, form: Polynomial) -> Any:
        return form.to_sympy()

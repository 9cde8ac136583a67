"""From an expression tree to a quotient of polynomials in the atoms.

The atoms are written in the statement's own q. Where that is the nome exp(πiτ), their τ is half of the statement's.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from typing import Any, cast

from idealtheta.atoms import atom as atoms
from idealtheta.atoms.atom import HALF, Atom, Q, atom, whole
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.roots import fractional_power
from idealtheta.bounds import current_limits, require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families import products, sifts, thetas
from idealtheta.families.products import QPower
from idealtheta.families.thetas import Point
from idealtheta.families.variables import Role, Variables
from idealtheta.fields.cyclotomic import Number, rational, root_of_unity, turn_of
from idealtheta.language.linear import Form, linear_form, rational_value
from idealtheta.language.tree import Add, Call, Expr, Mul, Nome, Num, Pow, Sym, kind_of
from idealtheta.series.qseries import Exponent

_CONSTANTS = ("I", "pi", "tau", "q", "theta3")
_JACOBI_QUOTIENTS = {"sn": (1, 3, 2), "cn": (2, 4, 2), "dn": (3, 4, 3)}
"""sn, cn, dn as θ_i(z)·t_j / (θ₄(z)·t_k) at z = u/t3² (DLMF 22.2.4–6)."""


@cache
def _eta_atom(delta: int) -> Atom:
    products.require_convergent(QPower(delta))
    return atom("eta", scale=delta)


def _variable(key: tuple[str, ...]) -> str | None:
    return key[0] if len(key) == 1 and key[0] not in _CONSTANTS else None


class Translator:
    """Translates expressions that share one nome, and notes in `divisors` what they divide by.

    A translation equals its expression only if no divisor is the zero function; the caller must see to that.
    """

    def __init__(self, nome: Nome) -> None:
        self.unit = 2 if nome == "theta" else 1
        self.divisors: list[Combination] = []
        self._known: dict[int, tuple[Expr, Quotient]] = {}
        self.variables = Variables()
        self._largest_exponent = current_limits().exponent

    def __call__(self, node: Expr) -> Quotient:
        """The value of an expression."""
        value = self._value(node)
        if not self.variables.substitutions():
            return value
        self.divisors = [p.substituted(self.variables.as_exponential) for p in self.divisors]
        result = Quotient(value.numerator.substituted(self.variables.as_exponential))
        for factor, e in value.factors.items():
            result = result * Quotient(factor.substituted(self.variables.as_exponential)) ** -e
        return result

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
            value = Quotient(self._symbol(node.name))
        else:
            if not (isinstance(node, Call) and node.name in _FUNCTIONS):
                raise UnsupportedError(f"no method decides statements with {kind_of(node)}")
            require("derivative", node.order, "the order of a derivative")
            result = _FUNCTIONS[node.name](self, node)
            value = result if isinstance(result, Quotient) else Quotient(result)
        self._known[id(node)] = node, value
        return value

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
                if type(base) is Call and base.name == "euler":
                    delta = cast(int, cast(Num, base.args[0]).value)  # the reader puts a number here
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
        return self._whole_power(value, int(e))

    def _whole_power(self, value: Quotient, e: int) -> Quotient:
        terms = value.numerator.terms
        if e < 0 and (len(terms) > 1 or any(a.kind in ("sift", "opaque", "wp") for m in terms for a, _ in m)):
            self.divisors.append(value.numerator)
        return value**e

    def _symbol(self, name: str) -> Combination:
        if name == "I":
            return Combination.constant(root_of_unity(Fraction(1, 4)))
        if name == "q":
            return Combination.q(1)
        if name not in _CONSTANTS:
            self.variables.use(name, "factor")
        return Combination.of(atom("symbol", name=name))

    def _point(self, form: Form, role: Role = "additive") -> Point:
        coefficients = {}
        for key, c in form.items():
            if name := _variable(key):
                self.variables.use(name, role)
                coefficients[name] = c
            elif key not in (("pi",), ("pi", "tau")):
                raise UnsupportedError(
                    "an argument must be a rational linear form in the free variables, pi and pi*tau, "
                    f"and one holds {'*'.join(key) or 'a number that is no multiple of pi'}"
                )
            require("level", max(abs(c.numerator), c.denominator), "a coefficient in an argument")
        return Point(thetas.sorted_form(coefficients), form.get(("pi", "tau"), 0) * self.unit, form.get(("pi",), 0))

    def _tau(self, node: Expr) -> tuple[Exponent, Exponent]:
        """(scale, shift) of an argument r·τ + s."""
        try:
            form = linear_form(node)
        except UnsupportedError as error:
            if type(error) is not UnsupportedError:
                raise
            form = {("I",): Fraction(1)}
        if set(form) - {(), ("tau",)}:
            raise UnsupportedError(
                "a function of tau is supported at r*tau + s with rational r and s, and nowhere else"
            )
        scale = form.get(("tau",), 0) * self.unit
        if scale <= 0:
            raise InvalidInputError(
                "a function of tau is taken outside the upper half plane: it needs r*tau + s, r > 0"
            )
        products.require_convergent(QPower(scale))
        require("level", form.get((), 0).denominator, "the denominator of a shift of tau")
        return scale, form.get((), 0)

    def _q_power(self, node: Expr) -> QPower:
        value = self._value(node)
        if len(value.numerator.terms) == 1 and not value.factors:
            ((monomial, c),) = value.numerator.terms.items()
            waves = [(a, e) for a, e in monomial if a is not Q]
            in_variables = all(a.kind == "exp" or (a.kind == "symbol" and a.name in self.variables) for a, _ in waves)
            if (turn := turn_of(c)) is not None and in_variables:
                for a, _ in waves:
                    self.variables.use(a.name, "multiplicative" if a.kind == "symbol" else "additive")
                form = thetas.sorted_form({a.name: Fraction(e) for a, e in waves})
                return QPower(whole(Fraction(dict(monomial).get(Q, 0), 24)), turn, form)
        raise UnsupportedError("a nome or an argument of a q-product must be a root of unity times a power of q")

    def _positive_q_power(self, node: Call) -> QPower:
        x = self._q_power(node.args[0])
        if x.turn:
            raise UnsupportedError(f"{node.name} carries a root of its argument, so the argument must be q^r")
        return x

    def _theta(self, node: Call) -> Combination:
        scale, shift = self._tau(node.args[1]) if len(node.args) == 2 else (self.unit, 0)
        return thetas.jacobi_theta(int(node.name[-1]), node.order, self._point(linear_form(node.args[0])), scale, shift)

    def _jtheta(self, node: Call) -> Combination:
        j, nome = rational_value(node.args[0]), self._q_power(node.args[2])
        if j not in thetas.CHARACTERISTICS:
            raise InvalidInputError(f"there is no theta function number {j}")
        products.require_convergent(nome)
        shift = 2 * (nome.turn if nome.turn <= HALF else nome.turn - 1)
        return thetas.jacobi_theta(int(j), node.order, self._point(linear_form(node.args[1])), 2 * nome.exponent, shift)

    def _wp(self, node: Call) -> Combination:
        return thetas.weierstrass(node.order, self._point(linear_form(node.args[0])), self.unit)

    def _jacobi_elliptic(self, node: Call) -> Quotient:
        """A variable u that stands only here is replaced by t3²·u, which keeps an identity true or false."""
        form = linear_form(node.args[0])
        bare = self._point({key: c for key, c in form.items() if _variable(key)}, "rescaled")
        inner: Form = {}
        for key, c in form.items():
            if key.count("theta3") == 2:
                inner[tuple(name for name in key if name != "theta3")] = c
            elif not _variable(key):
                raise UnsupportedError(f"{node.name} takes free variables, and theta3^2 times z, pi or pi*tau")
        point = self._point(inner)
        point = point._replace(form=thetas.sorted_form(dict(point.form + bare.form)))
        i, j, k = _JACOBI_QUOTIENTS[node.name]
        above = thetas.jacobi_theta(i, 0, point, self.unit) * thetas.jacobi_theta(j, 0, Point(), self.unit)
        below = thetas.jacobi_theta(4, 0, point, self.unit) * thetas.jacobi_theta(k, 0, Point(), self.unit)
        if node.order:
            raise UnsupportedError(f"derivatives of {node.name} are not supported")
        return Quotient(above) * Quotient(below) ** -1

    def _eta(self, node: Call) -> Combination:
        turn, found = atoms.eta(*self._tau(node.args[0]))
        return Combination.of(found, 1, root_of_unity(turn % 1))

    def _eisenstein(self, node: Call, weight: int) -> Combination:
        scale, shift = self._tau(node.args[0])
        return Combination.of(atom("eisenstein", weight, scale=scale, shift=shift % 1))

    def _klein(self, node: Call) -> Combination:
        return self._eisenstein(node, 4) ** 3 * self._eta(node) ** -24

    def _lambda(self, node: Call) -> Combination:
        t2, t3 = (thetas.jacobi_theta(j, 0, Point(), *self._tau(node.args[0])) for j in (2, 3))
        return t2**4 * t3**-4

    def _eta_quotient(
        self, node: Call, exponents: dict[int, int], root: Exponent = 0, coefficient: int = 1
    ) -> Combination:
        x = self._positive_q_power(node) if root else self._q_power(node.args[0])
        return (products.eta_quotient(x, exponents) * Combination.q(root * x.exponent)).scaled(coefficient)

    def _f(self, node: Call) -> Combination:
        if len(node.args) == 1:
            return products.euler(self._q_power(node.args[0]).negated())
        return products.ramanujan_f(*map(self._q_power, node.args))

    def _continued_fraction(self, node: Call) -> Combination:
        x = self._positive_q_power(node)
        ratio = products.rogers_ramanujan(x, 2) * products.rogers_ramanujan(x, 1) ** -1
        return ratio * Combination.q(Fraction(x.exponent, 5))

    def _exp(self, node: Call) -> Combination:
        form = linear_form(node.args[0])
        if any("I" not in key for key in form):
            raise UnsupportedError("exp is supported at I times a linear form in the free variables, pi and pi*tau")
        return thetas.exponential(self._point({tuple(n for n in key if n != "I"): c for key, c in form.items()}))


_FUNCTIONS: dict[str, Callable[[Translator, Call], Combination | Quotient]] = {
    **{f"theta{j}": Translator._theta for j in (1, 2, 3, 4)},
    "jtheta": Translator._jtheta,
    "wp": Translator._wp,
    **dict.fromkeys(_JACOBI_QUOTIENTS, Translator._jacobi_elliptic),
    "eta": Translator._eta,
    **{f"E{k}": partial(Translator._eisenstein, weight=k) for k in (2, 4, 6)},
    "j": Translator._klein,
    "lambda": Translator._lambda,
    "euler": lambda t, node: products.euler(QPower(rational_value(node.args[0]))),
    "etaq": partial(Translator._eta_quotient, exponents={1: 1}, root=Fraction(1, 24)),
    "phi": partial(Translator._eta_quotient, exponents={1: -2, 2: 5, 4: -2}),
    "psi": partial(Translator._eta_quotient, exponents={1: -1, 2: 2}),
    "chi": partial(Translator._eta_quotient, exponents={1: -1, 2: 2, 4: -1}),
    "a": lambda t, node: products.cubic_a(t._q_power(node.args[0])),
    "b": partial(Translator._eta_quotient, exponents={1: 3, 3: -1}),
    "c": partial(Translator._eta_quotient, exponents={1: -1, 3: 3}, root=Fraction(1, 3), coefficient=3),
    "f": Translator._f,
    "qpoch": lambda t, node: products.pochhammer(*map(t._q_power, node.args)),
    "G": lambda t, node: products.rogers_ramanujan(t._q_power(node.args[0]), 1),
    "H": lambda t, node: products.rogers_ramanujan(t._q_power(node.args[0]), 2),
    "R": Translator._continued_fraction,
    "sift": lambda t, node: sifts.sift(t._value(node.args[0]), *map(rational_value, node.args[1:])),
    "exp": Translator._exp,
    "sqrt": lambda t, node: fractional_power(t._value(node.args[0]), HALF),
}

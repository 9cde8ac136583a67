"""An interval for any expression at a place."""

from contextlib import suppress
from fractions import Fraction

from flint import acb, arb

from idealtheta.atoms.expansion import expand_quotient, has_series
from idealtheta.bounds import require
from idealtheta.errors import IdealThetaError, InvalidInputError, LimitError, UnsupportedError
from idealtheta.evaluation.derivatives import derivative_interval
from idealtheta.evaluation.places import NotFiniteError, NumericPoint
from idealtheta.evaluation.ranges import exact_value, range_interval
from idealtheta.evaluation.translations import InAtoms, translation
from idealtheta.families import gauss
from idealtheta.families.function import Function
from idealtheta.families.intervals import balanced_product, exact
from idealtheta.families.numeric import Evaluator
from idealtheta.families.table import FUNCTIONS
from idealtheta.families.thetas import theta_interval
from idealtheta.families.trees import WHOLE_FUNCTIONS
from idealtheta.fields.cyclotomic import to_acb
from idealtheta.language import build
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import factors_of
from idealtheta.language.signatures import INTEGER, NOME, PERIOD, Argument
from idealtheta.language.tree import Call, Derivative, Expr, Mul, Num, Pow, Product, Substitution, Sum, Sym

_COST_OF_A_BRANCH = 100  # in the units of the limit expanded_size


def _is_monomial_in_q(node: Expr) -> bool:
    """Whether it is q or a rational power of it, times numbers. Its roots follow τ."""
    if isinstance(node, Pow):
        return isinstance(node.exponent, Num) and _is_monomial_in_q(node.base)
    if isinstance(node, Mul):
        *numbers, last = node.factors
        return all(isinstance(x, Num) for x in numbers) and _is_monomial_in_q(last)
    return node == build.Q


def _whole(node: Expr, name: str) -> int:
    if (value := exact_value(node)) % 1:
        raise InvalidInputError(f"{name} needs whole numbers, not {value}")
    return int(value)


class PointEvaluator(Evaluator):
    """Values at a place. With `needs_analytic`, an interval that meets a branch cut counts as unbounded.

    So a value then shows that the expression is analytic on the whole of the place's intervals.
    """

    def __init__(self, place: NumericPoint, *, needs_analytic: bool = False) -> None:
        super().__init__(place.nome, Fraction(1), {})
        self.place, self.needs_analytic = place, needs_analytic
        self._calls: dict[Call, acb] = {}

    def at(self, place: NumericPoint, *, needs_analytic: bool = False) -> "PointEvaluator":
        """The evaluator for another place."""
        return PointEvaluator(place, needs_analytic=needs_analytic or self.needs_analytic)

    def __call__(self, node: Expr) -> acb:
        """A bounded interval, or else `NotFiniteError`."""
        value = self._calls.get(node) if isinstance(node, Call) else None
        if value is None:
            value = self._value(node)
            if not value.is_finite():
                raise NotFiniteError(node)
            if isinstance(node, Call):
                self._calls[node] = value
        return value

    def _value(self, node: Expr) -> acb:
        if isinstance(node, Sym) and node.name not in ("I", "pi"):
            return self.place(node.name)
        if isinstance(node, Pow):
            return self._raised(node.base, node.exponent)
        if isinstance(node, Sum | Product):
            return self._over_range(node)
        if isinstance(node, Derivative):
            return derivative_interval(self, node)
        if isinstance(node, Substitution):
            return self.at(self._with(node.variable, node.value))(node.body)
        return super()._value(node)

    def _with(self, variable: Sym, value: Expr) -> NumericPoint:
        if variable != build.Q:
            return self.place.with_value(variable.name, self(value))
        q = self(value)
        return self.place._replace(q=q, log_q=None if q.is_zero() else self.logarithm(value))

    def _principal_logarithm(self, node: Expr) -> acb:
        x = self(node)
        if self.needs_analytic and not (x.real > 0 or not x.imag.contains(0) or x.is_exact()):
            return acb("nan")
        return x.log()

    def logarithm(self, node: Expr) -> acb:
        """The principal one; but that of q is 2πiτ, and that of a power of q follows."""
        if not _is_monomial_in_q(node):
            return self._principal_logarithm(node)
        if isinstance(node, Pow):
            return self.logarithm(node.base) * self(node.exponent)
        return self.place.logarithm() if node == build.Q else sum(map(self.logarithm, factors_of(node)), acb(0))

    def _raised(self, base: Expr, exponent: Expr) -> acb:
        power = self(exponent)
        with suppress(UnsupportedError):
            power = exact(exact_value(exponent)) if not power.is_exact() else power
        if power.is_exact() and power.imag.is_zero() and power.real.is_integer():
            if power.real < 0 and is_call(base, "qpoch") and len(base.args) == 3:
                return self._q_factorial(base, -1) ** -power
            return self(base) ** power
        if power.real > 0 and not self.needs_analytic and (x := self(base)).contains(0):
            return x**power if power.imag.is_zero() or x.is_zero() else acb("nan")
        return (self.logarithm(base) * power).exp()

    def _q_factorial(self, node: Call, sign: int = 1) -> acb:
        """(a; b)ₙ or its reciprocal, which for n < 0 is a product that may be 0."""
        a, b, n = self(node.args[0]), self(node.args[1]), _whole(node.args[2], "qpoch")
        require("series_length", abs(n), "the number of factors of a product")
        value = balanced_product([1 - a * b**k for k in range(min(n, 0), max(n, 0))])
        return value if sign * n >= 0 else 1 / value

    def _over_range(self, node: Sum | Product) -> acb:
        """In closed form where one holds, and else term by term."""
        is_inside = True
        if None in (node.first, node.last) and self.place.log_q is not None and self.place.log_q.real < 0:
            with suppress(IdealThetaError, NotFiniteError):
                closed = InAtoms(self, node)
                if (is_inside := closed.converges()) and (value := closed.value()).is_finite():
                    return value
        try:
            return range_interval(self, node)
        except UnsupportedError:
            if not is_inside:
                raise UnsupportedError(
                    f"the point lies outside the region in which {node} is known to converge"
                ) from None
            with suppress(UnsupportedError):
                if (value := super()._value(node)).is_finite():
                    return value
            raise

    def _call(self, node: Call) -> acb:
        name, args = node.name, node.args
        if name == "D":
            return derivative_interval(self, node)
        if name == "sqrt":
            return self._raised(args[0], Num(Fraction(1, 2)))
        if name == "log":
            return self._principal_logarithm(args[0])
        if name in ("sift", "U"):
            return self._dissection(node)
        if name == "coeff":
            return self._coefficient(*args)
        if name == "qpoch" and len(args) == 3:
            return self._q_factorial(node)
        if name in ("poch", "binomial"):
            return self._rising(node)
        if name == "factorial" and (n := _whole(args[0], name)) >= 0:
            return acb(n + 1).gamma()
        if name in WHOLE_FUNCTIONS:
            return self._of_integers(node)
        if name == "jtheta" and self(args[2]).is_zero():
            return acb(int(_whole(args[0], name) > 2 and not node.order))
        if name == "jtheta" and (j := _whole(args[0], name)) in (1, 2):
            self._require_in_disc(name, self(args[2]))
            return theta_interval(j, self(args[1]), self.logarithm(args[2]) / acb(0, arb.pi()), node.order)
        if name in gauss.NAMES and self.needs_analytic:
            self(Call("log", (build.minus(build.ONE, args[-1]),)))
        if name in FUNCTIONS and FUNCTIONS[name].has_interval:
            return super()._call(node)
        return InAtoms(self, node).value()

    def _of_integers(self, node: Call) -> acb:
        call = Call(node.name, tuple(build.number(exact_value(x)) for x in node.args))
        try:
            return exact(exact_value(call))
        except UnsupportedError as error:
            raise (error if isinstance(error, LimitError) else InvalidInputError(f"{call} is not defined")) from None

    def _rising(self, node: Call) -> acb:
        top, k = self(node.args[0]), _whole(node.args[1], node.name)
        if node.name == "poch":
            return top.rising(k)
        return (top - k + 1).rising(k) / acb(k + 1).gamma() if k >= 0 else self._of_integers(node)

    def _dissection(self, node: Call) -> acb:
        """The mean of x^(−t)·F(x) over the m-th roots x of q. The translation shows that F has whole powers of q."""
        translation(node, self.place.nome)
        self._require_in_disc(node.name, self(build.Q))
        body, modulus, residue = node.args if node.name == "sift" else (*reversed(node.args), build.ZERO)
        m, t = _whole(modulus, node.name), _whole(residue, node.name)
        require("expanded_size", _COST_OF_A_BRANCH * m, "the cost of the branches of a dissection")
        logarithms = [(self.place.logarithm() + acb(0, 2 * arb.pi() * k)) / m for k in range(m)]
        return sum((self.at(self.place.at_logarithm(x))(body) * (-t * x).exp() for x in logarithms), acb(0)) / m

    def _coefficient(self, series: Expr, index: Expr) -> acb:
        value, n = translation(series, self.place.nome).value, exact_value(index)
        if not has_series(value.atoms()):
            raise UnsupportedError("coeff takes a series in q alone")
        return acb(0) if n % 1 else to_acb(expand_quotient(value, n + 1).coefficient(n))

    def _require_in_disc(self, name: str, nome: acb) -> None:
        if abs(nome) >= 1:
            raise InvalidInputError(f"the point is outside the domain of {name}: its nome must lie in the unit disc")

    def _argument(self, function: Function, kind: Argument, node: Expr) -> acb | int:
        if kind is INTEGER:
            return _whole(node, function.name)
        if kind is NOME:
            self._require_in_disc(function.name, self(node))
        if kind is PERIOD and self(node).imag <= 0:
            raise InvalidInputError(
                f"the point is outside the domain of {function.name}: {node} must lie in the upper half plane"
            )
        return super()._argument(function, kind, node)

    def _logarithm(self, function: Function, nome: Expr) -> acb:
        return self(nome.args[0]) if is_call(nome, "exp") else self.logarithm(nome)

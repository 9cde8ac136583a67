"""The arguments of a call, exactly: from linear forms and values to points, periods and powers of q."""

from fractions import Fraction

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.grades import power_of_q, without_q
from idealtheta.atoms.points import Period, Point, QPower, sorted_form, whole
from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.elementary import Symbol, Wave
from idealtheta.families.eta import require_convergent
from idealtheta.families.theta_series import Theta
from idealtheta.families.variables import Role, Variables
from idealtheta.fields.cyclotomic import Cyclotomic, fraction, turn_of
from idealtheta.language.build import TAU
from idealtheta.language.linear import Form, linear_form
from idealtheta.language.tree import Expr

CONSTANTS = ("I", "pi", "tau", "q", "theta3")
_HIGHEST_DEGREE = 2


def _variable(key: tuple[str, ...]) -> str | None:
    return key[0] if len(key) == 1 and key[0] not in CONSTANTS else None


class Arguments:
    """Converts arguments where the statement's τ is `unit` times that of the atoms, and notes how they use variables."""

    def __init__(self, unit: int, variables: Variables) -> None:
        self._unit = unit
        self._variables = variables

    def point(self, form: Form, role: Role = "additive") -> Point:
        """A `LINEAR_FORM`."""
        coefficients = {}
        for key, c in form.items():
            if name := _variable(key):
                self._variables.use(name, role)
                coefficients[name] = c
            elif key not in (("pi",), ("pi", "tau")):
                raise UnsupportedError(
                    "an argument must be a rational linear form in the free variables, pi and pi*tau, "
                    f"and one holds {'*'.join(key) or 'a number that is no multiple of pi'}"
                )
            require("level", max(abs(c.numerator), c.denominator), "a coefficient in an argument")
        return Point(sorted_form(coefficients), form.get(("pi", "tau"), 0) * self._unit, form.get(("pi",), 0))

    def exponent(self, node: Expr) -> Point:
        """An `EXPONENT`, divided by i."""
        form = linear_form(node)
        if any("I" not in key for key in form):
            raise UnsupportedError("exp is supported at I times a linear form in the free variables, pi and pi*tau")
        return self.point({tuple(name for name in key if name != "I"): c for key, c in form.items()})

    def amplitude(self, value: Quotient, name: str) -> Point:
        """The `AMPLITUDE` of the function with this name, divided by θ₃².

        A variable u that stands only in amplitudes is replaced by θ₃²·u, which keeps an identity true or false.
        """
        refusal = UnsupportedError(f"{name} takes free variables, and theta3^2 times z, pi or pi*tau")
        square = (Theta.of(scale=self._unit), 2)
        bare: Form = {}
        scaled: Form = {}
        for monomial, c in value.numerator.terms.items():
            factors = monomial - {square}
            is_polynomial = all(isinstance(a, Symbol) and 0 < e <= _HIGHEST_DEGREE for a, e in factors)
            if value.factors or isinstance(c, Cyclotomic) or not is_polynomial:
                raise refusal
            key = tuple(sorted(a.name for a, e in factors for _ in range(int(e))))
            if not all(map(str.isidentifier, key)) or not (square in monomial or _variable(key)):
                raise refusal
            (scaled if square in monomial else bare)[key] = fraction(c)
        return self.point(bare, "rescaled").plus(self.point(scaled))

    def period(self, node: Expr) -> Period:
        """A `PERIOD`."""
        if node is TAU:
            return Period(self._unit, 0)
        refusal = "a function of tau is supported at (a*tau + b)/(c*tau + d) with rational a, b, c and d"
        try:
            form = linear_form(node)
        except UnsupportedError as error:
            if type(error) is not UnsupportedError:
                raise
            raise UnsupportedError(refusal) from None
        if set(form) - {(), ("tau",)}:
            raise UnsupportedError(refusal)
        tau = Period(whole(form.get(("tau",), 0) * self._unit), whole(form.get((), 0)))
        if tau.scale <= 0:
            raise InvalidInputError(
                "a function of tau is taken outside the upper half plane: it needs r*tau + s, r > 0"
            )
        require_convergent(QPower(tau.scale))
        require("level", tau.shift.denominator, "the denominator of a shift of tau")
        return tau

    def q_power(self, value: Quotient) -> QPower:
        """A `NOME` or a `MONOMIAL`."""
        refusal = "a nome or an argument of a q-product must be a root of unity times a power of q"
        if (term := value.as_term()) is None:
            raise UnsupportedError(refusal)
        monomial, c = term
        waves = without_q(monomial)
        if (turn := turn_of(c)) is None or not all(self._is_variable(a) for a, _ in waves):
            raise UnsupportedError(refusal)
        for a, _ in waves:
            self._variables.use(a.name, "additive" if isinstance(a, Wave) else "multiplicative")
        return QPower(whole(power_of_q(monomial)), turn, sorted_form({a.name: Fraction(e) for a, e in waves}))

    def _is_variable(self, a: Atom) -> bool:
        return isinstance(a, Wave) or (isinstance(a, Symbol) and a.name in self._variables)

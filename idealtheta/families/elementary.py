"""Exponentials, circular functions and roots, and π, τ and the free variables where they stand as factors."""

from fractions import Fraction

from flint import acb

from idealtheta.atoms.combination import Combination
from idealtheta.atoms.grades import PlainFactor, Q
from idealtheta.atoms.notation import Spelling, Writer, Written
from idealtheta.atoms.points import HALF, Period, Point, QPower, whole
from idealtheta.atoms.roots import fractional_power
from idealtheta.errors import UnsupportedError
from idealtheta.families.function import Function
from idealtheta.families.trees import QUOTIENTS
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import root_of_unity
from idealtheta.language.tree import Sym
from idealtheta.series.qseries import Exponent


class _OutsideSeries(PlainFactor):
    """A factor that is no series in q."""

    __slots__ = ()
    stored = ("name",)
    is_series = False
    is_product = False
    is_invertible = False
    valuation = 0

    def denominator_power(self, p: int) -> None:
        return None


class Symbol(_OutsideSeries):
    """The constant or variable `name`, standing as a factor; or a lone product or a root of τ, named by its formula."""

    __slots__ = ()
    kind = "symbol"
    place = 0
    variables = ()

    @property
    def is_formula(self) -> bool:
        """Whether it is a function, and no letter."""
        return self.name.startswith(("qpoch(", "sqrt("))

    @property
    def spelling(self) -> Spelling:
        return Spelling.ONLY_Q if self.name.startswith("qpoch(") else Spelling.EITHER

    def written(self, write: Writer) -> Written:
        return Written(base=write.formula(self.name) if self.is_formula else Sym(self.name))


class Wave(_OutsideSeries):
    """exp(i·name)."""

    __slots__ = ()
    kind = "exp"
    place = 2
    spelling = Spelling.RATHER_TAU

    @property
    def variables(self) -> tuple[str, ...]:
        return (self.name,)

    def written(self, write: Writer) -> Written:
        return Written(wave=((self.name, Fraction(1)),))


def exponential(point: Point, multiple: Exponent = 1) -> Combination:
    """exp(i·multiple·point)."""
    exponents = [(Q, 12 * point.tau * multiple), *((Wave.of(name=name), c * multiple) for name, c in point.form)]
    turn = Fraction(point.real * multiple, 2) % 1
    return Combination({frozenset((a, whole(e)) for a, e in exponents if e): root_of_unity(turn)})


def exp_i(z: Point, multiple: Exponent = 1) -> Value:
    """exp(i·multiple·z)."""
    return Value(exponential(z, multiple))


def q_power(x: QPower) -> Value:
    """A nome or a monomial, as a factor."""
    return exp_i(x.angle())


def symbol(name: str) -> Value:
    """A constant or a free variable, as a factor."""
    return Value(Combination.of(Symbol.of(name=name)))


IMAGINARY = Value(Combination.constant(root_of_unity(Fraction(1, 4))))
PI = symbol("pi")
TAU_OF_ATOMS = Symbol.of(name="[tau]")
"""The τ of the atoms, as a factor. Only the Translator knows the nome, and it puts the statement's τ or τ/2 for this."""


def as_factor(x: Point | Period) -> Value:
    """A point or a period, as a factor."""
    tau = Value(Combination.of(TAU_OF_ATOMS))
    if isinstance(x, Period):
        return x.scale * tau + x.shift
    if not all(name.isidentifier() for name, _ in x.form):
        raise UnsupportedError("this function needs an argument that is linear in the free variables")
    return sum((c * symbol(name) for name, c in x.form), start=PI * (x.tau * tau + x.real))


def _trigonometric(name: str, z: Point) -> Value:
    """A circular function at z, or a hyperbolic one at iz."""
    if name in QUOTIENTS:
        above, below = QUOTIENTS[name]
        return _trigonometric(above, z) / _trigonometric(below, z)
    if name in ("cos", "cosh"):
        return (exp_i(z) + exp_i(z, -1)) / 2
    return (exp_i(z) - exp_i(z, -1)) / (2 * IMAGINARY if name == "sin" else 2)


class Elementary(Function):
    """exp, and the functions that are rational in it. Arb has each under the same name."""

    names = ("exp", "sin", "cos", "sinh", "cosh", *QUOTIENTS)

    def in_atoms(self, z: Point) -> Value:
        return exp_i(z) if self.name == "exp" else _trigonometric(self.name, z)

    def interval(self, x: acb) -> acb:
        value: acb = getattr(x, self.name)()
        return value


class SquareRoot(Function):
    """The principal square root."""

    name = "sqrt"

    def in_atoms(self, x: Value) -> Value:
        return Value(fractional_power(x.quotient, HALF))

    def interval(self, x: acb) -> acb:
        return x.sqrt()

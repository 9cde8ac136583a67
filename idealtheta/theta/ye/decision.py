"""What the algorithms answer, and the record that they keep on the way."""

from dataclasses import dataclass, field, replace
from fractions import Fraction

from idealtheta.fields.cyclotomic import Number
from idealtheta.theta.ye.polynomials import YePolynomial
from idealtheta.theta.ye.taylor import in_e4_and_e6


@dataclass(frozen=True)
class Failure:
    """`function` would vanish if the identity held, but its q-series starts with `coefficient`·q^`exponent`.

    Here q = exp(πiτ). If there is a `z_exponent`, the q-series is that of the coefficient of this power of the
    function's variable. The `steps` lead to the function from the identity, cleared of its denominators.

    >>> from idealtheta.theta import ye
    >>> print(ye.algorithm_5_1("theta3*theta4(2*z) = theta4*theta3(2*z)").failure)
    the coefficient of z^2: ... has the coefficient 32 at q^(1)
    """

    function: str
    exponent: Fraction
    coefficient: Number
    z_exponent: int | None = None
    steps: tuple[str, ...] = ()

    @staticmethod
    def of(p: YePolynomial, exponent: Fraction, coefficient: Number, z_exponent: int | None = None) -> "Failure":
        """The failure of p itself."""
        return Failure(str(in_e4_and_e6(p)), exponent, coefficient, z_exponent)

    def after(self, step: str) -> "Failure":
        """The same failure, seen from one step earlier."""
        return replace(self, steps=(step, *self.steps))

    def __str__(self) -> str:
        path = "".join(f"{step}: " for step in self.steps)
        place = "" if self.z_exponent is None else f" in its term of order {self.z_exponent} at 0"
        return f"{path}{self.function} has the coefficient {self.coefficient} at q^({self.exponent}){place}"


@dataclass(frozen=True)
class Decision:
    """The answer of one of Ye's algorithms. It is true exactly if the identity holds.

    `z_bound` is the largest power of a variable, and `q_bound` the largest power of q, up to which a theorem asked
    for vanishing coefficients; either is None if nothing was expanded in it.

    >>> from idealtheta.theta import ye
    >>> decision = ye.algorithm_3_2("theta3^4 = theta2^4 + theta4^4")
    >>> decision.algorithm, bool(decision)
    ('Algorithm 3.2', True)
    """

    algorithm: str
    z_bound: int | None
    q_bound: int | None
    orbit_sizes: tuple[int, ...]
    failure: Failure | None

    @property
    def holds(self) -> bool:
        """Whether the identity holds."""
        return self.failure is None

    @property
    def bound(self) -> int:
        """The bound in z if there is one, else that in q; 0 if the terms of the identity cancel as they stand."""
        return self.z_bound if self.z_bound is not None else self.q_bound or 0

    def __bool__(self) -> bool:
        return self.holds


@dataclass
class Record:
    """The bounds and orbits of one run, and the normalized polynomials that it has shown to vanish."""

    z_bounds: list[int] = field(default_factory=list)
    q_bounds: list[int] = field(default_factory=list)
    orbit_sizes: list[int] = field(default_factory=list)
    vanishing: set[YePolynomial] = field(default_factory=set)

    def decision(self, algorithm: str, failure: Failure | None) -> Decision:
        """The answer of this run."""
        z_bound, q_bound = max(self.z_bounds, default=None), max(self.q_bounds, default=None)
        return Decision(algorithm, z_bound, q_bound, tuple(self.orbit_sizes), failure)

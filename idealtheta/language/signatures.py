"""The functions of the language, one row each. A row serves the reader, the dialects, the printers and the families.

What a function means is in its family's file, below `families/`. One that has a row and no class there is read and
printed, and a statement that needs its value is undecided.
"""

from dataclasses import dataclass
from enum import Enum


class Argument(Enum):
    """What may stand in one place of a call."""

    LINEAR_FORM = "a linear form in the free variables, pi and pi*tau"
    AMPLITUDE = "a linear form in the free variables and the quarter periods"
    PERIOD = "a point of the upper half plane, such as 2*tau + 1"
    NOME = "a power of q, or its negative"
    MONOMIAL = "a root of unity times a monomial in q and the free variables"
    INTEGER = "an integer"
    EXPONENT = "I times a linear form"
    VALUE = "any expression"


LINEAR_FORM, AMPLITUDE, PERIOD, NOME, MONOMIAL, INTEGER, EXPONENT, VALUE = Argument


@dataclass(frozen=True)
class Signature:
    """How a function is called and written."""

    name: str
    arguments: tuple[Argument, ...] = ()
    alternative: tuple[Argument, ...] | None = None
    """A second list of arguments, of another length."""
    latex: str = ""
    """Its sign, if that is not its name in upright letters."""
    jacobi: bool = False
    """Whether it is one of Jacobi's functions, beside which q is the nome exp(πiτ)."""
    primes: bool = False
    """Whether primes on it count derivatives in its linear form, in `Call.order`."""
    in_q: bool = False
    """Whether it depends on q, though no argument says so."""
    since: int = 1
    """The first certificate format that has it. In an earlier one its name means nothing, or is a variable."""

    @property
    def shapes(self) -> tuple[tuple[Argument, ...], ...]:
        """The lists of arguments that it takes."""
        return (self.arguments,) if self.alternative is None else (self.arguments, self.alternative)

    def shape(self, count: int) -> tuple[Argument, ...] | None:
        """Its list of so many arguments, if it has one."""
        return next((shape for shape in self.shapes if len(shape) == count), None)


_ROWS = (
    # θ_j(z) and θ_j(z | τ); a bare theta3 is theta3(0). jtheta(j, z, nome) is θ_j at a nome.
    *(
        Signature(f"theta{j}", (LINEAR_FORM,), (LINEAR_FORM, PERIOD), rf"\theta_{{{j}}}", jacobi=True, primes=True)
        for j in (1, 2, 3, 4)
    ),
    Signature("jtheta", (INTEGER, LINEAR_FORM, NOME), jacobi=True, primes=True),
    Signature("wp", (LINEAR_FORM,), latex=r"\wp", jacobi=True, primes=True),
    *(Signature(name, (AMPLITUDE,), jacobi=True) for name in ("sn", "cn", "dn")),
    # Functions of τ. eta3 is eta(3*tau).
    Signature("eta", (PERIOD,), latex=r"\eta"),
    *(Signature(f"E{weight}", (PERIOD,), latex=f"E_{{{weight}}}") for weight in (2, 4, 6)),
    Signature("j", (PERIOD,), latex="j"),
    Signature("lambda", (PERIOD,), latex=r"\lambda"),
    # Products. euler(k) is f_k, and etaq(x) is written eta(x) and is x^(1/24)·(x; x)_∞. f(x) is f(x, −x²).
    Signature("euler", (INTEGER,), in_q=True),
    Signature("etaq", (NOME,), latex=r"\eta"),
    Signature("qpoch", (MONOMIAL, NOME)),
    Signature("f", (NOME,), (MONOMIAL, MONOMIAL), latex="f"),
    Signature("phi", (NOME,), latex=r"\varphi"),
    Signature("psi", (NOME,), latex=r"\psi"),
    Signature("chi", (NOME,), latex=r"\chi"),
    *(Signature(letter, (NOME,), latex=letter) for letter in "GHRabc"),
    # Operators on series.
    Signature("sift", (VALUE, INTEGER, INTEGER), in_q=True),
    # Elementary functions.
    Signature("exp", (EXPONENT,)),
    Signature("sqrt", (VALUE,)),
)

SIGNATURES = {row.name: row for row in _ROWS}
THETAS = frozenset(f"theta{j}" for j in (1, 2, 3, 4))
JACOBI = frozenset(row.name for row in _ROWS if row.jacobi)
MODULAR = frozenset(row.name for row in _ROWS if row.arguments == (PERIOD,))

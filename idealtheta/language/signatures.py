"""The functions of the language, one row each. A row serves the reader, the dialects, the printers and the families.

What a function means is in its family's file, below `families/`. One that has a row and no class there is read and
printed, and a statement that needs its value is undecided.
"""

from enum import Enum
from typing import NamedTuple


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


class Signature(NamedTuple):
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
    spellings: tuple[str, ...] = ()
    """Its names in other systems, where it takes the same arguments."""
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
    # Weierstrass's functions for the periods π and πτ; e1, e2, e3 are ℘ at π/2, π/2 + πτ/2 and πτ/2.
    Signature("wp", (LINEAR_FORM,), (LINEAR_FORM, PERIOD), r"\wp", jacobi=True, primes=True),
    Signature("wzeta", (LINEAR_FORM,), latex=r"\zeta_{\wp}", jacobi=True, since=2),
    Signature("wsigma", (LINEAR_FORM,), latex=r"\sigma_{\wp}", jacobi=True, since=2),
    *(
        Signature(name, latex=f"{name[0]}_{{{name[1]}}}", jacobi=True, since=2)
        for name in ("e1", "e2", "e3", "g2", "g3")
    ),
    # Jacobi's twelve functions; the modulus, the complete integrals, and their complements.
    *(Signature(name, (AMPLITUDE,), jacobi=True) for name in ("sn", "cn", "dn")),
    *(
        Signature(name, (AMPLITUDE,), jacobi=True, since=2)
        for name in ["ns", "nc", "nd", "sc", "sd", "cs", "cd", "ds", "dc"]
    ),
    *(Signature(letter, latex=letter, jacobi=True, since=2) for letter in "kKE"),
    *(Signature(f"{letter}p", latex=f"{letter}'", jacobi=True, since=2) for letter in "kKE"),
    # Functions of τ. eta3 is eta(3*tau).
    Signature("eta", (PERIOD,), latex=r"\eta"),
    *(Signature(f"E{weight}", (PERIOD,), latex=f"E_{{{weight}}}") for weight in (2, 4, 6)),
    Signature("j", (PERIOD,), latex="j"),
    Signature("lambda", (PERIOD,), latex=r"\lambda"),
    # Products. euler(k) is f_k, and etaq(x) is written eta(x) and is x^(1/24)·(x; x)_∞. f(x) is f(x, −x²).
    Signature("euler", (INTEGER,), in_q=True),
    Signature("etaq", (NOME,), latex=r"\eta"),
    Signature("qpoch", (MONOMIAL, NOME), (MONOMIAL, NOME, INTEGER)),
    Signature("f", (NOME,), (MONOMIAL, MONOMIAL), latex="f"),
    Signature("phi", (NOME,), latex=r"\varphi"),
    Signature("psi", (NOME,), latex=r"\psi"),
    Signature("chi", (NOME,), latex=r"\chi"),
    *(Signature(letter, (NOME,), latex=letter) for letter in "GHRabc"),
    # Operators on series.
    Signature("sift", (VALUE, INTEGER, INTEGER), in_q=True),
    Signature("coeff", (VALUE, INTEGER), in_q=True, spellings=("polcoef", "polcoeff"), since=2),
    Signature("U", (INTEGER, VALUE), in_q=True, since=2),
    Signature("T", (INTEGER, VALUE), in_q=True, since=2),
    Signature("D", (VALUE,), latex="D", since=2),
    # Sequences. divides(d, n) is 1 if d divides n, and else 0.
    Signature("p", (INTEGER,), latex="p", spellings=("PartitionsP", "numbpart", "partition", "npartitions"), since=2),
    Signature("tau", (INTEGER,), latex=r"\tau", spellings=("RamanujanTau", "ramanujantau"), since=2),
    Signature("sigma", (INTEGER, INTEGER), spellings=("DivisorSigma",), since=2),
    Signature(
        "kronecker", (INTEGER, INTEGER), spellings=("KroneckerSymbol", "JacobiSymbol", "kronecker_symbol"), since=2
    ),
    Signature("moebius", (INTEGER,), spellings=("MoebiusMu", "mobius", "Moebius"), since=2),
    Signature("totient", (INTEGER,), spellings=("EulerPhi", "eulerphi", "euler_phi", "Totient"), since=2),
    Signature("divides", (INTEGER, INTEGER), since=2),
    Signature("factorial", (INTEGER,), spellings=("Factorial",), since=2),
    Signature("binomial", (VALUE, INTEGER), spellings=("Binomial",), since=2),
    Signature("poch", (VALUE, INTEGER), spellings=("Pochhammer", "pochhammer", "RisingFactorial", "rf"), since=2),
    # Γ and the hypergeometric functions. The integrals take the parameter m = k².
    Signature("gamma", (VALUE,), latex=r"\Gamma", spellings=("Gamma", "GAMMA"), since=2),
    Signature("hyp2f1", (VALUE,) * 4, spellings=("Hypergeometric2F1",), since=2),
    Signature("ellipk", (VALUE,), spellings=("elliptic_k",), since=2),
    Signature("ellipe", (VALUE,), spellings=("elliptic_e",), since=2),
    # Elementary functions.
    *(
        Signature(name, (LINEAR_FORM,), latex=f"\\{name}", spellings=(name.capitalize(),), since=2)
        for name in ("sin", "cos", "tan", "cot")
    ),
    *(
        Signature(name, (EXPONENT,), latex=f"\\{name}", spellings=(name.capitalize(),), since=2)
        for name in ("sinh", "cosh", "tanh")
    ),
    Signature("log", (VALUE,), latex=r"\log", spellings=("Log", "ln"), since=2),
    Signature("exp", (EXPONENT,), spellings=("Exp",)),
    Signature("sqrt", (VALUE,), spellings=("Sqrt",)),
)

SIGNATURES = {row.name: row for row in _ROWS}
THETAS = frozenset(f"theta{j}" for j in (1, 2, 3, 4))
JACOBI = frozenset(row.name for row in _ROWS if row.jacobi)
ELLIPTIC = frozenset(row.name for row in _ROWS if row.arguments == (AMPLITUDE,))
MODULAR = frozenset(row.name for row in _ROWS if row.arguments == (PERIOD,))
CONSTANTS = frozenset(row.name for row in _ROWS if not row.arguments)
"""The functions of τ that are written as a bare letter, such as the modulus k."""
SEQUENCES = frozenset({"coeff", "p", "tau", "sigma", "kronecker", "moebius", "totient"})
"""A statement about one of these at n is made for all n ≥ 0."""
IN_Q = frozenset(row.name for row in _ROWS if row.in_q)

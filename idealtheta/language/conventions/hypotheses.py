"""What the hypotheses of a statement do to its sides: `q = exp(2πiz)` makes z the τ, and `q = exp(−π)` gives q a value."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.binding import applied
from idealtheta.language.build import IMAGINARY, PI, TAU, Q
from idealtheta.language.conventions.half_planes import in_tau, letter_as_period
from idealtheta.language.nodes import calls_of, is_call, nodes_in, numeric_exponent
from idealtheta.language.nome import Vocabulary
from idealtheta.language.primes import renamed
from idealtheta.language.shapes import FIXED, depends_on_tau
from idealtheta.language.signatures import JACOBI
from idealtheta.language.tree import Call, Expr, Nome, Num, Pow, Statement, Sym, symbols, walk

_NOMES: dict[object, Nome] = {1: "theta", 2: "eta"}
_QUARTER_PERIODS = ([Call("Kp", ())], [build.reciprocal(Call("K", ()))])
_TAU_ITSELF = build.product(IMAGINARY, *_QUARTER_PERIODS[0], *_QUARTER_PERIODS[1])
_WHICH_Q = "beside tau, q is either exp(pi*I*tau) or exp(2*pi*I*tau)"
_ON_A_PART = "the statement may hold only where the conditions do, since it has a root of a variable; write it with tau"


def _has_root_of_a_variable(sides: Sequence[Expr]) -> bool:
    radicands = [call.args[0] for call in calls_of({"sqrt", "log"}, *sides)]
    radicands += [power.base for power in nodes_in(Pow, *sides) if (numeric_exponent(power) or 0) % 1]
    return bool(symbols(*radicands) - FIXED)


@dataclass
class Hypotheses:
    """What is said of q, of τ and of the complex variables."""

    values: dict[Sym, Expr] = field(default_factory=dict)
    """Those of q and τ."""
    upper: set[str] = field(default_factory=set)
    """The letters in the upper half plane."""
    right: set[str] = field(default_factory=set)
    """Those that are positive, or have a positive real part."""
    restricts: bool = False
    """Whether a condition on a variable has been dropped."""
    subjects: set[str] = field(default_factory=set)
    """The tokens of those that speak of plain letters, as `x != 0` does."""

    def _as_nome(self, sides: Sequence[Expr]) -> tuple[Sequence[Expr], Nome | None]:
        """The sides in τ and their nome, if q is given as the exponential of a multiple of one letter."""
        value = self.values.get(Q)
        if not is_call(value, "exp"):
            return sides, None
        coefficient, upper, lower = build.split(value.args)
        rest = [factor for factor in upper if factor not in (PI, IMAGINARY)]
        constants = [factor for factor in upper if factor not in rest]
        if (rest, lower) == _QUARTER_PERIODS and constants == [PI]:
            return sides, _NOMES.get(-coefficient)
        if lower or len(rest) != 1 or not isinstance(letter := rest[0], Sym) or len({*constants}) < len(constants):
            return sides, None
        nome = _NOMES.get(coefficient) if len(constants) == 2 else None
        if letter in (Q, TAU) or TAU in walk(*sides):
            return sides, nome if letter == TAU else None
        nome = nome or ("theta" if Vocabulary.of(*sides).calls & JACOBI else "eta")
        multiple = build.product(Num(1 if nome == "theta" else 2), build.reciprocal(Num(coefficient)))
        return renamed(sides, letter, build.product(multiple, in_tau(constants))), nome

    def before(self, sides: Sequence[Expr]) -> tuple[Sequence[Expr], Nome | None]:
        """The sides as the parser made them, with τ for a letter that stands for it; and the nome, if one is stated."""
        sides, nome = self._as_nome(sides)
        if nome:
            del self.values[Q]
        elif Q in self.values and (TAU in self.values or TAU in walk(*sides) or depends_on_tau(self.values[Q])):
            raise InvalidInputError(_WHICH_Q)
        if self.values.get(TAU) == _TAU_ITSELF:
            del self.values[TAU]
        if TAU in self.values and depends_on_tau(self.values[TAU]):
            raise InvalidInputError("a value for tau cannot depend on tau or q, but for I*Kp/K")
        if not self.values and len(letters := (self.upper | self.right) & symbols(*sides) - FIXED) == 1:
            sides = letter_as_period(sides, Sym(min(letters)), is_upper=bool(letters & self.upper))
        return sides, nome

    def after(self, statement: Statement) -> Statement:
        """The statement, whose conventions are settled, at the given value of q or τ."""
        sides, doubts = statement.sides, statement.doubts
        if name := min(self.subjects & {clause.index.name for clause in statement.clauses}, default=None):
            raise InvalidInputError(f"{name} is an integer here; give its range in a form such as: for {name} >= 1")
        for letter, value in self.values.items():
            if statement.modulus is not None:
                raise InvalidInputError(f"a congruence is one of series, in which {letter.name} has no value")
            sides = tuple(applied(side, (letter,), (value,)) for side in sides)
        if self.restricts and _has_root_of_a_variable(sides):
            doubts += (_ON_A_PART,)
        return replace(statement, sides=sides, doubts=doubts)

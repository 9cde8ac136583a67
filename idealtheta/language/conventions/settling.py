"""The readings that depend on a whole statement: k as a variable, x for q, z for tau, theta3(tau), E4(q)."""

from collections.abc import Callable, Sequence, Set
from fractions import Fraction

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.build import TAU, ZERO, Q
from idealtheta.language.letters import arguments_at, arguments_of, bases_of, hides_constant, places_of, power_of_letter
from idealtheta.language.names import OF_Q
from idealtheta.language.nodes import depends_on_tau_outside, indexed_powers, is_call, is_infinite, nodes_in, rewritten
from idealtheta.language.nome import nome_of
from idealtheta.language.primes import renamed, theta_constant
from idealtheta.language.shapes import (
    FIXED,
    POINTS,
    depends_on_tau,
    factors_of,
    is_count,
    is_nome,
    is_period,
    is_whole,
    terms_of,
)
from idealtheta.language.signatures import (
    AMPLITUDE,
    CONSTANTS,
    JACOBI,
    LINEAR_FORM,
    MODULAR,
    MONOMIAL,
    NOME,
    PERIOD,
    THETAS,
)
from idealtheta.language.tree import (
    Add,
    Call,
    Derivative,
    Expr,
    Mul,
    Nome,
    Num,
    Pow,
    Product,
    Sym,
    children,
    free_indices,
    symbols,
    walk,
)

_LEFT_OVER = {
    "O": "a series cut off by O(...) states no identity",
    "list": "a list in brackets must be a q-Pochhammer symbol, (a, b; q)_oo",
}
_HEIGHT = build.product(build.MINUS_ONE, build.IMAGINARY, TAU)


class _Reading:
    """The sides of a statement on their way to the one reading that they have, with the calls and letters in them."""

    def __init__(self, sides: Sequence[Expr], declared: Set[str]) -> None:
        self.declared = declared
        self.take(sides)

    def take(self, sides: Sequence[Expr]) -> None:
        """Go on with these sides."""
        self.sides = tuple(sides)
        self.nodes = list(walk(*sides))
        self.calls = [node for node in self.nodes if isinstance(node, Call)]
        self.names = {node.name for node in self.nodes if isinstance(node, Sym)}
        self.letters = self.names - FIXED - self.declared
        """The variables that may turn out to be q or τ."""

    def rewrite(self, rule: Callable[[Expr], Expr]) -> None:
        """Apply a rule to every node."""
        self.take(rewritten(self.sides, rule))

    def rename(self, letter: str, symbol: Expr) -> None:
        """Take a letter for q or for τ."""
        self.take(renamed(self.sides, Sym(letter), symbol))

    def has_call(self, *names: str) -> bool:
        """Whether one of these functions is called."""
        return any(call.name in names for call in self.calls)

    def lone_thetas(self) -> list[Call]:
        """The theta functions with one argument."""
        return [call for call in self.calls if call.name in THETAS and len(call.args) == 1]


def _refuse_left_overs(reading: _Reading) -> None:
    if "oo" in reading.names:
        raise InvalidInputError("infinity can only be the length of a product or the end of a sum")
    for call in reading.calls:
        if call.name in _LEFT_OVER:
            raise InvalidInputError(_LEFT_OVER[call.name])


def _settle_constants(reading: _Reading) -> None:
    """k, K, E and e1 are functions of τ, but for one that stands where only a variable or an integer can."""
    constants = {call.name for call in reading.calls} & CONSTANTS
    if not (constants or reading.names & CONSTANTS):
        return
    places = places_of(*reading.sides)
    variables = {name for name in places.keys() & CONSTANTS if hides_constant(name, places[name])}
    if clashes := sorted(constants & reading.declared - variables):
        raise InvalidInputError(f"{clashes[0]} is both a variable and a function of tau here; take another letter")

    def rule(node: Expr) -> Expr:
        if isinstance(node, Call) and node.name in variables:
            return Sym(node.name)
        if isinstance(node, Derivative) and (name := node.variable.name) in CONSTANTS - variables - reading.declared:
            return build.product(Derivative(node.body, TAU), build.reciprocal(Derivative(Call(name, ()), TAU)))
        return node

    reading.rewrite(rule)


def _settle_modulus(reading: _Reading) -> None:
    if reading.has_call("at_parameter", "ellipk", "ellipe"):
        from idealtheta.language.conventions.moduli import with_modulus

        reading.take(with_modulus(reading.sides, reading.declared))


def _settle_absolute_values(reading: _Reading) -> None:
    if reading.has_call("abs"):
        from idealtheta.language.conventions.absolute import without_absolute_values

        reading.take([without_absolute_values(side) for side in reading.sides])


def _settle_exponentials(reading: _Reading) -> None:
    """The t of Σ exp(−πn²t) is −iτ."""
    if len(reading.letters) == 1 and "tau" not in reading.names and reading.has_call("exp", "sinh", "cosh", "tanh"):
        from idealtheta.language.conventions.half_planes import letter_of_exponentials

        (letter,) = reading.letters
        if period := letter_of_exponentials(reading.sides, Sym(letter)):
            reading.rename(letter, period)


def _refuse_undefined_sequences(reading: _Reading) -> None:
    """a(3n) and φ(n) are not the Borweins' a or Ramanujan's φ, whose arguments are less than 1."""
    for call in reading.calls:
        if len(call.args) == 1 and (call.name in OF_Q or call.name in MODULAR):
            (argument,) = call.args
            is_counted = is_count(argument) and not (symbols(argument) & reading.declared) and not _is_small(argument)
            if is_counted or (is_whole(argument) and argument not in (ZERO, build.ONE, build.MINUS_ONE)):
                letter = "q" if call.name in OF_Q else "tau"
                raise InvalidInputError(
                    f"the sequence {call.name}(n) is not defined, and the function {call.name} takes {letter}; "
                    f"define it, as in: let {call.name}(n) = coeff(F, n)"
                )


def _is_small(argument: Expr) -> bool:
    """Whether a number that depends on an index may be a nome, as 1/n and 2^(-n) may."""
    return any(map(build.denominator, walk(argument)))


def _bases(reading: _Reading) -> set[str | None]:
    """The letters that stand where only a nome can."""
    nonlinear = (theta.args[0] for theta in reading.lone_thetas() if isinstance(factors_of(theta.args[0])[-1], Pow))
    found = set(map(power_of_letter, nonlinear)) - POINTS
    for series in filter(is_infinite, reading.nodes):
        found |= {power_of_letter(power.base) for power in indexed_powers(series.term)}
    return found | bases_of(reading.calls)


def _sure_bases(reading: _Reading) -> set[str | None]:
    """Those of the bases that no other letter can stand in for: the t, and not the z, of Σ zⁿt^(n²) and Π (1 + ztⁿ)."""
    found: set[str | None] = {*bases_of(reading.calls)}
    for series in filter(is_infinite, reading.nodes):
        powers = indexed_powers(series.term)
        found |= {power_of_letter(x.base) for x in powers if isinstance(series, Product) or _is_curved(x.exponent)}
    return found


def _is_curved(exponent: Expr) -> bool:
    """Whether an exponent holds a power of an index, or a product of two."""
    for node in walk(exponent):
        if isinstance(node, Mul) and sum(bool(free_indices(factor)) for factor in node.factors) > 1:
            return True
        if isinstance(node, Pow | Call) and free_indices(node):
            return True
    return False


def _letter_for_q(reading: _Reading) -> str | None:
    """The letter that stands for q: x, as in the OEIS, or any that is the only base where nothing else depends on q."""
    if "q" in reading.names or not reading.letters:
        return None
    bases = reading.letters & _bases(reading)
    sure = bases & _sure_bases(reading) if len(reading.letters) > 1 else set()
    if len(sure) == 1 and "x" not in sure and not depends_on_tau(*reading.sides):
        (letter,) = sure
    elif "x" in bases:
        letter = "x"
    elif len(bases) == 1 and len(reading.letters) == 1:
        (letter,) = bases
    else:
        return None
    lone = [theta for theta in reading.lone_thetas() if power_of_letter(theta.args[0]) == letter]
    calls = [call for call in reading.calls if call not in lone]
    if letter in symbols(*arguments_at({LINEAR_FORM, AMPLITUDE, PERIOD}, calls)):
        return None
    if any(is_nome(x) and "tau" in symbols(x) for x in arguments_at({NOME, MONOMIAL}, calls)):
        return None  # the writer has another name for the nome
    return letter if letter == "x" or not depends_on_tau_outside(lone.__contains__, *reading.sides) else None


def _is_linear_in(node: Expr, letter: str) -> bool:
    """Whether an argument is r·t + s or a quotient of two such, and so no power of t."""
    is_rational = symbols(node) == {letter} and not nodes_in(Call, node)
    return is_rational and all(power.exponent == build.MINUS_ONE for power in nodes_in(Pow, node))


def _letter_for_tau(reading: _Reading) -> str | None:
    """The one variable that stands for tau, as in eta(2z) or theta3(0, 2t), if tau is nowhere else, not even unwritten."""
    if "tau" in reading.names or not reading.letters:
        return None
    periods = arguments_at({PERIOD}, reading.calls)
    nomes = [call.args[2] for call in reading.calls if call.name == "jtheta"]
    for nome in nomes:
        if not power_of_letter(nome) and any(_is_linear_in(nome, letter) for letter in reading.letters - {"x"}):
            periods.append(nome)
    variables = symbols(*periods) - FIXED
    unwritten = any(call.name in JACOBI and len(call.args) < 2 for call in reading.calls)
    if len(variables) != 1 or unwritten or not variables <= reading.letters:
        return None
    (letter,) = variables
    in_the_letter = (nome for nome in nomes if letter in symbols(nome) and not nodes_in(Call, nome))
    return letter if all(_is_linear_in(nome, letter) for nome in in_the_letter) else None


def _is_height(reading: _Reading, letter: str) -> bool:
    """Whether a letter stands in the periods with the factor i throughout, as in η(iy) and η(i/y)."""
    periods = arguments_at({PERIOD}, reading.calls)
    terms = [term for period in periods for term in terms_of(period) if letter in symbols(term)]
    return bool(terms) and all(build.IMAGINARY in factors_of(term) for term in terms)


def _at_period(node: Expr) -> Expr:
    """θ_j(z, t), once t is known to be τ."""
    if is_call(node, "jtheta") and is_period(node.args[2]) and isinstance(node.args[0], Num):
        return Call(f"theta{node.args[0].value}", node.args[1:], node.order)
    return node


def _thetas_of_tau(reading: _Reading) -> bool:
    """Whether theta3(2 tau) is written for the constant theta3(0 | 2 tau). A point z has a factor pi with tau."""
    thetas = [call for call in reading.lone_thetas() if call.args != (ZERO,)]
    of_tau = [call for call in thetas if is_period(call.args[0])]
    would_vanish = any(call.name == "theta1" and not call.order for call in of_tau)
    if of_tau and (would_vanish or len(of_tau) < len(thetas)):
        name = of_tau[0].name
        raise InvalidInputError(
            f"{name}(tau) has two readings here; write {name}(0 | tau) for the constant, {name}(tau | tau) for z = tau"
        )
    return bool(of_tau)


def _theta_constant(node: Expr) -> Expr:
    if is_call(node, *THETAS) and len(node.args) == 1 and is_period(node.args[0]):
        return theta_constant(Call(node.name, (ZERO, node.args[0])), node.order)
    return node


def _q_to_tau(node: Expr, nome: Nome) -> Expr:
    """E4(±q^r) is the series of E4 in ±q^r."""
    if not (is_call(node, *MODULAR) and (argument := build.monomial(node.args[0]))):
        return node
    if node.name == "lambda":
        raise InvalidInputError("lambda(q) may be a series in exp(pi*I*tau) or in exp(2*pi*I*tau); write lambda(tau)")
    period = build.product(build.number(Fraction(argument[1], 2 if nome == "theta" else 1)), TAU)
    return Call(node.name, (period if argument[0] == 1 else build.total((period, Num(Fraction(1, 2)))),))


def _holds_bare_tau(node: Expr) -> bool:
    return node == TAU or (isinstance(node, Add | Mul | Pow) and any(map(_holds_bare_tau, children(node))))


def _refuse_mixed_arguments(reading: _Reading) -> None:
    """A nome where tau belongs, or the reverse, would be evaluated as it stands and make the truth false."""
    if reading.names.isdisjoint({"q", "tau"}):
        return
    for call in reading.calls:
        for argument, kind in arguments_of(call):
            if kind is PERIOD and "q" in symbols(argument):
                raise InvalidInputError(f"{call.name} takes r*tau + s here, or else ±q^r; write this argument with tau")
            if kind in (NOME, MONOMIAL) and _holds_bare_tau(argument):
                name = "a theta function's nome is" if call.name == "jtheta" else f"{call.name} takes"
                raise InvalidInputError(
                    f"{name} a power of q, not the tau of the other functions; write q for the nome"
                )


def settle(sides: Sequence[Expr], nome: str | None = None, declared: Set[str] = frozenset()) -> tuple[Expr, ...]:
    """The sides of a statement in the terms of the tree, or the reason why they have no one reading."""
    reading = _Reading(sides, declared)
    _refuse_left_overs(reading)
    _settle_modulus(reading)
    _settle_constants(reading)
    _settle_absolute_values(reading)
    _refuse_undefined_sequences(reading)
    if letter := _letter_for_tau(reading):
        reading.rename(letter, _HEIGHT if _is_height(reading, letter) else TAU)
        reading.rewrite(_at_period)
    _settle_exponentials(reading)
    if letter := _letter_for_q(reading):
        reading.rename(letter, Q)
    if "tau" in reading.names and _thetas_of_tau(reading):
        reading.rewrite(_theta_constant)
    if any(call.name in MODULAR and build.monomial(call.args[0]) for call in reading.calls):
        chosen = nome_of(*reading.sides, nome=nome)
        reading.rewrite(lambda node: _q_to_tau(node, chosen))
    _refuse_mixed_arguments(reading)
    return reading.sides


def check_parameters(body: Expr, parameters: Sequence[Sym]) -> None:
    """Refuse `let A(x) = psi(x)*f1`: its x may be the q that f1 holds unwritten, or another variable."""
    if len(parameters) != 1 or parameters[0] in (Q, TAU):
        return
    name, places = parameters[0].name, places_of(body)
    may_be_base = name not in places or places[name] & {NOME, PERIOD}
    if may_be_base and depends_on_tau_outside(lambda node: is_call(node, "coeff"), body):
        raise InvalidInputError(
            f"{name} may be the q or the tau on which the rest depends, or another variable; write let A(q) = ... "
            "or let A(tau) = ..."
        )

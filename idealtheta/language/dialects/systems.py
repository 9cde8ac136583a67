"""The names that Mathematica, Maple with Garvan's qseries package, PARI/GP, mpmath and SymPy give to our functions."""

from collections.abc import Callable, Sequence
from difflib import get_close_matches
from fractions import Fraction
from functools import partial

from idealtheta.errors import InvalidInputError
from idealtheta.language import build
from idealtheta.language.build import ONE, ZERO, Q
from idealtheta.language.conventions.moduli import at_parameter
from idealtheta.language.derived import (
    basic_series,
    ceiling,
    double_factorial,
    eisenstein_series,
    floor,
    gaussian_binomial,
    hypergeometric_series,
    remainder,
    sums_of_squares,
    weber,
)
from idealtheta.language.names import (
    FUNCTIONS,
    GREEK,
    INFINITY,
    Builder,
    bare,
    call,
    counted,
    derivative,
    items_of,
    jtheta,
    numbers_of_parameters,
    pochhammer,
    stem_of,
    triple_product,
    whole,
)
from idealtheta.language.nodes import is_integer
from idealtheta.language.shapes import is_nome
from idealtheta.language.signatures import ELLIPTIC
from idealtheta.language.source import quoted
from idealtheta.language.tree import Call, Expr, Num, Sym


def _elliptic_theta(args: Sequence[Expr], order: int = 0) -> Expr:
    index, *middle, nome = counted("EllipticTheta", args, 2, 3)
    return jtheta((index, middle[0] if middle else ZERO, nome, Num(order)))


def _pochhammer(args: Sequence[Expr]) -> Expr:
    """`QPochhammer[q]`, `QPochhammer[a, q]` and `QPochhammer[a, q, n]`."""
    a, *rest = counted("a q-Pochhammer symbol", args, 1, 2, 3)
    return pochhammer(a, *(rest or [a]))


def _garvan_pochhammer(args: Sequence[Expr]) -> Expr:
    a, base, length = counted("aqprod", args, 3)
    if isinstance(length, Num):
        raise InvalidInputError(
            "a length n may mean the finite product (a; q)_n, or only where to cut off the infinite one; "
            "write qpoch(a, q, n) or qpoch(a, q)"
        )
    return pochhammer(a, base, length)


def _etaq(args: Sequence[Expr]) -> Expr:
    """Garvan's `etaq(q, k, T)` is (q^k; q^k)_∞ up to q^T."""
    x, index, _ = counted("etaq", args, 3)
    k = whole(index, "the k in etaq(q, k, T)", 1)
    if x == Q:
        return Call("euler", (Num(k),))
    base = build.power(x, Num(k))
    if found := build.monomial(x):
        base = build.product(Num(found[0] if k % 2 else 1), build.q_power(found[1] * k))
    return pochhammer(base, base)


def _jacobi_product(a: Expr, b: Expr, x: Expr) -> Expr:
    return triple_product(build.power(x, a), build.power(x, b))


def _jac(args: Sequence[Expr]) -> Expr:
    """Garvan's `JAC(a, b, infinity)` is (q^a, q^(b−a), q^b; q^b)_∞, but (q^b; q^b)_∞ for a = 0."""
    a, b, length = counted("JAC", args, 3)
    if length != INFINITY:
        raise InvalidInputError("the last argument of JAC must be infinity")
    k = whole(b, "the b in JAC(a, b, infinity)", 1)
    if a == ZERO:
        return Call("euler", (Num(k),))
    if not (isinstance(a, Num) and 0 < a.value < k):
        raise InvalidInputError("JAC(a, b, infinity) needs 0 <= a < b")
    return _jacobi_product(a, b, Q)


def _taking(count: int, name: str, function: Callable[..., Expr]) -> Builder:
    """The builder for a function of so many arguments."""
    return lambda args: function(*counted(name, args, count))


def _of_tau(name: str, scale: Expr = ONE) -> Builder:
    def builder(args: Sequence[Expr]) -> Expr:
        (period,) = counted(name, args, 1)
        if build.monomial(period):
            raise InvalidInputError("this function takes tau, not q")
        return build.product(scale, FUNCTIONS[name](args))

    return builder


def _subscript(args: Sequence[Expr]) -> Expr:
    letter, index = counted("Subscript", args, 2)
    digits = build.decimal(whole(index, "a subscript"))
    if not (isinstance(letter, Sym) and (node := bare(letter.name + digits))):
        raise InvalidInputError("Subscript takes a letter and an integer")
    return node


def _pari_theta(args: Sequence[Expr]) -> Expr:
    """PARI/GP's `theta(q, z)` is θ₁."""
    if len(args) != 2 or not build.monomial(args[0]) or args[1] == ZERO:
        raise InvalidInputError(_ADVICE["theta"])
    return jtheta((ONE, args[1], args[0]))


def jacobi_function(name: str, args: Sequence[Expr], takes_parameter: bool) -> Expr:
    """sn(u, k), or sn(u | k²) as Mathematica has it. The modulus must be that of τ, or a letter."""
    u, modulus = counted(name, args, 2)
    return at_parameter(call(name, (u,)), modulus if takes_parameter else build.power(modulus, Num(2)))


def weierstrass(name: str, order: int, args: Sequence[Expr]) -> Expr:
    """`WeierstrassP[z, {g2, g3}]`, and Maple's `WeierstrassP(z, g2, g3)`."""
    z, *invariants = (item for argument in args for item in items_of(argument))
    if invariants != [Call("g2", ()), Call("g3", ())]:
        raise InvalidInputError(
            f"the invariants must be g2 and g3, those of the periods pi and pi*tau; write {name}(z)"
        )
    return derivative(call(name, (z,)), order)


def _integral(name: str, takes_parameter: bool, args: Sequence[Expr]) -> Expr:
    """Mathematica's complete integrals take m = k², and those of Maple and PARI/GP take k."""
    (x,) = counted(name, args, 1)
    return call(name, (x if takes_parameter else build.power(x, Num(2)),))


def _stacked_hypergeometric(args: Sequence[Expr]) -> Expr:
    """The numbers r and s of parameters, then those and the argument, as `stacks` lists them."""
    r, s = numbers_of_parameters("the series", args)
    *parameters, x = counted("this hypergeometric series", args[2:], r + s + 1)
    return hypergeometric_series(parameters[:r], parameters[r:], x)


def _series_coefficient(args: Sequence[Expr]) -> Expr:
    """`SeriesCoefficient[F, {q, 0, n}]`."""
    series, place = counted("SeriesCoefficient", args, 2)
    if len(items := items_of(place)) != 3 or items[1] != ZERO:
        raise InvalidInputError("write SeriesCoefficient[F, {q, 0, n}]")
    return FUNCTIONS["coeff"]((series, items[0], items[2]))


def _reversed_divisor_sum(args: Sequence[Expr]) -> Expr:
    """SymPy's `divisor_sigma(n, k)`."""
    n, *power = counted("divisor_sigma", args, 1, 2)
    return call("sigma", (power[0] if power else ONE, n))


def _divisor_count(n: Expr) -> Expr:
    return Call("sigma", (ZERO, n))


def _basic_series(is_bilateral: bool, args: Sequence[Expr]) -> Expr:
    """The numbers r and s of parameters, then those, the base and the argument, as `stacks` lists them."""
    r, s = numbers_of_parameters("the series", args)
    *parameters, base, z = counted("this basic hypergeometric series", args[2:], r + s + 2)
    return basic_series(parameters[:r], parameters[r:], base, z, is_bilateral)


def _gaussian_binomial(args: Sequence[Expr]) -> Expr:
    n, k, *base = counted("QBinomial", args, 2, 3)
    return gaussian_binomial(n, k, base[0] if base else Q)


def _sage_pochhammer(args: Sequence[Expr]) -> Expr:
    """`q_pochhammer(n, a, q)`."""
    length, a, *base = counted("q_pochhammer", args, 2, 3)
    return pochhammer(a, base[0] if base else Q, length)


def _legendre(args: Sequence[Expr]) -> Expr:
    """Legendre's or Jacobi's symbol. The same names are in use for polynomials, whose last argument is no integer."""
    if not all(map(is_integer, args)):
        raise InvalidInputError("Legendre's and Jacobi's symbols take integers; write kronecker(a, n)")
    return call("kronecker", args)


def _q_factorial(n: Expr, base: Expr) -> Expr:
    return build.product(pochhammer(base, base, n), build.reciprocal(build.power(build.minus(ONE, base), n)))


def _listed_series(above: Expr, below: Expr, x: Expr) -> Expr:
    """`hypergeom([a, b], [c], x)`."""
    return hypergeometric_series(items_of(above), items_of(below), x)


def _listed_basic_series(above: Expr, below: Expr, base: Expr, z: Expr) -> Expr:
    """`QHypergeometricPFQ[{a, b}, {c}, q, z]`, and mpmath's `qhyper`."""
    return basic_series(items_of(above), items_of(below), base, z, is_bilateral=False)


def _real_root(x: Expr, degree: Expr) -> Expr:
    """`Surd[x, n]`, the real root. Of a real number x that is x/(x²)^((n − 1)/2n) for odd n, whatever its sign."""
    n = whole(degree, "the degree of a root", 1)
    if n % 2 == 0 or (isinstance(x, Num) and x.value >= 0):
        return build.power(x, build.number(Fraction(1, n)))
    return build.product(x, build.power(build.power(x, Num(2)), build.number(Fraction(1 - n, 2 * n))))


def _weber(args: Sequence[Expr]) -> Expr:
    """PARI/GP's `weber(tau, flag)`."""
    tau, *flag = counted("weber", args, 1, 2)
    if build.monomial(tau) or flag not in ([], [ZERO], [ONE], [Num(2)]):
        raise InvalidInputError("Weber's functions take tau, and have no index but 1 or 2")
    return weber(whole(flag[0], "the index") if flag else 0, tau)


def _eisenstein(args: Sequence[Expr]) -> Expr:
    """`EisensteinE[k, tau]`."""
    weight, argument = counted("EisensteinE", args, 2)
    if (k := whole(weight, "the weight", 2)) % 2:
        raise InvalidInputError("the weight of an Eisenstein series is even")
    return call(f"E{k}", (argument,)) if k < 8 else eisenstein_series(k, argument, is_nome(argument))


def _parameter_of_nome(nome: Expr) -> Expr:
    """`InverseEllipticNomeQ[q]` is θ₂⁴/θ₃⁴."""
    theta2, theta3 = (jtheta((Num(j), ZERO, nome)) for j in (2, 3))
    return build.product(build.power(theta2, Num(4)), build.power(theta3, Num(-4)))


_DISTINCT_PARTS = build.product(Call("euler", (Num(2),)), build.reciprocal(Call("euler", (ONE,))))
FOREIGN: dict[str, Builder] = {
    "EllipticTheta": _elliptic_theta,
    "EllipticThetaPrime": lambda args: _elliptic_theta(args, 1),
    **dict.fromkeys(("QPochhammer", "qp"), _pochhammer),
    "aqprod": _garvan_pochhammer,
    **dict.fromkeys(("KleinInvariantJ", "kleinj"), _of_tau("j", Num(Fraction(1, 1728)))),
    "DedekindEta": _of_tau("eta"),
    "ModularLambda": _of_tau("lambda"),
    "ellj": _of_tau("j"),
    "Subscript": _subscript,
    "Rational": _taking(2, "Rational", lambda top, bottom: build.product(top, build.reciprocal(bottom))),
    "etaq": _etaq,
    "JAC": _jac,
    "jacprod": _taking(4, "jacprod", lambda a, b, x, _: _jacobi_product(a, b, x)),
    "tripleprod": _taking(3, "tripleprod", lambda x, base, _: triple_product(x, base)),
    "theta": _pari_theta,
    "thetanullk": lambda args: jtheta((ONE, ZERO, *counted("thetanullk", args, 2))),
    "WeierstrassP": partial(weierstrass, "wp", 0),
    "WeierstrassPPrime": partial(weierstrass, "wp", 1),
    **{f"Weierstrass{name[1:].capitalize()}": partial(weierstrass, name, 0) for name in ("wzeta", "wsigma")},
    "ellK": partial(_integral, "ellipk", False),
    "ellE": partial(_integral, "ellipe", False),
    **dict.fromkeys(("hypergeom", "hyper", "HypergeometricPFQ"), _taking(3, "hypergeom", _listed_series)),
    **dict.fromkeys(("Derivative", "Diff", "deriv", "derivative"), FUNCTIONS["diff"]),
    "Coefficient": FUNCTIONS["coeff"],
    "SeriesCoefficient": _series_coefficient,
    "divisor_sigma": _reversed_divisor_sum,
    **dict.fromkeys(("numdiv", "divisor_count", "number_of_divisors"), _taking(1, "numdiv", _divisor_count)),
    **dict.fromkeys(("legendre", "Legendre", "LegendreSymbol", "legendre_symbol"), _legendre),
    **dict.fromkeys(("jacobi", "Jacobi", "jacobi_symbol", "Kronecker"), _legendre),
    "Mod": _taking(2, "Mod", remainder),
    **dict.fromkeys(("QBinomial", "q_binomial", "gaussian_binomial"), _gaussian_binomial),
    **dict.fromkeys(("floor", "Floor"), _taking(1, "floor", floor)),
    **dict.fromkeys(("ceil", "ceiling", "Ceiling"), _taking(1, "ceiling", ceiling)),
    "QFactorial": _taking(2, "QFactorial", _q_factorial),
    **dict.fromkeys(("Factorial2", "factorial2", "doublefactorial"), _taking(1, "Factorial2", double_factorial)),
    **dict.fromkeys(("Surd", "surd"), _taking(2, "Surd", _real_root)),
    "CubeRoot": _taking(1, "CubeRoot", lambda x: _real_root(x, Num(3))),
    **dict.fromkeys(("Power", "pow"), _taking(2, "Power", build.power)),
    "Times": lambda args: build.product(*args),
    "Plus": build.total,
    "SquaresR": _taking(2, "SquaresR", sums_of_squares),
    "PartitionsQ": _taking(1, "PartitionsQ", lambda n: Call("coeff", (_DISTINCT_PARTS, n))),
    "EisensteinE": _eisenstein,
    "EllipticNomeQ": _taking(1, "EllipticNomeQ", partial(at_parameter, Q)),
    "InverseEllipticNomeQ": _taking(1, "InverseEllipticNomeQ", _parameter_of_nome),
    "weber": _weber,
    "weber1": lambda args: _weber((*args, ONE)),
    "weber2": lambda args: _weber((*args, Num(2))),
    "qbin": _taking(3, "qbin", lambda base, k, n: gaussian_binomial(n, k, base)),
    "q_pochhammer": _sage_pochhammer,
    **dict.fromkeys(("QHypergeometricPFQ", "qhyper"), _taking(4, "QHypergeometricPFQ", _listed_basic_series)),
    "basicF": _stacked_hypergeometric,
    "basicphi": partial(_basic_series, False),
    "basicpsi": partial(_basic_series, True),
}
_ADVICE = {
    "theta": "theta needs an index from 1 to 4, as in theta3(z) or theta3(0, q)",
    "zeta": "zeta may be Weierstrass's function, Riemann's or a root of unity; write wzeta(z) for the first, and "
    "zeta24 or exp(2*pi*I/24) for the last",
    "Delta": "Delta may be eta(tau)^24 or (2*pi)^12*eta(tau)^24; define it with let",
    "omega": "omega is not defined; write let omega = exp(2*pi*I/3), or declare a variable: var omega",
    "let": "a definition is: let NAME = expression, or let NAME(q) = expression",
    "var": "a declaration is: var x, y",
}


def foreign(name: str, bracket: str) -> Builder | None:
    """What makes the call of another system's function. A square bracket after the name shows that it is Mathematica's."""
    if name in ("EllipticK", "EllipticE"):
        return partial(_integral, f"ellip{name[-1].lower()}", bracket == "[")
    if name.startswith("Jacobi") and name[6:].lower() in ELLIPTIC:
        return partial(jacobi_function, name[6:].lower(), takes_parameter=bracket == "[")
    return FOREIGN.get(name)


def advice(name: str) -> str:
    """The message about a name that has no meaning."""
    if name in _ADVICE:
        return _ADVICE[name]
    unknown = f"unknown name {quoted(name)}"
    if name.startswith("theta") and name[5:].isdigit():
        return f"{unknown}; the index of a theta function is 1, 2, 3 or 4"
    if stem_of(name) in GREEK:
        return f"{name} is not defined; define it with let, or declare a variable: var {name}"
    close = get_close_matches(name[:40], [known for known in (*FUNCTIONS, *FOREIGN, "tau") if len(known) > 2], 1, 0.65)
    guess = f"did you mean {close[0]}? Else " if close else ""
    return f"{unknown}; {guess}write * between factors, and define names with let"

"""The value of a tree by mpmath, from the definitions in the manual and apart from the provers."""

import mpmath as mp
import pytest
import sympy

from idealtheta.language.tree import Add, Index, Mul, Num, Pow, Product, Substitution, Sum, Sym

TAU = mp.mpc("0.013", "0.61")
FAR = 40


def euler(x):
    return mp.qp(x, x)


def lattice_sum(log, shift=0, twist=1):
    points = [(m + shift, n + shift, m - n) for m in range(-6, 7) for n in range(-6, 7)]
    return mp.fsum(twist**k * mp.exp(log * (m * m + m * n + n * n)) for m, n, k in points)


def ramanujan_f(a, b):
    return mp.fsum(a ** (n * (n + 1) // 2) * b ** (n * (n - 1) // 2) for n in range(-25, 26))


def theta(index, z, log, order=0):
    """DLMF 20.2.1 to 20.2.4, for the nome exp(log)."""
    shift = mp.mpf(index < 3) / 2
    terms = (
        (-1) ** (n * (index in (1, 4)))
        * (2j * (n + shift)) ** order
        * mp.exp(log * (n + shift) ** 2 + 2j * (n + shift) * z)
        for n in range(-20, 21)
    )
    return mp.fsum(terms) * (-1j if index == 1 else 1)


def eisenstein(k, tau):
    x = mp.expjpi(2 * tau)
    return 1 - 2 * k / mp.bernoulli(k) * mp.fsum(n ** (k - 1) * x**n / (1 - x**n) for n in range(1, 60))


def weierstrass(z, log, order):
    a, b = theta(2, 0, log), theta(3, 0, log)
    return mp.diff(lambda w: (a * b * theta(4, w, log) / theta(1, w, log)) ** 2 - (a**4 + b**4) / 3, z, order)


OF_TAU = {
    "eta": lambda t: mp.expjpi(t / 12) * euler(mp.expjpi(2 * t)),
    **{f"E{k}": lambda t, k=k: eisenstein(k, t) for k in (2, 4, 6)},
    "j": lambda t: 1728 * mp.kleinj(t),
    "lambda": lambda t: mp.mfrom(q=mp.expjpi(t)),
}
OF_VALUES = {
    **OF_TAU,
    "exp": mp.exp,
    "sqrt": mp.sqrt,
    "qpoch": lambda a, b, n=None: mp.qp(a, b) if n is None else mp.qp(a, b) / mp.qp(a * b**n, b),
    "p": lambda n: int(sympy.partition(int(n))) if n >= 0 else 0,
    "sigma": lambda k, n: int(sympy.divisor_sigma(int(n), int(k))),
    "kronecker": lambda a, n: int(sympy.kronecker_symbol(int(a), int(n))),
    "divides": lambda d, n: int(n % d == 0),
    "poch": mp.rf,
    **{
        name: getattr(mp, name)
        for name in [
            "sin",
            "cos",
            "tan",
            "cot",
            "sinh",
            "cosh",
            "factorial",
            "binomial",
            "gamma",
            "hyp2f1",
            "ellipk",
            "ellipe",
        ]
    },
    "k": lambda: mp.kfrom(tau=TAU),
    "kp": lambda: mp.sqrt(1 - mp.mfrom(tau=TAU)),
    "K": lambda: mp.ellipk(mp.mfrom(tau=TAU)),
    "Kp": lambda: mp.ellipk(1 - mp.mfrom(tau=TAU)),
    "E": lambda: mp.ellipe(mp.mfrom(tau=TAU)),
    "Ep": lambda: mp.ellipe(1 - mp.mfrom(tau=TAU)),
    "f": lambda a, b=None: ramanujan_f(a, -a * a if b is None else b),
    "phi": lambda x: ramanujan_f(x, x),
    "psi": lambda x: ramanujan_f(x, x**3),
    "chi": lambda x: mp.qp(-x, x * x),
    "G": lambda x: 1 / (mp.qp(x, x**5) * mp.qp(x**4, x**5)),
    "H": lambda x: 1 / (mp.qp(x**2, x**5) * mp.qp(x**3, x**5)),
}
OF_LOGARITHM = {
    "etaq": lambda log: mp.exp(log / 24) * euler(mp.exp(log)),
    "R": lambda log: mp.exp(log / 5) * OF_VALUES["H"](mp.exp(log)) / OF_VALUES["G"](mp.exp(log)),
    "a": lattice_sum,
    "b": lambda log: lattice_sum(log, twist=mp.expjpi(mp.mpf(2) / 3)),
    "c": lambda log: lattice_sum(log, shift=mp.mpf(1) / 3),
}


def over_range(node, log, indices):
    """A sum or a product, an infinite one by the terms that matter at this precision."""
    first, last = (None if end is None else int(value(end, log, indices)) for end in (node.first, node.last))
    span = range(-FAR if first is None else first, (FAR if last is None else last) + 1)
    terms = (value(node.term, log, {**indices, node.index: mp.mpf(n)}) for n in span)
    return mp.fsum(terms) if isinstance(node, Sum) else mp.fprod(terms)


def value(node, log, indices=None):
    """The value at q = exp(log)."""
    indices = indices or {}
    if isinstance(node, Num):
        return mp.mpf(node.value.numerator) / node.value.denominator
    if isinstance(node, Index):
        return indices[node]
    if isinstance(node, Sym):
        fixed = {"I": mp.j, "pi": mp.pi, "tau": TAU, "q": mp.exp(log)}
        return fixed.get(node.name, mp.mpc(mp.sin(sum(map(ord, node.name))), 0.3) / 2)
    if isinstance(node, Add):
        return mp.fsum(value(term, log, indices) for term in node.terms)
    if isinstance(node, Mul):
        return mp.fprod(value(factor, log, indices) for factor in node.factors)
    if isinstance(node, Pow):
        return value(node.base, log, indices) ** value(node.exponent, log, indices)
    if isinstance(node, Sum | Product):
        return over_range(node, log, indices)
    if isinstance(node, Substitution):
        return value(node.body, mp.log(value(node.value, log, indices)), indices)
    if node.name == "sift":
        m, t = (argument.value for argument in node.args[1:])
        logs = [(log + 2j * mp.pi * k) / m for k in range(m)]
        return mp.fsum(value(node.args[0], root) * mp.exp(-t * root) for root in logs) / m
    args = [value(argument, log, indices) for argument in node.args]
    if node.name == "euler":
        return euler(mp.exp(log * args[0]))
    if node.name == "jtheta":
        return theta(int(args[0]), args[1], mp.log(args[2]), node.order)
    if node.name.startswith("theta"):
        return theta(int(node.name[-1]), args[0], 1j * mp.pi * [*args, TAU][1], node.order)
    if node.name == "wp":
        return weierstrass(args[0], 1j * mp.pi * TAU, node.order)
    if node.name in ["sn", "cn", "dn", "ns", "nc", "nd", "sc", "sd", "cs", "cd", "ds", "dc"]:
        return mp.ellipfun(node.name, args[0], tau=TAU)
    return OF_LOGARITHM[node.name](mp.log(args[0])) if node.name in OF_LOGARITHM else OF_VALUES[node.name](*args)


@pytest.fixture
def values():
    """The values of the sides of a statement, at one point."""

    def sides(statement):
        log = 1j * mp.pi * TAU * (1 if statement.nome == "theta" else 2)
        return [value(side, log) for side in statement.sides]

    with mp.workdps(60):
        yield sides


@pytest.fixture
def holds(values):
    """Whether the sides of a statement agree to 20 digits."""

    def agree(statement):
        first, *others = values(statement)
        return all(abs(first - other) < 1e-20 * (abs(first) + (other == 0)) for other in others)

    return agree

"""From polynomials in the atoms back to expression trees, which read back to the same functions."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import comb

from flint import fmpq

from idealtheta.atoms.atom import HALF, Atom, LinearForm, Monomial, Q, normalising_turn, whole
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.families.thetas import INDICES, TWO_I, Point, jacobi_theta
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Number, power, rational, root_of_unity
from idealtheta.language import build, read_expression, to_text
from idealtheta.language.build import total
from idealtheta.language.tree import Call, Expr, Nome, Num, Pow, Sym, walk
from idealtheta.series.qseries import Exponent

_I, _PI, _TAU, _Q = Sym("I"), Sym("pi"), Sym("tau"), Sym("q")


def raised(base: Expr, exponent: Exponent) -> Expr:
    """base^exponent."""
    return base if exponent == 1 else Pow(base, Num(whole(exponent)))


def product(c: Number | Fraction, powers: Iterable[tuple[Expr, Exponent]]) -> Expr:
    """c·∏ base^exponent, with the negative powers and the denominator of c below one bar."""
    if isinstance(c, cyclotomic.Cyclotomic):
        number = read_expression(str(c))
    else:
        number = build.number(c if isinstance(c, Fraction) else cyclotomic.fraction(c))
    return build.product(number, *(raised(base, e) for base, e in powers if e))


def _linear(terms: Iterable[tuple[Exponent, tuple[Expr, ...]]]) -> Expr:
    return total(product(Fraction(c), ((x, 1) for x in factors)) for c, factors in terms if c)


def _signed_power(exponent: Exponent, turn: Exponent) -> Expr:
    return product(root_of_unity(turn % 1), [(_Q, exponent)])


def _is_cubic(a: Atom) -> bool:
    """Whether a theta atom is a(x)·(x; x)_∞, up to a constant and a power of q."""
    return (a.order, a.alpha, a.beta, a.form, a.shift) == (1, Fraction(1, 6), HALF, (), 0)


def reads_best_in_q(atoms: set[Atom]) -> bool:
    """Whether some atom has a name only in q, or a far better one there with nothing beside it that needs τ."""
    if any(a.kind in ("poch", "sift", "opaque") or a.name.startswith("qpoch(") for a in atoms):
        return True
    others = [a for a in atoms if a.kind == "theta" and (a.alpha, a.beta) not in INDICES]
    named = bool(others) and all(not a.order or _is_cubic(a) for a in others)
    return named and not any(a.form or a.kind in ("eisenstein", "wp", "exp") for a in atoms)


class Printer:
    """Writes atoms for one nome: with q and f_k, or else (`in_tau`) with τ and η and no q at all."""

    def __init__(self, nome: Nome, *, in_tau: bool = False) -> None:
        self.nome = nome
        self.unit = 2 if nome == "theta" else 1
        self.in_tau = in_tau

    def _tau(self, a: Atom) -> Expr:
        return _linear([(Fraction(a.scale, self.unit), (_TAU,)), (a.shift, ())])

    def point(self, point: Point, *factors: Expr) -> Expr:
        """A point, times some factors."""
        variables = [(c, (*factors, Sym(name))) for name, c in point.form]
        tau = Fraction(point.tau, self.unit)
        return _linear([*variables, (point.real, (_PI, *factors)), (tau, (_PI, *factors, _TAU))])

    def _jacobi(self, j: int, order: int, point: Point, a: Atom) -> Expr:
        if (a.scale, a.shift) == (self.unit, 0) and (self.in_tau or self.nome == "theta"):
            return Call(f"theta{j}", (self.point(point),), order)
        if self.in_tau or a.shift:
            return Call(f"theta{j}", (self.point(point), self._tau(a)), order)
        return Call("jtheta", (Num(j), self.point(point), raised(_Q, Fraction(a.scale, 2))), order)

    def _theta(self, a: Atom) -> tuple[Number, Exponent, LinearForm, Expr]:
        if j := INDICES.get((a.alpha, a.beta)):
            (c,) = jacobi_theta(j, a.order, Point(a.form), a.scale, a.shift).terms.values()
            return cyclotomic.inverse(c), 0, (), self._jacobi(j, a.order, Point(a.form), a)
        if _is_cubic(a) and not self.in_tau:
            x = raised(_Q, Fraction(a.scale, 3))
            return fmpq(1, 6), a.valuation, (), build.product(Call("a", (x,)), Call("f", (build.negative(x),)))
        if not (a.form or a.order or self.in_tau):
            sides = ((HALF + s * a.alpha, s * a.beta) for s in (-1, 1))
            arguments = tuple(_signed_power(x * a.scale, x * a.shift + turn) for x, turn in sides)
            return 1, a.valuation, (), Call("f", arguments)
        # The sum is e(α²T/2 + αβ + αz/π)·θ₃(z + πβ + παT), differentiated by Leibniz's rule.
        point = Point(a.form, a.alpha * a.scale, a.beta + a.alpha * a.shift)
        weights = ((k, comb(a.order, k) * a.alpha ** (a.order - k)) for k in range(a.order + 1))
        terms = (product(power(TWO_I, -k) * rational(c), [(self._jacobi(3, k, point, a), 1)]) for k, c in weights if c)
        return 1, a.valuation, tuple((name, 2 * a.alpha * c) for name, c in a.form), total(terms)

    @lru_cache(maxsize=4096)  # noqa: B019  (there are four printers)
    def parts(self, a: Atom) -> tuple[Number, Exponent, LinearForm, Expr | None]:
        """(c, x, z, e) with atom = c·q^x·exp(iz)·e."""
        if a.kind == "theta":
            return self._theta(a)
        if a.kind == "eta":
            if self.in_tau:
                return root_of_unity(-normalising_turn(a) % 1), 0, (), Call("eta", (self._tau(a),))
            if a.dilation:
                return 1, a.valuation, (), Call("euler", (Num(a.dilation),))
            return 1, a.valuation, (), Call("f", (_signed_power(a.scale, a.shift + HALF),))
        if a is Q:
            return 1, Fraction(1, 24), (), None
        if a.kind == "exp":
            return 1, 0, ((a.name, Fraction(1)),), None
        if a.kind == "sift":
            inner = printer(self.nome)
            outside = -sum(b.valuation * e for b, e in a.body)
            lap, t = divmod(a.alpha + outside, a.order)
            body = inner.combination(Combination({a.body: 1}) * Combination.q(outside))
            assert a.scale == 1, "only the reader's own dissections are printed"
            return 1, Fraction(a.alpha, a.order) - lap, (), Call("sift", (body, Num(a.order), Num(int(t))))
        return 1, 0, (), self._plain(a)

    def _plain(self, a: Atom) -> Expr:
        if a.kind == "wp":
            return Call("wp", (self.point(Point(a.form, a.alpha * a.scale, a.beta)),), a.order)
        if a.kind == "eisenstein":
            return Call(f"E{a.order}", (self._tau(a),))
        if a.kind == "poch":
            return Call("qpoch", (raised(_Q, a.alpha), raised(_Q, a.scale)))
        if a.kind == "opaque":
            return Call("sift", (printer(self.nome).quotient(a.body), Num(a.order), Num(int(a.alpha))))
        return read_expression(a.name) if a.name.startswith("qpoch(") else Sym(a.name)

    def term(self, monomial: Monomial, c: Number = 1) -> Expr:
        """One term."""
        q_exponent: Exponent = 0
        wave: dict[str, Fraction] = {}
        powers: list[tuple[Expr, Exponent]] = []
        for a, e in sorted(monomial, key=lambda pair: pair[0].sort_key()):
            factor, x, form, base = self.parts(a)
            q_exponent += x * e
            for name, frequency in form:
                wave[name] = wave.get(name, 0) + frequency * e
            if base is not None:
                c = c * power(factor, e)
                powers.append((base, e))
        exponent = self.point(Point(tuple(sorted(wave.items())), 2 * q_exponent if self.in_tau else 0), _I)
        if exponent != Num(0):
            powers.insert(0, (Call("exp", (exponent,)), 1))
        return product(c, powers if self.in_tau else [(_Q, q_exponent), *powers])

    def combination(self, p: Combination) -> Expr:
        """A polynomial."""
        return total(self.term(monomial, c) for monomial, c in p.sorted_terms())

    def quotient(self, value: Quotient) -> Expr:
        """A quotient."""
        above = self.combination(value.numerator)
        if not value.factors:
            return above
        return product(fmpq(1), [(above, 1), *((self.combination(f), -e) for f, e in value.factors.items())])

    def text(self, p: Combination) -> str:
        """A polynomial, as text."""
        return to_text(self.combination(p))


@lru_cache(maxsize=4)
def printer(nome: Nome, in_tau: bool = False) -> Printer:
    """The printer for a nome, in q or in τ."""
    return Printer(nome, in_tau=in_tau)


def printer_like(sources: Iterable[Expr], nome: Nome, atoms: set[Atom]) -> Printer:
    """The printer that follows the sources in using q or τ, as far as these atoms can be written unambiguously so."""
    if reads_best_in_q(atoms):
        return printer(nome)
    in_q = any(node == _Q or (isinstance(node, Call) and node.name == "euler") for node in walk(*sources))
    needs_tau = any(a.kind in ("eisenstein", "wp") or a.shift for a in atoms)
    return printer(nome, needs_tau or not in_q)

"""`transform`: the law of a function under a matrix, proved."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from idealtheta.api.results import StatementResult
from idealtheta.api.verdict import Verdict
from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.coordinates import TAU, terms_in_tau
from idealtheta.families.elementary import Symbol
from idealtheta.families.printing import printer, reads_best_in_q
from idealtheta.families.translate import Translator
from idealtheta.fields.cyclotomic import inverse, rational, root_of_unity, square_root
from idealtheta.language import build, nome_of, read_expression, to_text
from idealtheta.language.binding import substituted
from idealtheta.language.letters import places_of
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import FIXED, depends_on_tau
from idealtheta.language.signatures import LINEAR_FORM, SIGNATURES, THETAS
from idealtheta.language.tree import (
    Call,
    Derivative,
    Expr,
    Nome,
    Num,
    Pow,
    Statement,
    Substitution,
    Sym,
    children,
    walk,
)
from idealtheta.proof.decide import decide, translated

Entries = tuple[Fraction, Fraction, Fraction, Fraction]

_NAMED = {"S": "0 -1 1 0", "T": "1 1 0 1"}
_RATIONAL = r"[-+]?[0-9]{1,18}(?:/[1-9][0-9]{0,17})?"
_FACTOR, _ROOT = Symbol.of(name="[factor]"), Symbol.of(name="[root]")


def _of_function(text: str) -> list[Fraction]:
    """The entries of (aτ + b)/(cτ + d), from its partial fractions."""
    parts = {}
    for monomial, is_imaginary, r, k, c in terms_in_tau(Translator("eta")(read_expression(text))):
        if monomial or is_imaginary or abs(k) > 1 or k in parts or -k in parts:
            raise UnsupportedError
        parts[k] = r, c
    shift = parts.get(0, (0, Fraction(0)))[1]
    if -1 not in parts:
        return [parts.get(1, (0, Fraction(0)))[1], shift, Fraction(0), Fraction(1)]
    r, c = parts[-1]
    return [x * r.denominator for x in (shift, shift * r + c, Fraction(1), r)]


def _flat(matrix: object) -> list[str]:
    if isinstance(matrix, str):
        return re.sub(r"[][(){},;]", " ", _NAMED.get(matrix.strip(), matrix)).split()
    return [word for part in matrix for word in _flat(part)] if isinstance(matrix, Iterable) else [str(matrix)]


def _entries(matrix: object) -> Entries:
    """Four rationals with a positive determinant, and with c > 0, or c = 0 and d > 0."""
    words, refusal = _flat(matrix), "a matrix is four rational numbers a,b,c,d, or S, T, or (a*tau + b)/(c*tau + d)"
    if len(words) == 4 and all(re.fullmatch(_RATIONAL, word) for word in words):
        a, b, c, d = map(Fraction, words)
    elif isinstance(matrix, str) and re.search("tau|τ", matrix):
        try:
            a, b, c, d = _of_function(matrix)
        except UnsupportedError:
            raise InvalidInputError(refusal) from None
    else:
        raise InvalidInputError(refusal)
    if a * d - b * c <= 0:
        raise InvalidInputError(f"the determinant of the matrix must be positive, not {a * d - b * c}")
    return (a, b, c, d) if (c or d) > 0 else (-a, -b, -c, -d)


def _line(slope: Fraction, constant: Fraction) -> Expr:
    return build.linear(slope, build.TAU, constant)


def _is_root_of_function(node: Expr) -> bool:
    """Whether it is a root that is continued from small q, unlike the principal root of a form in τ."""
    is_power = isinstance(node, Pow) and isinstance(node.exponent, Num) and node.exponent.value.denominator > 1
    if not (is_power or is_call(node, "sqrt")):
        return False
    radicand = children(node)[0]
    has_function = any(isinstance(part, Call) and depends_on_tau(part) for part in walk(radicand))
    return has_function or depends_on_tau(radicand, besides=build.TAU)


def _hides_tau(node: Expr) -> bool:
    """Whether it depends on τ otherwise than through its arguments."""
    if isinstance(node, Call):
        row = SIGNATURES[node.name]
        is_implicit = (row.jacobi and len(node.args) != 2) or node.name == "D" or row.in_q
    else:
        is_implicit = isinstance(node, Derivative | Substitution)
    return is_implicit and depends_on_tau(node)


class _Mover:
    """Writes a function at another point of the upper half plane.

    The root of F(γτ) is the root of F at γτ only if γ `keeps_roots`, by mapping the imaginary axis to itself.
    """

    def __init__(self, point: Expr, nome: Nome, keeps_roots: bool) -> None:
        self._point, self._turns, self._keeps_roots = point, 1 if nome == "theta" else 2, keeps_roots

    def _nome(self, power: Expr) -> Expr:
        return Call("exp", (build.product(build.number(self._turns), power, build.PI, build.IMAGINARY, self._point),))

    def __call__(self, node: Expr) -> Expr:
        if node == build.TAU:
            return self._point
        if node == build.Q or (isinstance(node, Pow) and node.base == build.Q):
            return self._nome(node.exponent if isinstance(node, Pow) else build.ONE)
        if is_call(node, "euler"):
            return Call("f", (build.negative(self._nome(node.args[0])),))
        if is_call(node, *THETAS, "wp") and len(node.args) == 1:
            return Call(node.name, (self(node.args[0]), self._point), node.order)
        if is_call(node, "jtheta"):
            sign, exponent = build.monomial(node.args[2]) or (0, 0)
            if sign > 0:
                period = build.product(build.number(self._turns * exponent), self._point)
                return Call(f"theta{to_text(node.args[0])}", (self(node.args[1]), period), node.order)
        if _hides_tau(node) or (_is_root_of_function(node) and not self._keeps_roots):
            return Substitution(node, build.TAU, self._point)
        return build.with_children(node, [self(child) for child in children(node)])


def _left_side(function: Expr, entries: Entries, nome: Nome) -> Expr:
    """F(z/(cτ + d) | γτ). Where a part holds τ unwritten, the variables stay as they are."""
    a, b, c, d = entries
    point = build.product(_line(a, b), build.reciprocal(_line(c, d))) if c else _line(a / d, b / d)
    moved = _Mover(point, nome, keeps_roots=not (a or d) or not (b or c))(function)
    if not c or any(isinstance(node, Substitution) for node in walk(moved)):
        return moved
    angles = [Sym(name) for name, places in places_of(function).items() if LINEAR_FORM in places and name not in FIXED]
    return substituted(moved, {z: build.product(z, build.reciprocal(_line(c, d))) for z in angles})


def _as_multiple(image: Quotient, function: Quotient) -> Combination | None:
    """The plain factor by which the image differs from the function, if there is one."""
    left, p = (image.numerator * function.denominator()).cleared()
    right, r = (function.numerator * image.denominator()).cleared()
    if not (p and p.is_multiple_of(r)):
        return None
    monomial = next(iter(p.terms))
    factor = Combination({left: p.terms[monomial]}).scaled(inverse(r.terms[monomial]), right, -1)
    return factor if all(a.is_grade for a in factor.atoms()) else None


def _right_side(function: Expr, left: Expr, entries: Entries, nome: Nome) -> Expr:
    """The value of the left side, in powers of cτ + d. For d = 0 the root is the customary √(−iτ)."""
    c, d = entries[2:]
    image, original = translated(left, nome), translated(function, nome)
    if any(isinstance(a, Symbol) and a.name.startswith("qpoch(") for a in image.atoms()):
        raise UnsupportedError("a product that lacks its partner in a triple product is not modular, and has no law")
    root = f"sqrt({to_text(_line(Fraction(1), d / c))})" if c else ""

    def in_factor(a: Atom) -> Combination | None:
        if a is TAU and c and d:
            return (Combination.of(_FACTOR) - Combination.constant(rational(d))).scaled(rational(1 / c))
        if isinstance(a, Symbol) and a.name == root:
            return Combination.of(_ROOT, 1, square_root(1 / c) if d else root_of_unity(Fraction(1, 8)))
        return None

    if all(dict(monomial).get(TAU, 0) >= 0 for monomial in image.numerator.terms) or not d:
        image = image.substituted(in_factor)
    write = printer(nome, not reads_best_in_q(image.atoms()))
    factor = _as_multiple(image, original)
    tree = write.quotient(image) if factor is None else build.product(write.combination(factor), function)
    radicand = _line(c, d) if d else build.product(build.MINUS_ONE, build.IMAGINARY, build.TAU)
    return substituted(tree, {Sym(_FACTOR.name): _line(c, d), Sym(_ROOT.name): Call("sqrt", (radicand,))})


@dataclass(frozen=True)
class Transformation(StatementResult):
    """A proved law: the function at γτ on the left, and at τ or at rτ + s on the right."""

    matrix: Entries
    verdict: Verdict

    @property
    def identity(self) -> str:
        """The law, as one line that `prove` reads."""
        return to_text(self._statement_())

    def _statement_(self) -> Statement:
        return self.verdict._statement_()

    def __str__(self) -> str:
        return self.identity

    __repr__ = __str__


def transform(function: object, matrix: object, *, nome: str | None = None) -> Transformation:
    """The law of a function under τ → (aτ + b)/(cτ + d), with z/(cτ + d) for each angle z.

    The matrix is four rationals with a positive determinant, flat or in rows or as text, or "S", "T", or that fraction.

    >>> transform("eta(tau)", "S")
    eta(-1/tau) = sqrt(-I*tau)*eta(tau)
    >>> transform("E4(tau)", [[1, 0], [3, 1]])
    E4(tau/(3*tau + 1)) = (3*tau + 1)^4*E4(tau)
    """
    tree, entries = read_expression(function), _entries(matrix)
    chosen = nome_of(tree, nome=nome)
    left = _left_side(tree, entries, chosen)
    verdict = Verdict.of(decide(Statement((left, _right_side(tree, left, entries, chosen)), chosen)))
    if not verdict:
        raise UnsupportedError(f"the law that was found is {verdict.verdict}: {verdict.reason}")
    if entries[2] and verdict.domain == "small q" and any(map(_is_root_of_function, walk(tree))):
        raise UnsupportedError("a radicand is not shown to have no zero for 0 < q < 1, so the law of its root is open")
    return Transformation(entries, verdict)

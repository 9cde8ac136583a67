"""Ramanujan–Kolberg identities, from a generating function and a progression alone."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from math import lcm, prod
from typing import Any, Literal

from idealtheta.api.congruence import GeneratingFunction
from idealtheta.api.verdict import Verdict
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import expand, first_terms, has_series, lowest_exponent, start_of
from idealtheta.atoms.grades import Q, without_q
from idealtheta.atoms.transformation import is_holomorphic
from idealtheta.bounds import require, whole_number
from idealtheta.congruence_proofs.radu import EtaDissection
from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.families.printing import printer, product
from idealtheta.families.products import canonical_products
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.language import latex_escape, read_expression, read_statement, to_latex, to_sympy, to_text
from idealtheta.language.build import total
from idealtheta.language.formulas import Formula
from idealtheta.language.tree import Expr, Mul, Nome, Num, Statement, Sym
from idealtheta.modular.groups import largest_group
from idealtheta.progress import Progress
from idealtheta.proof.decide import prove, translated
from idealtheta.ramanujan_kolberg.algebra import given_module
from idealtheta.ramanujan_kolberg.search import NoCofactorFoundError, NoIdentityError, WitnessIdentity, WitnessSearch
from idealtheta.ramanujan_kolberg.targets import OrbitProduct, SingleClass, Target

__all__ = ["KolbergIdentity", "kolberg"]

_GLANCE = 4


@dataclass(frozen=True)
class _LeftSide:
    """The product of the dissections as it is printed, which is power_of_q·polynomial."""

    tree: Expr
    nome: Nome
    power_of_q: Combination
    polynomial: Combination

    def sum_of_products(self, p: Combination) -> Expr:
        terms = sorted(p.sorted_terms(), key=lambda term: lowest_exponent(term[0]))
        return total(printer(self.nome).term(*term) for term in terms)

    def statement(self, witness: WitnessIdentity | None) -> Statement:
        if witness is None:
            return Statement((self.tree, Num(0)), self.nome)
        right = witness.membership.expanded().scaled(1, witness.cofactor, -1) * self.power_of_q
        return Statement((self.tree, self.sum_of_products(right)), self.nome)

    def cofactor(self, witness: WitnessIdentity) -> Expr:
        return self.sum_of_products(Combination({witness.cofactor: 1}) * self.power_of_q**-1)


def _polynomial_in(t: Expr, row: Sequence[Number]) -> Expr:
    return total(product(c, [(t, k)]) for k, c in reversed(list(enumerate(row))) if c)


@dataclass(frozen=True)
class KolbergIdentity(Formula):
    """The answer of `kolberg`. It is true only if an identity was found, and then `proof` is the verdict of `prove` on it.

    `status` is "found", "none" (none of the kind that `reason` names exists) or "gave up", and `reason` says more.

    >>> found = kolberg("1/f1", 5, 4)
    >>> found.status, found.identity
    ('found', 'sift(1/f1, 5, 4) = 5*f5^5/f1^6')
    """

    status: Literal["found", "none", "gave up"]
    reason: str
    level: int | None
    orbit: tuple[int, ...]
    residues: tuple[int, ...]
    """The residues whose dissections are multiplied on the left: the orbit, or t alone."""
    identity: str | None = None
    proof: Verdict | None = field(default=None, repr=False, compare=False)
    _left: _LeftSide | None = field(default=None, repr=False, compare=False)
    _witness: WitnessIdentity | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.status == "found"

    def __str__(self) -> str:
        return self.identity or self.reason

    def _statement_(self) -> str:
        if self.identity is None:
            raise InvalidInputError(f"there is no identity ({self})")
        return self.identity

    def to_sympy(self) -> Any:
        """The identity as a SymPy equation."""
        return to_sympy(read_statement(self))

    @property
    def cofactor(self) -> str | None:
        """The product that makes the left side a modular function with a pole at ∞ only."""
        return to_text(self._left.cofactor(self._witness)) if self._left and self._witness else None

    @cached_property
    def pole_order(self) -> int | None:
        """The order of that pole."""
        if not (self._left and self._witness):
            return None
        return -int(expand(self._left.polynomial.scaled(1, self._witness.cofactor), 1).valuation)

    def _witness_parts(self) -> tuple[list[tuple[Sym, Expr]], Statement]:
        if self._left is None:
            raise InvalidInputError(f"there is no identity ({self})")
        left = self._left
        if self._witness is None:
            return [], left.statement(None)
        membership, t = self._witness.membership, Sym("T")
        names = [(t, left.sum_of_products(membership.t))] if max(map(len, membership.coefficients)) > 1 else []
        summands = [_polynomial_in(t, membership.coefficients[0])] if any(membership.coefficients[0]) else []
        for i, (z, row) in enumerate(zip(membership.basis, membership.coefficients, strict=True)):
            if i and any(row):
                names.append((Sym(f"Z{i}"), left.sum_of_products(z)))
                summands.append(Mul((names[-1][0], _polynomial_in(t, row))))
        return names, Statement((Mul((left.cofactor(self._witness), left.tree)), total(summands)), left.nome)

    def witness(self, format: str = "text") -> str:
        """The identity in Radu's form, cofactor·(left side) = Σ c_i(T)·Z_i, below the definitions of T and the Z_i."""
        if format not in ("text", "latex"):
            raise InvalidInputError(f'the format must be "text" or "latex", not {format!r}')
        names, statement = self._witness_parts()
        text = "\n".join([*(f"let {name.name} = {to_text(value)}" for name, value in names), to_text(statement)])
        if not (verdict := prove(text, nome=statement.nome)):
            raise UnsupportedError(f"the identity is not proved in this form: {verdict.reason}")
        if format == "text":
            return text
        lines = [*(Statement(pair, statement.nome) for pair in names), statement]
        return "\n".join(rf"\[ {to_latex(line)} \]" for line in lines)

    def latex(self) -> str:
        """The identity for math mode, or else the reason that there is none."""
        return to_latex(self._left.statement(self._witness)) if self._left else rf"\text{{{latex_escape(str(self))}}}"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"


def _series(source: object, nome: Nome, what: str) -> Combination:
    value = translated(read_expression(source), nome)
    p = canonical_products(value.numerator)
    if value.factors or not p or not has_series(p.atoms()):
        raise InvalidInputError(f"{what} must be a non-zero sum of products in q")
    return p


def _left_side(f: GeneratingFunction, m: int, residues: Sequence[int]) -> _LeftSide:
    quotient = prod((f.dissection(m, t) for t in residues), start=Quotient(Combination.constant(1)))
    value = quotient.numerator
    if quotient.factors or not all(is_holomorphic(without_q(monomial)) for monomial in value.terms):
        expand(value, 1)  # a series in fractional powers of q is invalid, not just unsupported
        raise UnsupportedError("the generating function must be a modular form with no pole in the upper half plane")
    powers = {Fraction(dict(monomial).get(Q, 0), 24) for monomial in value.terms}
    if len(powers) > 1:
        raise UnsupportedError("the generating function must be a modular form of one weight, times a power of q")
    if any(isinstance(c, Cyclotomic) for c in value.terms.values()) or not all(a.is_rational for a in value.atoms()):
        raise UnsupportedError("the generating function must have rational coefficients")
    trees = tuple(f.sift(m, t) for t in residues)
    x = min(powers, default=0)
    return _LeftSide(Mul(trees) if len(trees) > 1 else trees[0], f.nome, Combination.q(x), value * Combination.q(-x))


def _level_of(given: Sequence[Combination]) -> int:
    monomials = [without_q(m) for p in given for m in p.terms]
    if any(not a.is_modular or a.step % 1 for m in monomials for a, _ in m):
        raise InvalidInputError("a cofactor and a basis must be made of modular functions in whole powers of q")
    return largest_group(monomials).level


class _Judge:
    """Puts each candidate to `prove`, as the text that would be printed."""

    def __init__(self, left: _LeftSide) -> None:
        self._left = left
        self.text: str | None = None
        self.verdict: Verdict | None = None

    def __call__(self, witness: WitnessIdentity | None) -> bool:
        self.text = to_text(self._left.statement(witness))
        self.verdict = Verdict.of(prove(self.text))
        if self.verdict.verdict not in ("proved", "disproved"):
            raise LimitError(f"a candidate could not be decided: {self.verdict.reason}")
        return bool(self.verdict)


def kolberg(
    f: object,
    m: int,
    t: int,
    *,
    level: int | None = None,
    cofactor: object = None,
    basis: Sequence[object] | None = None,
    single: bool = False,
    nome: str | None = None,
) -> KolbergIdentity:
    """Find and prove an identity for Σ a(mn + t) qⁿ, where f = Σ a(n) qⁿ is a formula or a name such as "partitions".

    For an eta quotient the left side is the product over the orbit of t, and the right side a sum of eta quotients. With
    `single`, and for other f, it is the one dissection, and the right side a sum of generalized eta quotients. The
    `level`, the `cofactor` and the `basis` (t, z₁, z₂, …) are found unless they are given.

    >>> print(kolberg("partitions", 7, 5))
    sift(1/f1, 7, 5) = 7*f7^3/f1^4 + 49*q*f7^7/f1^8
    >>> kolberg("1/f1", 11, 6, level=11).status
    'none'
    """
    function = GeneratingFunction.read(f, nome)
    m, t = function.progression(m, t)
    if level is not None:
        require("level", level := whole_number(level, "the level", 1), "the level")
    left = _left_side(function, m, [t])
    (monomial, *others) = left.polynomial.terms or [frozenset()]
    closed = None if others or len(monomial) != 1 else EtaDissection.of(next(iter(monomial))[0])
    orbit = tuple(sorted((s - closed.t + t) % m for s in closed.orbit)) if closed else (t,)
    residues = (t,) if single else orbit
    try:
        if closed:
            require(
                "series_length", closed.last_index(closed.least_level()) // 8, "an eighth of the series for a proof"
            )
        p = left.polynomial
        if first_terms(p, start_of(p) + _GLANCE).is_zero() and (judge := _Judge(left))(None):
            reason = "the dissection is identically zero"
            return KolbergIdentity("found", reason, level or 1, orbit, (t,), judge.text, judge.verdict, left)
        left = _left_side(function, m, residues)
        judge, witness = _Judge(left), None
        search = partial(_search, judge=judge, nome=function.nome, level=level, cofactor=cofactor, basis=basis)
        if closed and residues == orbit:
            target: Target = OrbitProduct(left.polynomial, closed)
            with suppress(NoIdentityError, InvalidInputError) if single else nullcontext():
                witness = search(target)
        if witness is None:
            witness = search(target := SingleClass(left.polynomial))
    except (LimitError, NoCofactorFoundError) as error:
        return KolbergIdentity("gave up", f"gave up: {error}", level, orbit, residues)
    except NoIdentityError as error:
        level = level or error.last_level
        assert level is not None, "the search for a level gives up, unless no higher level can help"
        reason = f"none exists at level {level}: {error}"
        if cofactor is None:
            group = target.groups(level)[-1]
            reason += f". That excludes only sums of {target.quotients} with one weight and one multiplier on {group}"
        return KolbergIdentity("none", reason, level, orbit, residues)
    found, reason = level or witness.group.level, f"found on {witness.group}, and proved"
    return KolbergIdentity("found", reason, found, orbit, residues, judge.text, judge.verdict, left, witness)


def _search(
    target: Target, judge: _Judge, nome: Nome, level: int | None, cofactor: object, basis: Sequence[object] | None
) -> WitnessIdentity:
    if isinstance(basis, str):
        raise InvalidInputError("a basis is a list of formulas, t first")
    elements = [_series(source, nome, "each element of a basis") for source in basis or ()]
    pole = max([0, *(int(-start_of(element)) for element in elements)])
    require("expanded_size", pole**2 // 2, f"the cost of a basis with a pole of order {pole}")
    given = None if cofactor is None else _series(cofactor, nome, "the cofactor")
    if given and (len(given.terms) > 1 or not all(a is Q or a.is_unit for a in given.atoms())):
        raise InvalidInputError("the cofactor must be an eta quotient, or a generalized one")
    least = _level_of([*elements, *([given] if given else [])])
    with Progress("kolberg") as progress:
        search = WitnessSearch(
            target, judge, progress, given, given_module(elements[0], elements[1:]) if elements else None
        )
        return search.at_level(level) if level else search.at_any_level(lcm(least, target.level))

"""Ramanujan–Kolberg identities, from a generating function and a progression alone."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from fractions import Fraction
from functools import partial
from math import lcm, prod

from idealtheta.api.congruence import GeneratingFunction
from idealtheta.api.kolberg_identities import KolbergIdentity, LeftSide
from idealtheta.api.verdict import Verdict
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import expand, first_terms, has_series, start_of
from idealtheta.atoms.grades import Q, without_q
from idealtheta.atoms.transformation import is_holomorphic
from idealtheta.bounds import checked_level, require
from idealtheta.congruence_proofs.radu import EtaDissection
from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.families.products import canonical_products
from idealtheta.fields.cyclotomic import Cyclotomic
from idealtheta.language import read_expression, to_text
from idealtheta.language.tree import Mul, Nome
from idealtheta.modular.groups import largest_group
from idealtheta.progress import Progress
from idealtheta.proof.decide import prove, translated
from idealtheta.ramanujan_kolberg.algebra import given_module
from idealtheta.ramanujan_kolberg.search import NoCofactorFoundError, NoIdentityError, WitnessIdentity, WitnessSearch
from idealtheta.ramanujan_kolberg.targets import OrbitProduct, SingleClass, Target

__all__ = ["KolbergIdentity", "kolberg"]

_GLANCE = 4


def _series(source: object, nome: Nome, what: str) -> Combination:
    value = translated(read_expression(source), nome)
    p = canonical_products(value.numerator)
    if value.factors or not p or not has_series(p.atoms()):
        raise InvalidInputError(f"{what} must be a non-zero sum of products in q")
    return p


def _left_side(f: GeneratingFunction, m: int, residues: Sequence[int]) -> LeftSide:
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
    return LeftSide(Mul(trees) if len(trees) > 1 else trees[0], f.nome, Combination.q(x), value * Combination.q(-x))


def _as_eta_dissection(p: Combination) -> EtaDissection | None:
    """The one factor of a single term, if that is a dissection of an eta quotient."""
    return EtaDissection.of(*p.atoms()) if len(p.terms) == len(p.atoms()) == 1 else None


def _level_of(given: Sequence[Combination]) -> int:
    monomials = [without_q(m) for p in given for m in p.terms]
    if any(not a.is_modular or a.step % 1 for m in monomials for a, _ in m):
        raise InvalidInputError("a cofactor and a basis must be made of modular functions in whole powers of q")
    return largest_group(monomials).level


class _Judge:
    """Puts each candidate to `prove`, as the text that would be printed."""

    def __init__(self, left: LeftSide) -> None:
        self._left = left
        self.text: str | None = None
        self.verdict: Verdict | None = None

    def __call__(self, witness: WitnessIdentity | None) -> bool:
        self.text = to_text(self._left.statement(witness))
        self.verdict = Verdict.of(prove(self.text))
        if self.verdict.verdict not in ("proved", "disproved"):
            raise LimitError(f"a candidate could not be decided: {self.verdict.reason}")
        return bool(self.verdict)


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
        module = given_module(elements[0], elements[1:]) if elements else None
        search = WitnessSearch(target, judge, progress, given, module)
        return search.at_level(level) if level else search.at_any_level(lcm(least, target.level))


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
    level = None if level is None else checked_level(level)
    left = _left_side(function, m, [t])
    closed = _as_eta_dissection(left.polynomial)
    orbit = tuple(sorted((s - closed.t + t) % m for s in closed.orbit)) if closed else (t,)
    residues = (t,) if single else orbit
    try:
        if closed:
            length = closed.last_index(closed.least_level())
            require("series_length", length // 8, "an eighth of the series for a proof")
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

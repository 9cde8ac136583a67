"""Polynomials in roots. A radicand that is a product is replaced by it, and any other root goes by a norm."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.errors import UnsupportedError
from idealtheta.families.roots import algebra
from idealtheta.families.roots.powers import power_of_product
from idealtheta.families.roots.products import likely_product
from idealtheta.families.roots.series import shows_a_term
from idealtheta.fields.integers import prime_factors
from idealtheta.proof.lemmas import Combined, Lemma, NotZeroError, Prove, cofactor_in
from idealtheta.proof.reasons import CANCELLATION, Method

_GLANCE = 16  # steps of a series
_SEARCH = 256


@dataclass(eq=False)
class AsProduct:
    """A radicand equals a product, by a lemma on their difference."""

    radicand: Combination
    product: Combination
    lemma: Lemma | None


@dataclass(eq=False)
class RootsReduced:
    """With these products for some radicands, and with the whole powers taken out of its roots, the polynomial is zero."""

    polynomial: Combination
    products: list[AsProduct]
    result: Lemma | None

    @property
    def method(self) -> Method:
        """Rewriting, which decides only if nothing is left."""
        if self.products:
            return Method("roots", "writing", "radicands as products", reduces=True)
        return Method("roots", "multiplying out", "the roots", reduces=True) if self.result else CANCELLATION

    def premises(self) -> list[Lemma | None]:
        """The lemmas on the radicands, and that on what is left."""
        return [*(known.lemma for known in self.products), self.result]


@dataclass(eq=False)
class ByNorm:
    """The product of `count` conjugates of the polynomial is zero, and none is zero but the polynomial itself."""

    polynomial: Combination
    radicand: Combination
    count: int
    norm: Lemma | None

    @property
    def method(self) -> Method:
        """A norm, which has fewer roots."""
        return Method("roots", "taking", "the norm of a root", reduces=True)

    def premises(self) -> list[Lemma | None]:
        """The lemma on the product."""
        return [self.norm]


class RootProver:
    """Proves that polynomials with roots are zero. `prove` takes the polynomials that it is led to."""

    def __init__(self, prove: Prove) -> None:
        self._prove = prove
        self._products: dict[Combination, AsProduct | None] = {}

    def as_product(self, radicand: Combination) -> AsProduct | None:
        """The eta quotient that a radicand is proved to be, unless it is written as one."""
        if radicand not in self._products:
            self._products[radicand] = None
            with suppress(NotZeroError, UnsupportedError):
                if (product := likely_product(radicand)) and product != radicand:
                    self._products[radicand] = AsProduct(radicand, product, self._prove(radicand - product))
        return self._products[radicand]

    def lemma(self, p: Combination) -> Lemma:
        """A proof that p is zero; otherwise raises `UnsupportedError`."""
        try:
            return self._lemma(p)
        except NotZeroError:
            raise UnsupportedError("without its roots the difference has a normal form that is not zero") from None

    def _with_products(self, p: Combination) -> tuple[Combination, list[AsProduct]]:
        """The same function, with products for those of its radicands that are proved to be such."""
        radicands = dict.fromkeys(a.body for a in algebra.roots_in(p))
        products = [known for radicand in radicands if (known := self.as_product(radicand))]
        for known in products:
            p = algebra.replaced(p, known.radicand, partial(power_of_product, known.product))
        return p, products

    def simplified(self, value: Quotient) -> Quotient:
        """The same function, with products for radicands and with whole powers taken out of its roots."""
        result = Quotient(algebra.merged(self._with_products(value.numerator)[0]))
        for factor, e in value.factors.items():
            result *= Quotient(algebra.merged(self._with_products(factor)[0])) ** -e
        return result

    def _lemma(self, p: Combination) -> Lemma:
        simpler, products = self._with_products(p)
        simpler = algebra.reduced(simpler)
        if simpler.cleared()[1] != p.cleared()[1]:
            return RootsReduced(p, products, self._prove(simpler))
        if shows_a_term(p, _GLANCE):
            raise NotZeroError(lambda: p)
        return self._by_parts(p) or self._by_norm(p)

    def _by_parts(self, p: Combination) -> Combined | None:
        """A proof that the coefficient of each product of roots is zero."""
        parts = p.grouped(algebra.is_root)
        if any(shows_a_term(part, _GLANCE) for part in parts.values()):
            return None
        summands = []
        for roots, part in parts.items():
            try:
                lemma = self._prove(part)
            except NotZeroError:
                return None
            assert lemma is not None
            summands.append((cofactor_in(part, lemma).scaled(1, roots), lemma))
        return Combined(p, summands)

    def _by_norm(self, p: Combination) -> ByNorm:
        """The roots of a radicand that stands under no other root here lose one prime from their order."""
        roots = algebra.roots_in(p)
        for radicand in dict.fromkeys(a.body for a in roots if not any(_holds(b.body, a.body) for b in roots)):
            for prime in prime_factors(algebra.order_in(p, radicand)):
                conjugates = algebra.conjugates(p, radicand, prime)
                if all(shows_a_term(other, _SEARCH) for other in conjugates[1:]):
                    return ByNorm(p, radicand, prime, self._prove(algebra.norm(conjugates)))
        raise UnsupportedError("the series do not tell the chosen branch of a root from the others")


def _holds(p: Combination, radicand: Combination) -> bool:
    """Whether a root of the radicand stands in p, at any depth."""
    return any(a.body == radicand or _holds(a.body, radicand) for a in algebra.roots_in(p))

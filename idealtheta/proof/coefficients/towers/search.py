"""Finding a tower: a Hauptmodul, and modules over Q[t] that the sifts permute. It is a guess until its identities are proved."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from math import gcd, lcm

from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.expansion import expand_quotient
from idealtheta.errors import UnsupportedError
from idealtheta.families.products import canonical_products
from idealtheta.families.translate import Translator
from idealtheta.fields.cyclotomic import Cyclotomic, fraction
from idealtheta.fields.integers import divisors, valuation
from idealtheta.modular.newman import cusp_classes, index
from idealtheta.proof.coefficients.towers.modules import MOST_UNKNOWNS, QuotientModule, modular_equation, module_of
from idealtheta.proof.coefficients.towers.spaces import (
    Hauptmodul,
    Multiplier,
    Orders,
    ShiftedForm,
    after_u,
    form_of,
    fractional_orders,
    hauptmoduln,
    prime_to,
)
from idealtheta.sequences.towers import (
    Family,
    Stage,
    Tower,
    TowerElement,
    TowerTerm,
)

_LARGEST_INDEX = 48
_MOST_DIVISORS = 6
_LATEST_BEGIN = 4
_LONGEST_START = 20_000  # terms of the series of the statement

_Images = dict[tuple[int, int], list[TowerElement]]
"""By the stage and the number of a generator."""


def _forms(family: Family) -> list[ShiftedForm]:
    forms = []
    for source in family.sources:
        value = Translator(family.nome)(source.series)
        if value.factors:
            raise UnsupportedError("its series divides by a sum")
        form = form_of(canonical_products(value.numerator))
        if form.centre != source.centre:
            raise UnsupportedError(
                f"its indices tend {family.prime}-adically to {source.centre}, and not to {form.centre}, "
                "for which the series is a modular form"
            )
        if prime_to(source.scale, family.prime) > 1:
            raise UnsupportedError(f"its progressions do not differ by powers of {family.prime}")
        forms.append(form)
    return forms


class _Search:
    """The towers of one family on one Γ₀(level)."""

    def __init__(self, family: Family, forms: list[ShiftedForm], level: int) -> None:
        self.family, self.forms, self.level, self.prime = family, forms, level, family.prime
        self.delays = [valuation(self.prime, source.scale) for source in family.sources]
        self.candidates = hauptmoduln(level, self.prime)
        self.used: list[Hauptmodul] = []

    def orders(self, step: int) -> Orders | None:
        """Bounds on the orders of S_step; None if it is not yet on Γ₀(level)."""
        found = []
        for form, delay in zip(self.forms, self.delays, strict=True):
            if self.level * self.prime ** (step + delay) % form.level:
                return None
            orders = form.orders(lcm(form.level, self.level))
            for _ in range(step + delay):
                orders = after_u(orders, self.prime)
            found.append(orders)
        return {
            c: min(order for orders in found for d, order in orders.items() if gcd(d, self.level) == c)
            for c in divisors(self.level)
        }

    def multiplier(self, step: int) -> Multiplier:
        """That of S_step."""
        return self.forms[0].multiplier(self.prime, step + self.delays[0], self.level, self.family.offset(step))

    def series(self, step: int, window: range) -> list[Fraction] | None:
        """Some coefficients of S_step; None if they are too far out."""
        total = [Fraction(0)] * len(window)
        for form, source in zip(self.forms, self.family.sources, strict=True):
            m = source.scale * self.prime**step
            start = int(m * self.family.offset(step) + source.centre)
            if m * window.stop > _LONGEST_START:
                return None
            series = expand_quotient(Quotient(form.polynomial), m * window.stop + start)
            for n in window:
                if isinstance(c := series.coefficient(m * n + start), Cyclotomic):
                    raise UnsupportedError("its coefficients are not rational")
                total[n] += source.factor * fraction(c)
        return total

    def modules(self, t: Hauptmodul, begin: int) -> Iterator[list[QuotientModule]]:
        """A module for each stage. Those that vanish at more cusps come first, since their bounds are better."""
        multipliers = [self.multiplier(begin + steps) for steps in range(3)]
        if multipliers[2] != multipliers[0]:
            return
        multipliers = multipliers[: 1 if multipliers[1] == multipliers[0] else 2]
        fractions = [found for multiplier in multipliers if (found := fractional_orders(self.level, multiplier))]
        if len(fractions) < len(multipliers):
            return
        free = [c for c, order in fractions[0].items() if order == 0 and c not in t.poles]
        for size in range(len(free), -1, -1):
            for zeros in combinations(free, size):
                least = [tuple(order or 24 * (c in zeros) for c, order in own.items()) for own in fractions]
                pairs = zip(multipliers, least, strict=True)
                modules = [module_of(t, multiplier, orders, self.prime) for multiplier, orders in pairs]
                if all(module.generators for module in modules):
                    yield modules

    def start(self, module: QuotientModule, begin: int, orders: Orders) -> tuple[Fraction, TowerElement] | None:
        """S_begin as a constant and an element."""
        places = module.places(0, module.t.reach(orders))
        window = module.window(0, places)
        if len(places) > MOST_UNKNOWNS or (series := self.series(begin, window)) is None:
            return None
        constant = Fraction(0)
        if self.family.skips_zero and self.forms[0].twice_weight == 0:
            constant, series[0] = series[0], constant
        denominator = lcm(*(c.denominator for c in series))
        if found := module.fitted(places, window, [[int(c * denominator) for c in series]]):
            return constant, tuple(TowerTerm(number, r, c / denominator) for number, r, c in found[0])
        return None

    def images(self, modules: list[QuotientModule], begin: int, start: TowerElement, lowest: int) -> _Images | None:
        """The images of the generators that the start leads to."""
        images: _Images = {}
        queue = [(0, term.generator) for term in start]
        for stage, number in queue:
            if (stage, number) not in images:
                following, g = (stage + 1) % len(modules), modules[stage].generators[number]
                found = modules[following].images(g, lowest, self.prime, self.family.digit(begin + stage))
                if found is None:
                    return None
                images[stage, number] = found
                queue += [(following, term.generator) for image in found for term in image]
        return images

    def towers(self, begin: int) -> Iterator[Tower]:
        """The towers that begin at a step. No Hauptmodul serves twice, and after one, none of a high degree does."""
        orders = self.orders(begin)
        fractions = orders and fractional_orders(self.level, self.multiplier(begin))
        if not (orders and fractions):
            return
        poles = {c for c, _, width in cusp_classes(self.level) if 24 * width * orders[c] <= fractions[c] - 24}
        for t in (t for t in self.candidates if poles <= set(t.poles)):
            if t in self.used or any(t.degree > max(2, other.degree) for other in self.used):
                continue
            lowest = 1 - self.prime if t.has_paired_zeros(self.prime) else 0
            for modules in self.modules(t, begin):
                if (first := self.start(modules[0], begin, orders)) is None:
                    continue
                if (equation := modular_equation(t, self.prime)) is None:
                    break
                constant, start = first
                if (images := self.images(modules, begin, start, lowest)) is not None:
                    stages, start = _pruned(modules, images, start)
                    self.used.append(t)
                    yield Tower(t.product, equation, lowest, stages, begin, constant, start)
                    break


def _pruned(
    modules: list[QuotientModule], images: _Images, start: TowerElement
) -> tuple[tuple[Stage, ...], TowerElement]:
    """The stages and the start, with only the generators that have images."""
    kept = [sorted(number for own, number in images if own == stage) for stage in range(len(modules))]

    def renumbered(element: TowerElement, stage: int) -> TowerElement:
        return tuple(term._replace(generator=kept[stage % len(kept)].index(term.generator)) for term in element)

    stages = []
    for stage, numbers in enumerate(kept):
        rows = tuple(tuple(renumbered(image, stage + 1) for image in images[stage, number]) for number in numbers)
        stages.append(Stage(tuple(modules[stage].generators[number] for number in numbers), rows))
    return tuple(stages), renumbered(start, 0)


def towers(family: Family) -> Iterator[Tower]:
    """Towers for a family, on the lowest level that has any; those that begin sooner come first."""
    prime, forms = family.prime, _forms(family)
    if 12 % (prime - 1):
        raise UnsupportedError(f"Gamma0({prime}) does not have genus 0")
    least = prime * prime_to(lcm(*(form.level for form in forms)), prime)
    levels = [least * prime**e for e in range(4 if prime < 5 else 1)]
    levels = [n for n in levels if index(n) <= _LARGEST_INDEX and len(divisors(n)) <= _MOST_DIVISORS]
    if not levels:
        raise UnsupportedError(f"Gamma0({least}) is too large for a search for its modules")
    for level in levels:
        search = _Search(family, forms, level)
        for begin in range(_LATEST_BEGIN + 1):
            yield from search.towers(begin)
        if search.used:
            return

"""Checking a congruence: integrality, the steps to one weight, and Sturm's theorem. docs/dissections.md has the arguments."""

from fractions import Fraction
from math import comb, floor, gcd, prod
from typing import Any

from flint import fmpq, fmpz

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient, common_monomial, times
from idealtheta.atoms.transformation import depth_lowered
from idealtheta.bounds import require
from idealtheta.checker.reading import (
    CertificateReader,
    RejectedError,
    demand,
    fields,
    integer,
    items,
    number,
    parameter,
    positive,
    records,
    rows,
)
from idealtheta.checker.residues import ResidueExpander, content, is_divisible, is_monic_product, valuation
from idealtheta.checker.series import first_terms
from idealtheta.checker.valence import checked_bound
from idealtheta.families.dissections import Sift, dissection
from idealtheta.families.galois import is_own_conjugate
from idealtheta.families.kinds import atom
from idealtheta.families.products import canonical_products
from idealtheta.fields.cyclotomic import Cyclotomic, Number, rational

_PRIME_BITS = 512


def _whole(value: Any) -> int:
    x = number(value)
    if not isinstance(x, fmpq) or x.q != 1:
        raise RejectedError("expected a whole number")
    return int(x.p)


def _optional(record: Any, name: str) -> tuple[Any, Any]:
    """A list that is left out where it is empty, and the record without it."""
    if not (isinstance(record, dict) and record.get(name)):
        return [], record
    return record[name], {key: value for key, value in record.items() if key != name}


def _is_admissible(r: dict[int, int], m: int, t: int, n: int) -> bool:
    """Radu's set Δ*."""
    kappa, sigma = gcd(1 - m * m, 24), sum(d * e for d, e in r.items())
    s = sum(valuation(2, d) * abs(e) for d, e in r.items())
    j = prod(pow(d >> valuation(2, d), abs(e), 8) for d, e in r.items())
    return (
        pow(n, m.bit_length(), m) == 0
        and all(m * n % d == 0 for d in r)
        and kappa * n * sum(m * n // d * e for d, e in r.items()) % 24 == 0
        and kappa * n * sum(r.values()) % 8 == 0
        and n % (24 * m // gcd(kappa * (24 * t + sigma), 24 * m)) == 0
        and (m % 2 == 1 or (kappa * n % 4 == 0 and n * s % 8 == 0) or (s % 2 == 0 and n * (1 - j) % 8 == 0))
    )


def _orbit_bound(r: dict[int, int], m: int, n: int) -> Fraction:
    """The valence bound on Γ₀(n), with the order at each cusp as the least over all m branches (Radu's Definition 38)."""
    bound = Fraction(0)
    for c in (c for c in range(1, n + 1) if n % c == 0):
        cosets = int(fmpz(gcd(c, n // c)).euler_phi()) * n // gcd(c * c, n)
        least = min(
            sum(e * gcd(d * (1 + lam * c), m * c) ** 2 * (m * n // d) for d, e in r.items()) for lam in range(m)
        )
        bound += cosets * (Fraction(sum(r.values()), 24) - (Fraction(least, 24 * m * m * n) if c < n else 0))
    return bound


def _check_orbit(a: Atom, p: int, record: Any) -> int:
    """The exponent of p that divides a dissection of an eta quotient, by the finite check over its whole orbit."""
    frobenius, record = _optional(record, "frobenius")
    exponent, level, residues, last = fields(record, "exponent", "level", "residues", "last")
    exponent, level = integer(_whole(exponent), "exponent"), integer(level)
    a = _with_frobenius(a, p, exponent, frobenius)
    demand(exponent and level and a.scale == 1 and all(b.dilation for b, _ in a.body), "the orbit check does not apply")
    r, m = {b.dilation: e for b, e in a.body}, a.order
    sigma = sum(d * e for d, e in r.items())
    t = int(a.alpha - Fraction(sigma, 24)) % m
    demand(_is_admissible(r, m, t, level), f"the level {level} is not admissible")
    orbit = sorted({(t * x * x + (x * x - 1) // 24 * sigma) % m for x in range(24 * m) if gcd(x, 6 * m) == 1})
    demand(list(map(integer, items(residues))) == orbit, f"the orbit is {orbit}")
    own_last = floor(m * _orbit_bound(r, m, level) - Fraction(sigma, 24))
    demand(_whole(last) == own_last, f"the last index to check is {own_last}, not {last}")
    require("exponent", exponent * p.bit_length(), "the length of a modulus in bits")
    series = ResidueExpander(p, exponent).eta_quotient(r, max(own_last, 0) + 1)
    demand(all(series[k] == 0 for s in orbit for k in range(s, own_last + 1, m)), "a coefficient is not divisible")
    return int(exponent)


def _with_frobenius(a: Atom, p: int, exponent: int, record: Any) -> Atom:
    """The dissection with powers of W under it that are 1 modulo p^exponent."""
    assert isinstance(a, Sift), "the callers have seen its kind"
    flat, body = a.flattened(), a.flattened().body
    for delta, r in rows(record, 2):
        delta, r = _whole(positive(delta)), _whole(parameter(r))
        demand(r and valuation(p, r) >= exponent - 1, "a factor under a dissection is not congruent to 1")
        require("exponent", p * abs(r), "an exponent")
        body = times(body, ((atom("eta", scale=delta), p), (atom("eta", scale=delta * p), -1)), r)
    demand(body, "nothing is left under a dissection")
    return flat.replaced(body=body)


def _lifted(polynomial: Combination, p: int, lift: int, *, only_e2: bool) -> Combination:
    """With E2(T) − n·E2(nT) for E2(T) in each atom, by Taylor's formula; n is the first power of p that will do."""

    def image(a: Atom) -> Combination | None:
        if a.kind == "sift":
            inner = _lifted(Combination({a.body: 1}), p, lift, only_e2=only_e2).terms.items()
            return Combination.sum(
                Combination.of(dissection(body, a.order, a.alpha, a.scale), 1, c) for body, c in inner
            )
        derivatives = [Combination.of(a)]
        while lowered := depth_lowered(derivatives[-1]):
            derivatives.append(lowered.scaled(fmpq(1, 24 * len(derivatives))))
        if len(derivatives) == 1 or (only_e2 and a.kind != "eisenstein"):
            return None
        n, wanted = p**lift, lift + content(frozenset({(a, 1)}), p, {})
        while True:
            require("level", n, "the level")
            far = atom("eisenstein", 2, scale=a.scale * n, shift=a.shift * n % 1)
            change = Combination.of(far, 1, rational(-n * a.scale))
            gain = Combination.sum(derivatives[i] * change**i for i in range(1, len(derivatives)))
            if all(valuation(p, c) + content(m, p, {}) >= wanted for m, c in gain.terms.items()):
                return derivatives[0] + gain
            n *= p

    return polynomial.substituted(image)


def _check_contents(reader: CertificateReader, p: int, records: Any, atoms: set[Atom]) -> dict[Atom, int]:
    known = {}
    for record in items(records):
        demand(isinstance(record, dict), "expected an object")
        place, inner = fields(record, "atom", "orbit" if "orbit" in record else "sturm")
        a = reader.atom(place)
        demand(a.kind == "sift" and a in atoms and a not in known, "a content is not that of a dissection in the sum")
        if "orbit" in record:
            known[a] = _check_orbit(a, p, inner)
        else:
            demand(isinstance(inner, dict) and inner.get("contents") == [], "contents are nested")
            known[a] = _check_divisibility(reader, Combination.of(a), p, inner)
    return known


def _layers(
    terms: list[tuple[Monomial, Number, int]], p: int, scale: Any, moves: dict[Monomial, int]
) -> dict[int, Combination]:
    """For each j the coefficient of (W − 1)^j, but for terms that are divisible. Each term comes with the factors p it lacks."""
    scale = positive(scale)
    demand(moves or scale == 1, "W is never used")
    w = ((atom("eta", scale=scale), p), (atom("eta", scale=scale * p), -1))
    layers: dict[int, list[tuple[Monomial, Number]]] = {}
    for monomial, c, lacking in terms:
        r = moves.pop(monomial, 0)
        for j in range(integer(lacking, "derivative") if r else 1):
            binomial = comb(-r, j) if r <= 0 else (-1) ** j * comb(r + j - 1, j)
            if binomial and j + valuation(p, binomial) < lacking:
                layers.setdefault(j, []).append((times(monomial, w, r), c * binomial))
    demand(not moves, "a move is never used")
    return {j: Combination.collect(layer) for j, layer in layers.items()}


def _check_divisibility(reader: CertificateReader, polynomial: Combination, p: int, record: Any) -> int:
    """The exponent of p that the record shows to divide the polynomial."""
    bodies, record = _optional(record, "bodies")
    claimed, exponent, contents, scale, moves, lift, forms = fields(
        record, "polynomial", "exponent", "contents", "scale", "moves", "lift", "forms"
    )
    demand(reader.polynomial(claimed) == polynomial, "the proof is about another series")
    exponent, known = _whole(exponent), _check_contents(reader, p, contents, polynomial.atoms())

    def lacking(monomial: Monomial, c: Number, contents: dict[Atom, int]) -> int:
        return int(exponent - valuation(p, c) - content(monomial, p, contents))

    undivided = Combination({m: c for m, c in polynomial.terms.items() if lacking(m, c, known) > 0})
    images: dict[Atom, Combination] = {}
    for place, frobenius in records(bodies, "atom", "frobenius"):
        a = reader.atom(place)
        demand(a.kind == "sift" and a in undivided.atoms() and a not in images, "a body is not that of a term left")
        most = max(lacking(m, c, {}) for m, c in undivided.terms.items() if a in dict(m))
        images[a] = Combination.of(_with_frobenius(a, p, most, frobenius))
    rest = [(m, c, j) for m, c in undivided.substituted(images.get).terms.items() if (j := lacking(m, c, known)) > 0]
    powers = {reader.monomial(m): _whole(parameter(r)) for m, r in rows(moves, 2)}
    layers = _layers(rest, p, scale, powers)
    if integer(lift, "derivative"):
        demand(lift == max((lacking(m, c, {}) for m, c, _ in rest), default=0), "E2 is lifted by another power")
        lifted = {j: _lifted(layer, p, lift, only_e2=reader.is_format_1) for j, layer in layers.items()}
        demand(lifted != layers, "there is no E2 to lift")
        layers = lifted
    for j, factor, form, valence in records(forms, "power", "factor", "polynomial", "valence"):
        factor, form = reader.monomial(factor), reader.polynomial(form)
        demand(integer(j) in layers and not form.cleared()[0], "a form has no such power, or a common factor")
        for monomial, c in form.terms.items():
            lacking(monomial, c, {})  # its atoms have known denominators
        needed = exponent - j - content(factor, p, {})
        scale, bound = checked_bound(reader, form, valence)
        demand(is_divisible(form, p, needed, scale, bound), "a coefficient is not divisible")
        layers[j] -= form.scaled(1, factor)
    demand(not any(layers.values()), "the forms do not add up to the series")
    return int(exponent)


def _first_coefficient(divisor: Combination) -> Number:
    if (series := first_terms(divisor)) is None:
        raise RejectedError("the first coefficient of a denominator is not found")
    return series.leading_coefficient()


def check_congruence(reader: CertificateReader, value: Quotient, modulus: int, goal: Any) -> None:
    """Demand that the goal shows the modulus to divide the value, at each of its primes."""
    demand(isinstance(goal, dict), "a congruence needs another kind of goal")
    claimed, proof = fields(goal, "modulus", "equal" if "equal" in goal else "primes")
    demand(_whole(claimed) == modulus, "the proof is for another modulus")
    demand(not any(a.form or a.kind in ("exp", "symbol") for a in value.atoms()), "the sides are not series in q")
    if "equal" in goal:
        reader.demand_zero(value.numerator, proof, "the statement")
        return
    demand(all(map(is_own_conjugate, (value.numerator, *value.factors))), "the sides are not seen to be rational")
    numerator = canonical_products(value.numerator)
    inverted = [(a, -e) for a, e in common_monomial(numerator.terms) if e < 0 and not is_monic_product(a)]
    divisors = [(Combination.of(a), e) for a, e in sorted(inverted, key=lambda pair: pair[0].sort_key())]
    divisors += [(canonical_products(factor), e) for factor, e in value.factors.items()]
    for p, below, above in records(proof, "prime", "divisors", "numerator"):
        p = _whole(p)
        demand(1 < p < 1 << _PRIME_BITS and modulus % p == 0 and fmpz(p).is_prime(), "that is no prime of the modulus")
        needed = valuation(p, modulus)
        modulus //= p**needed
        for (divisor, e), inner in zip(divisors, items(below, len(divisors)), strict=True):
            divides = _check_divisibility(reader, divisor, p, inner)
            first = _first_coefficient(divisor)
            is_unit = not isinstance(first, Cyclotomic) and divides == valuation(p, first)
            demand(is_unit, "a denominator has no integral inverse")
            needed += e * divides
        shown = _check_divisibility(reader, numerator.scaled(1, frozenset(inverted)), p, above)
        demand(shown == needed, f"the numerator must be divisible by {p}^{needed}")
    demand(modulus == 1, "a prime of the modulus is left out")

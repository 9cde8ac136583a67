"""The values of sequences, exactly or modulo an integer, from their generating functions."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import ceil, floor, lcm
from typing import Any, TypeAlias

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.expansion import divides_by_zeros, expand_quotient, start_of
from idealtheta.congruence_proofs.residues import as_rational, expand_modulo, residues
from idealtheta.families.dissections import SiftedAtom
from idealtheta.fields.cyclotomic import fraction
from idealtheta.language.tree import Call, Expr, Num, Sum
from idealtheta.sequences.generating import generating_function
from idealtheta.sequences.relations import Relation

Column: TypeAlias = Callable[[Fraction], Fraction]
"""A sequence, as far as it was asked for."""

_DEAR, _EXACT, _IN_WORDS = 1500, 40_000, 1_000_000
"""How far a search reads a series with poles or with sums of no known kind; any other; and one modulo an integer."""
_TERM_BY_TERM = 120
"""The same for a sequence that is a finite sum of no known kind, which is added up anew at each index."""


def _stretch(value: Quotient) -> int:
    return max((int(a.order) for a in value.atoms() if isinstance(a, SiftedAtom)), default=1)


class Tables:
    """The sequences of one statement. `translated` gives a series in the atoms, and sees that it divides by no zero."""

    def __init__(self, translated: Callable[[Expr], Quotient]) -> None:
        self._translated = translated
        self._series = cache(self._new_series)
        self.lowest = cache(self._lowest)
        self._known: dict[tuple[Expr, int | None], tuple[int, Any]] = {}

    def _new_series(self, sequence: Expr) -> Quotient:
        series = generating_function(sequence)
        self._translated(Call("sift", (series, Num(1), Num(0))))  # refuses free variables and fractional powers of q
        return self._translated(series)

    def _lowest(self, sequence: Expr) -> int:
        """An index below which the sequence is 0."""
        value = self._series(sequence)
        if not value.numerator:
            return 0
        return floor(min(0, expand_quotient(value, 0).valuation))

    def reach(self, sequence: Expr, modulus: int | None) -> int:
        """The last index that is worth a search."""
        value = self._series(sequence)
        if isinstance(sequence, Sum) and any(a.kind == "formal" for a in value.atoms()):
            return _TERM_BY_TERM
        if value.numerator and modulus and modulus > 1 and expand_modulo(value, modulus, start_of(value.numerator) + 1):
            return _IN_WORDS // _stretch(value) // (1 + modulus.bit_length() // 32)
        poles = value.factors or divides_by_zeros(value.numerator)
        is_dear = poles or any(a.kind in ("opaque", "formal", "root") for a in value.atoms())
        return (_DEAR if is_dear else _EXACT) // _stretch(value)

    def _expansion(self, sequence: Expr, length: int, modulus: int | None) -> Any:
        if self._known.get((sequence, modulus), (0,))[0] < length:
            value = self._series(sequence) * Quotient(Combination.q(-self.lowest(sequence)))
            table = residues(value, modulus, length) if modulus else expand_quotient(value, length)
            self._known[sequence, modulus] = length, table
        return self._known[sequence, modulus][1]

    def is_integral(self, sequence: Expr, last: Fraction | int, modulus: int) -> bool:
        """Whether its denominators up to an index are prime to the modulus."""
        return self._expansion(sequence, max(1, floor(last) + 1 - self.lowest(sequence)), modulus) is not None

    def column(self, sequence: Expr, last: Fraction | int, modulus: int | None) -> Column:
        """The sequence up to an index: as residues if a modulus is given and `is_integral` holds, and else exactly."""
        lowest = self.lowest(sequence)
        is_exact = not (modulus and modulus > 1 and self.is_integral(sequence, last, modulus))
        table = self._expansion(sequence, max(1, floor(last) + 1 - lowest), None if is_exact else modulus)

        def value(index: Fraction) -> Fraction:
            assert index <= last, "the table is long enough"
            if index.denominator > 1 or index < lowest:
                return Fraction(0)
            entry = table[int(index) - lowest]
            return fraction(as_rational(entry)) if is_exact else Fraction(int(entry))

        return value

    def first_n(self, relation: Relation) -> int:
        """An n below which all terms of a relation without k are 0, but those whose index holds no n."""
        starts = (
            (self.lowest(sequence) - index.start) / index.slope for _, sequence, index in relation.terms if index.slope
        )
        return min(map(ceil, starts), default=0)

    def last_n(self, relation: Relation, most: int | None = None) -> int | None:
        """The last n at which the indices of a relation without k are within `reach`, and no greater than `most`.

        None says that nothing bounds n, and a number below every first n that a fixed index is out of reach.
        """
        ends = []
        for _, sequence, index in relation.terms:
            reach = min(self.reach(sequence, modulus_of_values(relation)), most or _IN_WORDS)
            if index.slope or index.start > reach:
                ends.append(floor((reach - index.start) / index.slope) if index.slope else -(1 << 64))
        return min(ends, default=None)

    def totals(self, relation: Relation, last: int) -> Callable[[int], Fraction]:
        """What a relation without k adds up to at each n ≤ last, up to a multiple of its modulus."""
        modulus = modulus_of_values(relation)
        columns = [self.column(term.sequence, term.argument(last), modulus) for term in relation.terms]

        def total(n: int) -> Fraction:
            pairs = zip(relation.terms, columns, strict=True)
            return sum((term.factor(n) * column(term.argument(n)) for term, column in pairs), relation.rest(n))

        return total


def modulus_of_values(relation: Relation) -> int | None:
    """A modulus for the sequences of a relation without k that makes up for the denominators of their factors."""
    modulus = relation.modulus_at()
    return modulus and modulus * lcm(*(term.factor.denominator for term in relation.terms))

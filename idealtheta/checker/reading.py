"""Reading a certificate, which is untrusted input: every value is checked for its shape, its range and the limits."""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import LinearForm, QPower, sorted_form, whole
from idealtheta.atoms.transformation import is_holomorphic
from idealtheta.bounds import require
from idealtheta.errors import IdealThetaError
from idealtheta.families.characters import is_primitive
from idealtheta.families.halves import TermShape
from idealtheta.families.kinds import atom
from idealtheta.families.theta_series import Theta
from idealtheta.fields.cyclotomic import Number, fraction, from_terms
from idealtheta.language.tree import Statement
from idealtheta.series.qseries import Exponent

FORMAT = "idealtheta certificate"
VERSION = 2
ATOM_FIELDS: dict[str, tuple[str, ...]] = {
    "q": (),
    "symbol": ("name",),
    "exp": ("name",),
    "eta": ("scale", "shift"),
    "eisenstein": ("order", "scale", "shift"),
    "theta": ("order", "alpha", "beta", "form", "scale", "shift"),
    "wp": ("order", "alpha", "beta", "form", "scale"),
    "poch": ("alpha", "scale"),
    "sift": ("order", "alpha", "scale", "body"),
    "opaque": ("order", "alpha", "body"),
    "formal": ("order", "name", "body"),
    "lambert": ("order", "alpha", "scale", "name"),
    "half": ("order", "alpha", "body"),
    "twisted-poch": ("alpha", "beta", "scale"),
    "root": ("order", "body"),
}
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")
_CHARACTERS = re.compile(r" ".join([r"([1-9][0-9]{0,8})\.([1-9][0-9]{0,8})"] * 2))
_LONGEST_PARAMETER = 40  # digits


class RejectedError(IdealThetaError):
    """The certificate does not prove its statement."""


def demand(condition: object, complaint: str) -> None:
    """Reject the certificate unless the condition holds."""
    if not condition:
        raise RejectedError(complaint)


class Claimed(NamedTuple):
    """What a certificate claims, and that claim as text."""

    statement: Statement
    text: str


Verify = Callable[[Any], Statement]
"""Checks a whole certificate, and gives what it proves."""


def demand_premise(verify: Verify, certificate: Any, wanted: Statement, needs: str) -> None:
    """Reject the certificate unless one within it proves exactly this statement about series."""
    proved = verify(certificate)
    is_same = (proved.sides, proved.nome, proved.modulus) == (wanted.sides, wanted.nome, wanted.modulus)
    demand(is_same and not proved.clauses, f"a premise is not what {needs}")


def fields(record: Any, *names: str) -> list[Any]:
    """The values of an object that has exactly these keys."""
    demand(isinstance(record, dict) and set(record) == set(names), f"expected an object with {', '.join(names)}")
    return [record[name] for name in names]


def items(value: Any, length: int | None = None) -> list[Any]:
    """A list, of this length if one is given."""
    demand(isinstance(value, list) and length in (None, len(value)), f"expected a list{f' of {length}' * bool(length)}")
    require("expanded_size", len(value), "the length of a list")
    return list(value)


def rows(value: Any, length: int) -> Iterator[list[Any]]:
    """A list of lists, each of this length."""
    return (items(row, length) for row in items(value))


def records(value: Any, *names: str) -> Iterator[list[Any]]:
    """The `fields` of each object in a list."""
    return (fields(record, *names) for record in items(value))


def text(value: Any) -> str:
    """A string."""
    demand(isinstance(value, str), "expected a string")
    require("line_length", len(value), "the length of a string")
    return str(value)


def integer(value: Any, limit: str = "level") -> int:
    """A whole number that is not negative and is within one of the limits."""
    demand(type(value) is int and value >= 0, "expected a whole number that is not negative")
    require(limit, value, "a number")
    return int(value)


def signed(value: Any, limit: str = "level") -> int:
    """The same with either sign."""
    demand(type(value) is int, "expected a whole number")
    require(limit, abs(value), "a number")
    return int(value)


def _fmpq(value: Any) -> fmpq:
    if type(value) is int:
        return fmpq(value)
    match = _RATIONAL.fullmatch(text(value))
    if match is None:
        raise RejectedError('expected a rational number such as "-3/4"')
    return fmpq(fmpz(match[1]), fmpz(match[2] or 1))


def rational(value: Any) -> Fraction:
    """A rational number."""
    return fraction(_fmpq(value))


def parameter(value: Any) -> Exponent:
    """A rational number of modest size."""
    x = _fmpq(value)
    demand(x.height_bits() < 4 * _LONGEST_PARAMETER, "a parameter is too long")
    return whole(fraction(x))


def positive(value: Any) -> Exponent:
    """A positive rational within the limit on the level."""
    x = parameter(value)
    demand(x > 0, "expected a positive number")
    require("level", max(x.numerator, x.denominator) // 24, "a scale")
    return x


def number(value: Any) -> Number:
    """A cyclotomic number."""
    if not isinstance(value, list):
        return _fmpq(value)
    return from_terms((Fraction(parameter(turn)), _fmpq(c)) for turn, c in rows(value, 2))


def linear_form(value: Any) -> LinearForm:
    """A linear form in named variables."""
    demand(isinstance(value, dict), "expected a linear form")
    return sorted_form({text(name): Fraction(parameter(c)) for name, c in value.items()})


def unknown_kind(a: Atom) -> TypeError:
    """The end of every dispatch on kinds: a new one must not pass as the last of those that the checker knows."""
    return TypeError(f"the checker knows nothing here of an atom of the kind {a.kind}")


def _may_be_zero(a: Atom) -> bool:
    """Whether a lemma could show the atom to be zero. For lemmas, an `opaque` or `formal` one is an indeterminate."""
    if a.kind in ("sift", "wp"):
        return True
    if a.kind in ATOM_FIELDS:
        return False
    raise unknown_kind(a)


def _is_lambert(a: Atom) -> bool:
    """Whether it names two primitive characters, in the order that its constant needs, and is not E2 or a derivative."""
    if not (match := _CHARACTERS.fullmatch(a.name)) or type(a.alpha) is not int or a.alpha < 0:
        return False
    first, second = (int(match[1]), int(match[2])), (int(match[3]), int(match[4]))
    require("expanded_size", 50 * max(first[0], second[0]), "the cost of a character with this conductor")
    is_ordered = (a.order, first) >= (a.alpha, second)
    is_e2 = first == second == (1, 1) and a.order == a.alpha + 1
    return is_ordered and not is_e2 and is_primitive(*first) and is_primitive(*second)


def _shape(value: Any) -> TermShape:
    parts = (items(part, 3) for part in items(value, 4))
    return TermShape(*(QPower(parameter(x), parameter(turn) % 1, linear_form(form)) for x, turn, form in parts))


def _is_canonical(a: Atom) -> bool:
    """Whether the atom is one that the reader's translation could make. In particular, a theta atom is not zero."""
    if a.kind == "theta":
        return Theta.canonical(a.order, a.alpha, a.beta, a.form, a.scale, a.shift)[1] is a
    if a.kind == "wp":
        return 0 <= a.alpha < 1 and 0 <= a.beta < 1 and bool(a.form[0][1] > 0 if a.form else a.alpha or a.beta)
    if a.kind == "sift":
        on_grid = is_holomorphic(a.body) and not any(b.step % 1 for b, _ in a.body)
        return on_grid and 0 <= a.alpha < a.order and (sum(b.valuation * e for b, e in a.body) - a.alpha) % 1 == 0
    if a.kind == "poch":
        return 0 < 2 * a.alpha < a.scale
    if a.kind == "twisted-poch":
        return 0 < a.alpha <= a.scale and 0 < a.beta < 1
    if a.kind == "lambert":
        return _is_lambert(a)
    if a.kind == "half":
        return type(a.alpha) is int and 0 <= a.alpha <= a.alpha * a.body.is_double and bool(a.body.converges())
    if a.kind == "eisenstein":
        return 0 <= a.shift < 1 and a.order in (2, 4, 6)
    if a.kind == "root":  # `checker.roots` checks the radicand
        return a.order > 1 and bool(a.body)
    if a.kind == "eta":
        return 0 <= a.shift < 1
    if a.kind in ("q", "symbol", "exp", "opaque", "formal"):
        return True
    raise unknown_kind(a)


def _atoms_under(a: Atom) -> list[Atom]:
    if a.kind == "sift":
        return [b for b, _ in a.body]
    return list(a.body.atoms()) if a.kind in ("opaque", "root") else []


class CertificateReader:
    """The atoms of a certificate, and the polynomials of the lemmas accepted so far."""

    def __init__(self, atom_records: Any, read_sum: Callable[[Any], Any] | None = None) -> None:
        """`read_sum` gives the body of a `formal` atom, in a format that has those."""
        self._read_sum = read_sum
        self.is_format_1 = read_sum is None
        self.atoms: list[Atom] = []
        self.proved: list[Combination] = []
        self.used: set[int] = set()
        self._depths: dict[Atom, int] = {}
        for record in items(atom_records):
            self.atoms.append(self._new_atom(record))

    def _new_atom(self, record: Any) -> Atom:
        kinds = ATOM_FIELDS.keys() - (set() if self._read_sum else {"formal", "root"})
        demand(isinstance(record, dict) and text(record.get("kind")) in kinds, "an atom is of no known kind")
        kind, *values = fields(record, "kind", *ATOM_FIELDS[record["kind"]])
        bodies = {"sift": self.monomial, "formal": self._read_sum, "half": _shape, "root": self._terms}
        readers: dict[str, Any] = {
            "name": text,
            "order": integer,
            "form": linear_form,
            "scale": positive,
            "body": bodies.get(kind, self._quotient),
        }
        a = atom(kind, **{n: readers.get(n, parameter)(v) for n, v in zip(ATOM_FIELDS[kind], values, strict=True)})
        require("level", max(x.denominator for x in (a.alpha, a.beta, a.shift)) // 24, "the denominator in an atom")
        if kind in ("theta", "wp"):  # counting zeros differentiates once more for each
            require("derivative", a.order // 2 if kind == "theta" else a.order, "the order of a derivative")
        if kind in ("lambert", "half"):
            require("derivative", int(max(a.order, a.alpha)) // 2, "a power of an index")
        self._depths[a] = 1 + max((self._depths[b] for b in _atoms_under(a)), default=0)
        require("nesting", self._depths[a], "the nesting of dissections")
        demand(_is_canonical(a), f"an atom of the kind {kind} is not in canonical form")
        return a

    def _quotient(self, value: Any) -> Quotient:
        pairs = [(self._terms(p), integer(e, "exponent")) for p, e in rows(value, 2)]
        demand(pairs and pairs[0][1] == 1, "a quotient must start with its numerator")
        return Quotient(pairs[0][0], dict(pairs[1:]))

    def atom(self, place: Any) -> Atom:
        """An atom by its place."""
        demand(integer(place) < len(self.atoms), "an atom is used before it is defined")
        return self.atoms[int(place)]

    def monomial(self, value: Any) -> Monomial:
        """A monomial."""
        pairs = [(self.atom(place), parameter(e)) for place, e in rows(value, 2)]
        demand(len(dict(pairs)) == len(pairs) and all(e for _, e in pairs), "a monomial repeats an atom, or has a 0")
        for a, e in pairs:
            if a.kind not in ("q", "exp"):
                demand(type(e) is int, "an exponent is not whole")
                require("exponent", abs(int(e)), "an exponent")
        return frozenset(pairs)

    def _terms(self, value: Any) -> Combination:
        return Combination.collect((self.monomial(m), number(c)) for c, m in rows(value, 2))

    def polynomial(self, value: Any) -> Combination:
        """A Laurent polynomial that divides by nothing that might be zero."""
        p = self._terms(value)
        doubtful = any(e < 0 and _may_be_zero(a) for monomial in p.terms for a, e in monomial)
        demand(not doubtful, "a polynomial divides by a function that may be zero")
        return p

    def lemma(self, place: Any) -> Combination:
        """The polynomial of an earlier lemma."""
        demand(integer(place) < len(self.proved), "a lemma is used before it is proved")
        self.used.add(place)
        return self.proved[int(place)]

    def demand_zero(self, p: Combination, place: Any, what: str) -> None:
        """Demand that p is zero as written, or is a constant and a monomial times the polynomial of a lemma."""
        known = Combination({}) if place is None else self.lemma(place)
        demand(p.cleared()[1].is_multiple_of(known.cleared()[1]), f"{what} is not what its lemma proves to be zero")

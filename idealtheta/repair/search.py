"""The order of the search, and its budget. Values and expansions propose; only a proof accepts."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice, pairwise

from idealtheta.bounds import current_limits, limits
from idealtheta.errors import IdealThetaError
from idealtheta.families.closed_forms import in_closed_form
from idealtheta.language import build, read_statement, to_latex, to_text
from idealtheta.language.formulas import Formula
from idealtheta.language.linear import rational_value
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import (
    Call,
    Derivative,
    Expr,
    Num,
    Pow,
    Product,
    Statement,
    Sum,
    children,
    difference,
    walk,
)
from idealtheta.precision import working_precision
from idealtheta.proof.decide import decide, translated
from idealtheta.proof.lemmas import NotZeroError
from idealtheta.proof.outcome import Outcome
from idealtheta.proof.prover import Prover
from idealtheta.proof.witness import Coefficient
from idealtheta.repair import readings
from idealtheta.repair.budget import Budget, ExhaustedError
from idealtheta.repair.edits import (
    REPLACEMENT,
    Edit,
    Path,
    as_power,
    both,
    by_distance,
    edit,
    places,
    raised,
    sign_change,
    written_terms,
)
from idealtheta.repair.slips import ACCURACY, Solver
from idealtheta.repair.values import BITS_A_POWER, Sample, is_trivial
from idealtheta.repair.variants import Variants

_MOST_SUGGESTIONS = 3
_MOST_PROOFS = 8
_MOST_NODES = 5_000
_MOST_DEGREE = 2_500
_FURTHER = 0.65  # what lies so much further than the nearest suggestion is not offered
_LEAST_BITS, _MOST_BITS = 256, 1 << 13
_LIMITS = {"series_length": 20_000, "expanded_size": 50_000, "level": 10_000}


@dataclass(frozen=True)
class Suggestion(Formula):
    """A proved `identity`, as text, and the `change` that leads to it.

    >>> print(Suggestion("f1 = f(-q)", "-q for q"))
    f1 = f(-q)  # -q for q
    """

    identity: str
    change: str

    def __str__(self) -> str:
        return f"{self.identity}  # {self.change}"

    def _statement_(self) -> str:
        return self.identity

    def _repr_latex_(self) -> str:
        return f"${to_latex(read_statement(self.identity))}$"


def _nodes(statement: Statement) -> Iterator[tuple[Expr, float]]:
    """Every node, as often as it stands, with the power to which it is raised there."""
    stack: list[tuple[Expr, float]] = [(side, 1) for side in statement.sides]
    while stack:
        node, power = stack.pop()
        yield node, power
        if isinstance(node, Pow) and node.base != build.Q:
            exponent = rational_value(node.exponent)
            power *= max(1.0, float(min(abs(exponent), Fraction(_MOST_DEGREE + 1))))
        stack.extend((child, min(power, _MOST_DEGREE + 1)) for child in children(node))


def _degree(statement: Statement) -> float | None:
    """The highest power of anything in a statement; None if the statement is too large to work on."""
    try:
        powers = [power for _, power in islice(_nodes(statement), _MOST_NODES + 1)]
    except IdealThetaError:
        return None
    return max(powers) if len(powers) <= _MOST_NODES and max(powers) <= _MOST_DEGREE else None


def _limits(degree: float) -> dict[str, int]:
    """Tight limits for expansions and proofs. High powers have long coefficients, and so get fewer of them."""
    found = {name: min(limit, getattr(current_limits(), name)) for name, limit in _LIMITS.items()}
    return found | {"series_length": min(found["series_length"], int(2_000_000 / degree))}


class _Search:
    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.found: list[tuple[Edit, Suggestion]] = []
        self._budget = Budget(0)
        self._variants = Variants(statement)
        self._tried = {statement}
        self._proofs = 0
        self._two_terms = len(written_terms(statement)) == 2

    def _new_sample(self, index: int) -> Sample:
        return Sample(self.statement.nome, index, self._variants.variables, self._budget)

    def _bits(self) -> int | None:
        """A precision that tells the sides well apart, and each f_k from 1; None if there is none within reach."""
        calls = (node for node, _ in _nodes(self.statement) if is_call(node, "euler"))
        index = max((int(call.args[0].value) for call in calls if isinstance(call.args[0], Num)), default=0)
        bits = min(_LEAST_BITS + 2 * BITS_A_POWER * index, _MOST_BITS)
        self._budget.units = 100_000
        with suppress(ExhaustedError):
            while bits <= _MOST_BITS:
                with working_precision(bits):
                    first, *others = map(self._new_sample(0), self.statement.sides)
                    if max((first - other).rel_accuracy_bits() for other in others) >= 3 * ACCURACY:
                        return bits
                bits *= 2
        return None

    def run(self) -> None:
        """Go through the stages; the later ones serve only where the earlier found nothing."""
        statement, budget, variants = self.statement, self._budget, self._variants
        if (bits := self._bits()) is None:
            return
        with working_precision(bits):
            budget.units = 200_000
            self._sample = self._new_sample(0)
            self._solver = Solver(statement, (self._sample, self._new_sample(1)), variants)
            self._accept(
                self._screened(20_000, self._other_nome)
                + self._screened(200_000, lambda: self._solver.slips(statement))
            )
            if not self.found:
                self._accept(
                    self._screened(40_000, lambda: readings.rescalings(statement, variants, budget))
                    + self._screened(60_000, lambda: readings.repeated_slips(statement, variants, budget))
                    + self._screened(60_000, lambda: readings.other_coefficients(statement, budget))
                )
            if not any(found.scaling for found, _ in self.found):
                congruences = partial(readings.congruences, statement, budget, every_term=bool(self.found))
                self._accept(self._screened(30_000, congruences))
            if all(found.statement.modulus for found, _ in self.found):
                self._accept(self._screened(150_000, self._two_slips))

    def _other_nome(self) -> Iterator[Edit]:
        other = readings.other_nome(self.statement)
        names = {getattr(node, "name", "") for node, _ in _nodes(self.statement)}
        if names & {"q", "euler", "sift"} and (not names <= {"", "q", "euler"}):
            sample = Sample(other.statement.nome, 0, self._variants.variables, self._budget)
            if not sample.is_false(other.statement):
                yield other

    def _first_slips(self) -> Iterator[Edit]:
        """The likeliest small edits, whatever they do to the values."""
        statement = self.statement
        sites = list(places(statement))
        for path, node, _ in sites:
            if isinstance(node, Call) and self._sample(node).contains(0):  # nobody means to write a zero
                for (distance, new), _ in self._solver.sizes(node):
                    if distance < 1.3:
                        yield edit(statement, path, new, distance, REPLACEMENT, new, node)
        for path, node, is_term in sites:
            if is_term and node != build.ZERO:
                yield sign_change(statement, path, node)
        options: list[tuple[float, Path, Expr, Expr]] = []
        for path, node, _ in sites:
            base, e = as_power(node)
            if isinstance(node, Pow) and not isinstance(base, Num):
                options += [(1.2, path, node, raised(base, e + k)) for k in (1, -1)]
            elif isinstance(node, Call):
                options += [(distance, path, node, new) for (distance, new), _ in self._solver.sizes(node)]
        for distance, path, old, new in sorted(options, key=lambda option: option[0]):
            yield edit(statement, path, new, distance, REPLACEMENT, new, old)

    def _two_slips(self) -> Iterator[Edit]:
        for first in self._first_slips():
            for second in self._solver.slips(first.statement):
                if second.distance < 1.85:
                    yield both(first, second, first.distance + second.distance, second.statement)

    def _screened(self, units: int, source: Callable[[], Iterator[Edit]]) -> list[Edit]:
        """The edits from a source that look true and not trivial, as far as so many units of work reach."""
        self._budget.units = units
        passed = []
        with suppress(ExhaustedError, IdealThetaError):
            for candidate in source():
                new = candidate.statement
                same_meaning = new.nome == self.statement.nome and new.modulus is None
                if same_meaning and self._sample.is_false(new):
                    continue
                if not is_trivial(new, self._sample, self._variants.variables):
                    passed.append(candidate)
                if len(passed) == 4 * _MOST_PROOFS:
                    break
        return passed

    def _accept(self, candidates: list[Edit]) -> None:
        """Prove the nearest candidates. A congruence is of another kind, and does not compete with the others."""
        for candidate in by_distance(candidates):
            is_congruence = bool(candidate.statement.modulus)
            rivals = [known for known, _ in self.found if bool(known.statement.modulus) == is_congruence]
            if len(rivals) == _MOST_SUGGESTIONS or self._proofs == _MOST_PROOFS:
                return
            if rivals and candidate.distance > rivals[0].distance + _FURTHER:
                return
            if candidate.statement not in self._tried and not any(self._repeats(candidate, known) for known in rivals):
                self._tried.add(candidate.statement)
                self._proofs += 1
                if text := _proved_text(candidate.statement):
                    self.found.append((candidate, Suggestion(text, candidate.change())))

    def _repeats(self, candidate: Edit, known: Edit) -> bool:
        """Whether a candidate follows from a congruence, only moves a factor, or has the same terms in other words."""
        if isinstance(candidate.statement.modulus, int) and isinstance(known.statement.modulus, int):
            return known.statement.modulus % candidate.statement.modulus == 0
        if candidate.scaling and known.scaling and (self._two_terms or candidate.distance > known.distance + 0.5):
            return True
        self._budget.units = 20_000
        new = list(map(self._sample, written_terms(candidate.statement)))
        old = list(map(self._sample, written_terms(known.statement)))
        same = len(new) == len(old) and all(x.overlaps(y) and not x.contains(0) for x, y in zip(new, old, strict=True))
        return same and candidate.statement.nome == known.statement.nome


def _proved_text(candidate: Statement) -> str | None:
    """A candidate as text, if that very text is proved within the tight limits."""
    if (degree := _degree(candidate)) is not None:
        text = to_text(candidate)
        with suppress(IdealThetaError, NotZeroError), limits(**_limits(degree)):
            statement = read_statement(text)
            if statement.modulus is None:  # a failure here spares the search for a witness
                for link in pairwise(statement.sides):
                    Prover().lemma(translated(difference(*link), statement.nome).numerator)
            return text if decide(statement) else None
    return None


def _in_general_terms(statement: Statement, verdict: Outcome) -> list[Suggestion]:
    """The proved neighbours of a statement with sums, products or derivatives, which have no values at a point."""
    nodes = list(walk(*statement.sides))
    is_open = any(isinstance(node, Sum | Product | Derivative) or getattr(node, "name", "") == "D" for node in nodes)
    if not is_open or len(nodes) > _MOST_NODES:
        return []
    from idealtheta.repair.general_terms.search import slips

    found: dict[str, Suggestion] = {}
    first_difference = verdict.witness.exponent if isinstance(verdict.witness, Coefficient) else 0
    with suppress(IdealThetaError), limits(**_limits(1)):
        for candidate in islice(slips(statement, first_difference), _MOST_PROOFS):
            text, change = to_text(candidate.statement), candidate.change()
            is_new = text not in found and all(change != known.change for known in found.values())
            with suppress(IdealThetaError):
                if is_new and decide(read_statement(text)):
                    found[text] = Suggestion(text, change)
    return list(found.values())[:_MOST_SUGGESTIONS]


def suggestions(statement: Statement, verdict: Outcome) -> list[Suggestion]:
    """The nearest few proved identities to a disproved one, none of them trivial; for any other verdict, none.

    >>> from idealtheta.language import read_statement
    >>> false = read_statement("phi(q) - phi(-q) = 4*q*psi(q^4)")
    >>> print(*suggestions(false, decide(false)))
    phi(q) - phi(-q) = 4*q*psi(q^8)  # psi(q^8) for psi(q^4) in the right side
    """
    if verdict.verdict != "disproved":
        return []
    if statement.modulus is not None or statement.clauses:
        from idealtheta.repair.congruences import proved_neighbours

        by_change = {change: near for near, change in islice(proved_neighbours(statement, verdict), _MOST_SUGGESTIONS)}
        return [Suggestion(to_text(near), change) for change, near in by_change.items()]
    if found := _in_general_terms(statement, verdict):
        return found
    statement = in_closed_form(statement)
    if (degree := _degree(statement)) is None:
        return []
    search = _Search(statement)
    with suppress(ExhaustedError, IdealThetaError, ArithmeticError, RecursionError), limits(**_limits(degree)):
        search.run()
    return [suggestion for _, suggestion in sorted(search.found, key=lambda pair: pair[0].distance)]

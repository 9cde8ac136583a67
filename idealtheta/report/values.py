"""The argument that a number is zero."""

from collections.abc import Iterator

from idealtheta.families.closed_forms import written_out
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Num
from idealtheta.proof.methods.values import BySeparation
from idealtheta.proof.outcome import Proof
from idealtheta.report.document import Block, Math, Table, listed, math, say, show
from idealtheta.report.formulas import formula
from idealtheta.report.narrator import Narrator
from idealtheta.report.prose import tell
from idealtheta.report.reduction import SidePair
from idealtheta.report.tables import power_math
from idealtheta.values.trees import ExactEvaluator
from idealtheta.values.zero import Vanishing

_CHOWLA_SELBERG = Math(
    "prod_(a, b, c) |eta((-b + sqrt(d))/(2*a))|^4/a = (2*pi*|d|)^(-h)*prod_(0 < m < |d|) gamma(m/|d|)^(kronecker(d, m)*w/2)",
    r"\prod_{(a, b, c)} \frac{1}{a} \left| \eta\left(\frac{-b + \sqrt{d}}{2 a}\right) \right|^{4} = (2 \pi |d|)^{-h} "
    r"\prod_{0 < m < |d|} \Gamma\left(\frac{m}{|d|}\right)^{\left(\frac{d}{m}\right) w/2}",
    uses=("eta", "gamma", "kronecker"),
)


def _field(radicand: int) -> Math:
    return Math(f"Q(sqrt(-{radicand}))", rf"\mathbf{{Q}}(\sqrt{{-{radicand}}})")


def _complex_multiplication(fields: list[Math]) -> Block:
    return tell(
        "Each function is built from modular or quasimodular forms at points of @fields. Let $Omega$ be the absolute "
        f"value of @eta at one such point{' in each field' * (len(fields) > 1)}. By the theory of complex multiplication "
        "[Shimura], a modular form of weight $k$ with algebraic coefficients has there a value that is an algebraic "
        "number times $Omega^(2*k)$. So has @completed, with $k = 2$ [Zagier]. Where such a number is zero, as the last "
        "is at $tau = I$, a bound on its conjugates proves that, and it drops out.",
        fields=listed(fields),
        eta=formula("eta", "eta"),
        completed=formula("E2(tau) - 3/(pi*Im(tau))", "E2"),
    )


def _gammas(periods: tuple[int, ...]) -> Iterator[Block]:
    if periods:
        yield tell(
            "The Chowla–Selberg formula [CS] gives $Omega$ in terms of the gamma function. For @discriminants, let "
            "$(a, b, c)$ run through the $h$ reduced forms of the discriminant $d$, and let $w$ be the number of roots "
            "of unity in the field. Then",
            discriminants=listed(formula(f"d = {d}") for d in periods),
        )
        yield show(_CHOWLA_SELBERG)
    yield tell(
        "The formulas of reflection and multiplication [DLMF, 5.5] are linear relations among the logarithms of the "
        "values of the gamma function; we eliminate as many of those values as they allow."
    )


def _separation(why: Vanishing) -> Block:
    origin = "The degrees of the roots give $n$, and the triangle inequality gives $H$"
    if why.discriminants:
        origin = (
            "The conjugates of the modular values are values of the same kind at points of the same discriminant, which can "
            "be moved into the fundamental domain and bounded there; this gives $H$. The values lie in a class field "
            "[Shimura], [KL], whose degree, with those of the roots, gives $n$"
        )
    return tell(
        "Collect the terms of the difference that have the same transcendental factor, and clear denominators. Each "
        "coefficient that does not cancel is an algebraic integer $alpha$. Let its conjugates be at most $H >= 1$ in absolute "
        "value, and let some power of it have a degree of at most $n$. The norm of that power is an integer, so $alpha = 0$ or "
        f"$|alpha| >= H^(1 - n)$. {origin}; the check of the certificate derives both. Interval arithmetic [Johansson] "
        "shows that $|alpha| < H^(1 - n)$, and hence $alpha = 0$, with"
    )


def _bounds(why: Vanishing) -> list[Block]:
    rows = [[math(str(b.degree)), power_math(2, b.size), power_math(2, -b.bits)] for b in why.separations]
    heading = [formula(name) for name in ("n", "H", "H^(1 - n)")]
    if len(rows) > 1:
        return [Table([heading, *rows])]
    return [show(name, "=", value) for name, value in zip(heading, rows[0], strict=True)]


def _as_forms(narrator: Narrator, radicand: int, functions: list[Expr], proof: Proof) -> Iterator[Block]:
    """The functions of τ that are taken at i√radicand, written in modular forms."""
    link = SidePair(build.total(map(written_out, dict.fromkeys(functions))), build.ZERO, proof)
    if blocks := list(link.evaluations(narrator, set())):
        point = build.product(build.IMAGINARY, *([Call("sqrt", (Num(radicand),))] if radicand > 1 else []))
        yield tell("The claim is about values of functions of $tau$ at @point.", point=math(build.TAU, "=", point))
        yield from blocks


class NumberArguments:
    """Why numbers are zero. It makes each general argument once, and then refers to it."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def _is_new(self, argument: str) -> bool:
        is_new = argument not in self._said
        self._said.add(argument)
        return is_new

    def __call__(self, narrator: Narrator, lemma: BySeparation, proof: Proof) -> Iterator[Block]:
        """The argument for one link of a proof."""
        why, values = lemma.why, ExactEvaluator(proof.statement.nome)
        values(written_out(lemma.tree))
        for radicand, functions in values.functions.items():
            yield from _as_forms(narrator, radicand, functions, proof)
        if fields := [_field(radicand) for radicand in values.functions]:
            again = say("The points lie in ", *listed(fields), ", and complex multiplication applies as above.")
            yield _complex_multiplication(fields) if self._is_new("fields") else again
        if why.has_gammas:
            yield from _gammas(why.periods)
        if not why.separations:
            yield say("In exact arithmetic, the terms of the difference then cancel.")
            return
        if self._is_new("separation in class fields" if why.discriminants else "separation in radicals"):
            yield _separation(why)
        else:
            yield tell("As above, $|alpha| < H^(1 - n)$ for each coefficient $alpha$, with")
        yield from _bounds(why)

"""The first step of a proof: from a statement as it was written to a polynomial in the functions of its lemmas."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.errors import IdealThetaError
from idealtheta.families.bases import NewBase, on_base_q
from idealtheta.families.closed_forms import in_closed_form, steps
from idealtheta.families.printing import printer
from idealtheta.families.summation.laws import DIVISORS, LAMBERT
from idealtheta.families.translate import Translator
from idealtheta.language import build, read_expression, to_text
from idealtheta.language.binding import substituted
from idealtheta.language.nodes import is_call
from idealtheta.language.tree import (
    Add,
    Call,
    Expr,
    Mul,
    Nome,
    Num,
    Pow,
    Statement,
    Substitution,
    Sym,
    children,
    difference,
    walk,
)
from idealtheta.proof.decide import translated
from idealtheta.proof.lemmas import Lemma
from idealtheta.proof.outcome import Proof
from idealtheta.report.document import Block, Math, Piece, listed, math, say, show
from idealtheta.report.formulas import formula
from idealtheta.report.laws import RAMANUJAN, Reason, by, reasons_for_functions, reasons_for_laws, recalled
from idealtheta.report.narrator import Narrator
from idealtheta.report.outline import essence, is_long
from idealtheta.report.prose import prose, tell

_MOST_DISPLAYS = 10
_LONGEST_TREE = 400  # characters
_LONGEST_INLINE = 40


def is_long_tree(*trees: Expr) -> bool:
    """Whether these would fill more than a few lines."""
    return sum(len(to_text(tree)) for tree in trees) > _LONGEST_TREE


def closed_forms(statement: Statement) -> Iterator[Block]:
    """The step from the finite sums and products as they were written to the named functions."""
    if found := [step for step in steps(statement) if not isinstance(step[0], Substitution)]:
        short = [(written, closed) for written, closed in found if not is_long_tree(closed)][:_MOST_DISPLAYS]
        if short:
            yield say("By the definitions,")
            yield from (show(written, "=", closed) for written, closed in short)
        if len(short) < len(found):
            yield say(f"Write out each {'other ' * bool(short)}finite sum or product.")


def change_of_base(change: NewBase | None) -> Iterator[Block]:
    """The change of variables that makes q the base."""
    if change and change.base:
        text = "Put @new for @old. This change of variables can be undone, and makes $q$ the base of the series."
        yield tell(text, new=change.value, old=change.variable)
    elif change:
        text = "Put @change. Its real part is positive just if $tau$ lies in the upper half plane."
        yield tell(text, change=math(change.variable, "=", change.value))


def euler_as_eta(nome: Nome) -> Math:
    """f_k in terms of η."""
    return formula(f"f_k = q^(-k/24)*eta(k*tau{'/2' * (nome == 'theta')})", "euler", "eta")


def _is_root(node: Expr) -> bool:
    if isinstance(node, Pow):
        return not (isinstance(node.exponent, Num) and isinstance(node.exponent.value, int)) and node.base != build.Q
    return is_call(node, "sqrt")


def _functions(node: Expr) -> Iterator[Expr]:
    """The outermost nodes that are not arithmetic. A root comes after what stands under it."""
    if isinstance(node, Add | Mul) or _is_root(node):
        for child in children(node)[: 1 if _is_root(node) else None]:
            yield from _functions(child)
        if _is_root(node) and any(isinstance(part, Call) or part == build.TAU for part in walk(children(node)[0])):
            yield node
    elif isinstance(node, Pow):
        yield from _functions(node.base)
    elif not isinstance(node, Num | Sym):
        yield node


def _signs(tree: Expr, nome: Nome) -> Counter[str]:
    """The names and operators of a tree. A series that is dissected counts by its value, as it does for `Sequences`."""

    def by_value(node: Expr) -> Expr:
        if is_call(node, "sift"):
            with suppress(IdealThetaError):
                return Call("sift", (printer(nome).quotient(translated(node.args[0], nome)), *node.args[1:]))
        return node

    return Counter(re.findall(r"\w+|\S", to_text(build.rewrite(tree, by_value))))


def _says_nothing(node: Expr, value: Quotient, narrator: Narrator) -> bool:
    """Whether the value is written as the node is, but for the order of terms, or for a letter that is defined so."""
    if _is_root(node) and any(value == Quotient(Combination.of(a)) for a in value.atoms()):
        return True
    nome = narrator.printer.nome
    images = (write.quotient(value) for write in (narrator.printer, printer(nome)))
    return _signs(node, nome) in [_signs(image, nome) for image in images]


class SidePair:
    """Two neighbouring sides of a statement, translated as they were for its proof."""

    def __init__(self, left: Expr, right: Expr, proof: Proof) -> None:
        self._tree = difference(left, right)
        self._written = {node.name for node in walk(*proof.statement.sides) if isinstance(node, Call)}
        self._translator = Translator(proof.statement.nome, takes_roots=proof.new_base is None)
        self.value = self._translator(self._tree)
        self._images: dict[Expr, Expr] = {
            Sym(name): read_expression(text) for name, text in self._translator.variables.substitutions().items()
        }

    def _replacements(self) -> Iterator[Block]:
        if self._images:
            pairs = (prose("@old by @new", old=x, new=image) for x, image in self._images.items())
            yield say("Replace ", *listed(pairs), ", which leaves out no value other than 0.")

    def _is_euler(self, node: Expr) -> bool:
        """Whether it is some f_k, as written or after a substitution."""
        if is_call(node, "f") and "f" not in self._written:
            return len(node.args) == 1 and (build.monomial(node.args[0]) or (1, 0))[0] < 0
        return is_call(node, "euler")

    def _reasons(self, node: Expr) -> tuple[Reason, ...]:
        if step := self._translator.notes.steps.get(node):
            degrees = (sum(e for a, e in monomial if a.kind == "eisenstein") for monomial in step.value.numerator.terms)
            is_derivative = max(degrees, default=0) > 1 and any(law in (LAMBERT, DIVISORS) for law in step.laws)
            return (*reasons_for_laws(step.laws), *([RAMANUJAN] if is_derivative else []))
        if _is_root(node):
            return (("taking the constants and the products out of the roots",),)
        return reasons_for_functions(node)

    def evaluations(self, narrator: Narrator, known: set[Expr]) -> Iterator[Block]:
        """The value of each function, sum and derivative that is not written as it stands, nor `known` already."""
        yield from self._replacements()
        notes = self._translator.notes
        nodes = [node for node in dict.fromkeys([*notes.steps, *_functions(self._tree)]) if node not in known]
        known.update(nodes)
        laws = (law for node in nodes if node in notes.steps for law in notes.steps[node].laws)
        yield from recalled(dict.fromkeys(laws))
        products = [node for node in nodes if self._is_euler(node)]
        if products and narrator.printer.in_tau:
            yield say("By the definitions, ", euler_as_eta(narrator.printer.nome), ".")
        groups: dict[tuple[Reason, ...], list[Math | None]] = {}
        for node in nodes:
            if node not in products and not is_call(node, "exp"):
                value, written = self._translator(node), substituted(node, self._images) if self._images else node
                if is_long_tree(node) or is_long(value.numerator, *value.factors):
                    groups.setdefault(self._reasons(node), []).append(None)
                elif not _says_nothing(written, value, narrator):
                    equation = math(written, "=", narrator.printer.quotient(value))
                    groups.setdefault(self._reasons(node), []).append(equation)
        for reasons, equations in groups.items():
            yield from _explained(by(reasons), equations)
        if notes.indeterminates:
            yield say("The other sums and products are treated as indeterminates.")

    def conclusion(self, narrator: Narrator, goal: Lemma | None, sides: str) -> Iterator[Block]:
        """The difference as a multiple of the function of the goal."""
        numerator, below = self.value.numerator, Quotient(self.value.numerator**0, self.value.factors)
        if goal is None:
            yield say(f"With these values, {sides} are the same expression.")
            return
        multiple, name = narrator.multiple(numerator, goal), narrator.symbol(essence(goal))
        if multiple and not is_long(*below.factors):
            whole = math(build.product(multiple, narrator.printer.quotient(below)) if below.factors else multiple)
            if len(whole.text) <= _LONGEST_INLINE:
                yield say(f"The difference of {sides} is ", whole, ".")
            else:
                yield say(f"The difference of {sides} is")
                yield show(whole)
        else:
            yield say(f"Over a common denominator, the difference of {sides} is a multiple of ", name, ".")
        if self._translator.divisors:
            yield say("No denominator is the zero function, since each has a coefficient or a value that is not zero.")


def _explained(reason: list[Piece], equations: list[Math | None]) -> Iterator[Block]:
    """Equations that have one reason. None stands for one that is too long."""
    shown = [equation for equation in equations if equation][:_MOST_DISPLAYS]
    left_out = len(equations) - len(shown)
    count = f"{left_out} more expressions" if left_out > 1 else "one more expression"
    if shown:
        yield say("By ", *reason, ",")
        yield from map(show, shown)
    if shown and left_out:
        yield say(f"and likewise for {count}.")
    elif left_out:
        remark = "the result is long, and the check of the certificate repeats it"
        yield say(f"We evaluate {count} by ", *reason, f"; {remark}.")


def links(proof: Proof) -> list[SidePair]:
    """One for each goal."""
    sides = on_base_q(in_closed_form(proof.statement), proof.new_base).sides
    return [SidePair(left, right, proof) for left, right in pairwise(sides)]

"""The steps of MultiSamba, written out as in section 5.1 of Hemmecke, Paule and Radu."""

from collections.abc import Iterator, Sequence

from idealtheta.fields.printing import monomial_text, sum_of_terms
from idealtheta.samba.basis import ModuleBasis, PoleOrders, pole_orders
from idealtheta.samba.elements import Recipe, Subtraction
from idealtheta.samba.tuples import SeriesTuple


def orders_text(orders: PoleOrders) -> str:
    """(2, 2, 1), with "<0" for a zero whose order is not known."""
    return "(" + ", ".join("<0" if order is None else str(order) for order in orders) + ")"


class Explanation:
    """Lines of text about a basis, in which t and the generators have these names."""

    def __init__(self, basis: ModuleBasis, names: Sequence[str]) -> None:
        self._basis, self._names = basis, names
        stem = "b"
        while any(name.rstrip("0123456789") == stem for name in names):
            stem += "b"
        kept = (element for element in basis.completion.history if element.lead)
        self._labels: dict[Recipe, str] = {element: f"{stem}{i}" for i, element in enumerate(kept)}

    def reduction(self, subject: str, series: SeriesTuple, steps: Sequence[Subtraction]) -> Iterator[str]:
        """The pole orders of a function before its reduction and after each step."""
        yield f"{subject} has pole orders {orders_text(pole_orders(series))}"
        for step in steps:
            series = self._basis.completion.series.after(series, [step])
            multiple = monomial_text([self._names[0], self._labels[step.element]], [step.power, 1])
            change = sum_of_terms([("0", ""), (str(-step.coefficient), multiple)]).removeprefix("0 ")
            yield f"  {change}: {orders_text(pole_orders(series))}"

    def completion(self) -> Iterator[str]:
        """Every reduction that led to the basis."""
        one, *history = self._basis.completion.history
        yield f"{self._labels[one]} = 1"
        for element in history:
            factors = [] if element.generator is None else [self._names[element.generator + 1]]
            factors += [self._labels[element.parent]] if element.parent else []
            start = self._basis.completion.series.start(element.generator, element.parent)
            yield from self.reduction("*".join(factors), start, element.steps)
            if head := element.lead:
                yield f"  {self._labels[element]} is irreducible, with degree {head.degree} and index {head.cusp + 1}"
            else:
                yield "  every order is positive, so this is zero"
        yield f"basis: {', '.join(self._labels[element] for element in self._basis.elements)}"

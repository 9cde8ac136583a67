"""An ideal as a script for another system. Each script defines the ring `R` and the ideal `J`."""

import keyword
import re
from collections.abc import Callable, Sequence, Set
from typing import NamedTuple

from idealtheta.errors import InvalidInputError
from idealtheta.fields.printing import monomial_text, sum_of_terms
from idealtheta.groebner.orders import Order, Rows, independent_rows, unit_rows, weight_rows
from idealtheta.groebner.ring import Polynomial, PolynomialRing


class _Presentation(NamedTuple):
    """Generators as text over Q(parameters), or over the number field of `minimal_polynomial` in one parameter."""

    variables: tuple[str, ...]
    parameters: tuple[str, ...]
    minimal_polynomial: str | None
    order: Order
    rows: Rows
    generators: list[str]
    ring: str
    ideal: str


def _present(ring: PolynomialRing, generators: Sequence[Polynomial], number_fields: bool) -> _Presentation:
    """A field that the system lacks is built by making its algebraic generator a last, smallest variable."""
    field, variables, order = ring.field, ring.names, ring.order
    texts = [sum_of_terms((field.in_symbols(c), monomial_text(variables, m)) for m, c in p.terms()) for p in generators]
    parameters, rows = tuple(field.symbols), weight_rows(order, len(variables))
    name, minimal = field.extension or ("", None)
    if minimal is not None and (len(parameters) > 1 or not number_fields):
        variables, parameters = (*variables, name), tuple(p for p in parameters if p != name)
        texts, minimal = [*texts, minimal], None
        order, rows = "", tuple((*row, 0) for row in rows)
    taken = {*variables, *parameters}
    ring_name, ideal_name = _unused("R", taken), _unused("J", taken)
    return _Presentation(variables, parameters, minimal, order, rows, texts, ring_name, ideal_name)


def _unused(letter: str, taken: Set[str]) -> str:
    """The letter, repeated until it names nothing."""
    name = letter
    while name in taken:
        name += letter
    return name


def _listed(items: Sequence[object]) -> str:
    return ", ".join(map(str, items))


def _lines(texts: Sequence[str]) -> str:
    return ",\n".join(f"  {text}" for text in texts)


def _singular(p: _Presentation) -> list[str]:
    named: dict[Order, str] = {"lex": "lp", "deglex": "Dp", "degrevlex": "dp"}
    order = named.get(p.order) or f"({_listed([*(f'a({_listed(row)})' for row in p.rows), 'lp'])})"
    field = f"(0, {_listed(p.parameters)})" if p.parameters else "0"
    # Singular reads a^2/3 as a^(2/3), and 1 / 2 as a division of integers: a space goes after exponents only.
    generators = [re.sub(r"(\^[0-9]+)/", r"\1 / ", text) for text in p.generators]
    return [
        f"ring {p.ring} = {field}, ({_listed(p.variables)}), {order};",
        *([f"minpoly = {p.minimal_polynomial};"] if p.minimal_polynomial else []),
        f"ideal {p.ideal} =\n{_lines(generators or ['0'])};",
    ]


def _macaulay2(p: _Presentation) -> list[str]:
    if underscored := [name for name in (*p.variables, *p.parameters) if "_" in name]:
        raise InvalidInputError(f"Macaulay2 reads the _ in {underscored[0]} as a subscript; rename the variable")
    named: dict[Order, str] = {"lex": "Lex", "deglex": "GLex", "degrevlex": "GRevLex"}
    order = named.get(p.order) or f"{{{_listed([*(f'Weights => {{{_listed(row)}}}' for row in p.rows), 'Lex'])}}}"
    field = f"(frac(QQ[{_listed(p.parameters)}]))" if p.parameters else "QQ"
    if p.minimal_polynomial:
        field = f"(toField(QQ[{p.parameters[0]}]/({p.minimal_polynomial})))"
    return [
        f"{p.ring} = {field}[{_listed(p.variables)}, MonomialOrder => {order}];",
        f"{p.ideal} = ideal matrix({p.ring}, {{{{\n{_lines(p.generators or ['0'])}}}}});",
    ]


def _sage(p: _Presentation) -> list[str]:
    size = len(p.variables)
    order = repr(p.order)
    if p.order not in ("lex", "deglex", "degrevlex"):
        square = independent_rows([*p.rows, *unit_rows(size)])
        order = f"TermOrder(matrix({[list(row) for row in square]}))"
    field = f"PolynomialRing(QQ, {list(p.parameters)}).fraction_field()" if p.parameters else "QQ"
    if p.minimal_polynomial:
        field = f"NumberField(QQ[{p.parameters[0]!r}]({p.minimal_polynomial!r}), {p.parameters[0]!r})"
    return [
        f"{p.ring} = PolynomialRing({field}, {size}, {list(p.variables)}, order={order})",
        *([f"{p.ring}.base_ring().inject_variables(verbose=False)"] if p.parameters else []),
        f"{p.ring}.inject_variables(verbose=False)",
        f"{p.ideal} = {p.ring}.ideal([\n{_lines(p.generators)}])",
    ]


def _sympy(p: _Presentation) -> list[str]:
    """`R` is a sparse ring, `J` a list of its elements. Text goes through `sympify`, which keeps 1/2 exact."""
    names = [*p.variables, *p.parameters]
    if reserved := [name for name in names if keyword.iskeyword(name)]:
        raise InvalidInputError(f"SymPy cannot read the name {reserved[0]}; rename the variable")
    order = repr(p.order)
    if p.order not in ("lex", "deglex", "degrevlex"):
        order = f"lambda m: (*(sum(w * e for w, e in zip(row, m)) for row in {p.rows}), *m)"
    order = {"'deglex'": "'grlex'", "'degrevlex'": "'grevlex'"}.get(order, order)
    field = f"sympy.QQ.frac_field(*map(symbols.get, {list(p.parameters)}))" if p.parameters else "sympy.QQ"
    return [
        "import sympy",
        f"symbols = {{name: sympy.Symbol(name) for name in {names}}}",
        f"{p.ring} = sympy.ring({list(p.variables)}, {field}, {order})[0]",
        f"{p.ideal} = [{p.ring}(sympy.sympify(text, symbols)) for text in [\n{_lines([*map(repr, p.generators)])}]]",
    ]


_WRITERS: dict[str, Callable[[_Presentation], list[str]]] = {
    "singular": _singular,
    "macaulay2": _macaulay2,
    "sage": _sage,
    "sympy": _sympy,
}


def export(ring: PolynomialRing, generators: Sequence[Polynomial], system: str) -> str:
    """The script for one of the systems."""
    if system not in _WRITERS:
        raise InvalidInputError(f"cannot export to {system!r}; the systems are {', '.join(_WRITERS)}")
    if not ring.names:
        raise InvalidInputError("cannot export an ideal of a ring without variables")
    return "\n".join(_WRITERS[system](_present(ring, generators, number_fields=system != "sympy"))) + "\n"

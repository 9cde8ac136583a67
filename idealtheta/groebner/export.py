"""An ideal as a script for another system. Each script defines the ring `R` and the ideal `J`."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.fields.prime_fields import PrimeField
from idealtheta.fields.printing import monomial_text, sum_of_terms
from idealtheta.groebner.orders import NAMED_ORDERS, Order, Rows, independent_rows, unit_rows, weight_rows
from idealtheta.groebner.renaming import new_names, unused_name, with_new_names
from idealtheta.groebner.ring import Polynomial, PolynomialRing

_LARGE_PRIME = 2**31  # from here on Singular has only the ring Z/p, and Macaulay2 misreads coefficients


class _Presentation(NamedTuple):
    """Generators as text over F_p, Q(parameters), or the number field of `minimal_polynomial` in one parameter."""

    variables: tuple[str, ...]
    parameters: tuple[str, ...]
    minimal_polynomial: str | None
    characteristic: int
    order: Order
    rows: Rows
    generators: list[str]
    ring: str
    ideal: str
    renamed: dict[str, str]


def _present(ring: PolynomialRing, generators: Sequence[Polynomial], system: str) -> _Presentation:
    """A field that the system lacks is built by making its algebraic generator a last, smallest variable."""
    field, variables, order = ring.field, ring.names, ring.order
    texts = [sum_of_terms((field.in_symbols(c), monomial_text(variables, m)) for m, c in p.terms()) for p in generators]
    parameters, rows = tuple(field.symbols), weight_rows(order, len(variables))
    name, minimal = field.extension or ("", None)
    if minimal is not None and (len(parameters) > 1 or system == "sympy"):
        variables, parameters = (*variables, name), tuple(p for p in parameters if p != name)
        texts, minimal = [*texts, minimal], None
        order, rows = "", tuple((*row, 0) for row in rows)
    renamed = new_names([*variables, *parameters], system)
    variables = tuple(renamed.get(name, name) for name in variables)
    parameters = tuple(renamed.get(name, name) for name in parameters)
    taken = {*variables, *parameters}
    return _Presentation(
        variables=variables,
        parameters=parameters,
        minimal_polynomial=minimal and with_new_names(minimal, renamed),
        characteristic=field.p if isinstance(field, PrimeField) else 0,
        order=order,
        rows=rows,
        generators=[with_new_names(text, renamed) for text in texts],
        ring=unused_name("R", taken, system),
        ideal=unused_name("J", taken, system),
        renamed=renamed,
    )


def _listed(items: Sequence[object]) -> str:
    return ", ".join(map(str, items))


def _lines(texts: Sequence[str]) -> str:
    return ",\n".join(f"  {text}" for text in texts)


def _singular(p: _Presentation) -> list[str]:
    named: dict[Order, str] = {"lex": "lp", "deglex": "Dp", "degrevlex": "dp"}
    weights = [f"a({_listed(row)})" for row in p.rows]
    order = named.get(p.order) or f"({_listed([*weights, 'lp'])})"
    field = f"(0, {_listed(p.parameters)})" if p.parameters else str(p.characteristic)
    if p.characteristic >= _LARGE_PRIME:
        field = f"(integer, {p.characteristic})"
    # Singular reads a^2/3 as a^(2/3), and 1 / 2 as a division of integers: a space goes after exponents only.
    generators = [re.sub(r"(\^[0-9]+)/", r"\1 / ", text) for text in p.generators]
    return [
        f"ring {p.ring} = {field}, ({_listed(p.variables)}), {order};",
        *([f"minpoly = {p.minimal_polynomial};"] if p.minimal_polynomial else []),
        f"ideal {p.ideal} =\n{_lines(generators or ['0'])};",
    ]


def _macaulay2(p: _Presentation) -> list[str]:
    if p.characteristic >= _LARGE_PRIME:
        raise UnsupportedError("an export to Macaulay2 needs a prime below 2^31")
    named: dict[Order, str] = {"lex": "Lex", "deglex": "GLex", "degrevlex": "GRevLex"}
    weights = ["Weights => {" + _listed(row) + "}" for row in p.rows]
    order = named.get(p.order) or "{" + _listed([*weights, "Lex"]) + "}"
    field = f"(frac(QQ[{_listed(p.parameters)}]))" if p.parameters else "QQ"
    if p.characteristic:
        field = f"(ZZ/{p.characteristic})"
    if p.minimal_polynomial:
        field = f"(toField(QQ[{p.parameters[0]}]/({p.minimal_polynomial})))"
    # Macaulay2 cannot divide a polynomial by a parameter, but it can multiply by the inverse.
    generators = [re.sub(r"/(\([^()]*\)|[A-Za-z][\w^]*)", r"*(1/\1)", text) for text in p.generators]
    return [
        f"{p.ring} = {field}[{_listed(p.variables)}, MonomialOrder => {order}];",
        f"{p.ideal} = ideal matrix({p.ring}, {{{{\n{_lines(generators or ['0'])}}}}});",
    ]


def _sage(p: _Presentation) -> list[str]:
    size = len(p.variables)
    order = repr(p.order)
    if p.order not in NAMED_ORDERS:
        square = independent_rows([*p.rows, *unit_rows(size)])
        order = f"TermOrder(matrix({[list(row) for row in square]}))"
    field = f"PolynomialRing(QQ, {list(p.parameters)}).fraction_field()" if p.parameters else "QQ"
    if p.characteristic:
        field = f"GF({p.characteristic})"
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
    named: dict[Order, str] = {"lex": "'lex'", "deglex": "'grlex'", "degrevlex": "'grevlex'"}
    order = named.get(p.order) or f"lambda m: (*(sum(w * e for w, e in zip(row, m)) for row in {p.rows}), *m)"
    field = f"sympy.QQ.frac_field(*map(symbols.get, {list(p.parameters)}))" if p.parameters else "sympy.QQ"
    if p.characteristic:
        field = f"sympy.GF({p.characteristic})"
    return [
        "import sympy",
        f"symbols = {{name: sympy.Symbol(name) for name in {names}}}",
        f"{p.ring} = sympy.ring({list(p.variables)}, {field}, {order})[0]",
        f"{p.ideal} = [{p.ring}(sympy.sympify(text, symbols)) for text in [\n{_lines([*map(repr, p.generators)])}]]",
    ]


class _System(NamedTuple):
    write: Callable[[_Presentation], list[str]]
    comment: str


_SYSTEMS = {
    "singular": _System(_singular, "//"),
    "macaulay2": _System(_macaulay2, "--"),
    "sage": _System(_sage, "#"),
    "sympy": _System(_sympy, "#"),
}


def export(ring: PolynomialRing, generators: Sequence[Polynomial], system: str) -> str:
    """The script for one of the systems."""
    if not isinstance(system, str) or system not in _SYSTEMS:
        raise InvalidInputError(f"cannot export to {system!r}; the systems are {', '.join(_SYSTEMS)}")
    if not ring.names:
        raise InvalidInputError("cannot export an ideal of a ring without variables")
    write, comment = _SYSTEMS[system]
    presentation = _present(ring, generators, system)
    notes = [
        f"{comment} {new} stands for {old}, a name that is not free here" for old, new in presentation.renamed.items()
    ]
    return "\n".join([*notes, *write(presentation)]) + "\n"

"""The lemmas of a proof as a graph, and its drawing."""

from collections.abc import Iterator
from typing import Any

from idealtheta.proof.lemmas import Combined, Lemma
from idealtheta.proof.methods.level_ideal import InLevelIdeal
from idealtheta.proof.outcome import Proof

_KINDS = {"ByZeros": "zeros", "Rewritten": "rewrite", "ByCongruence": "congruence"}
_BOX, _ROW, _COLUMN = (104, 36), 70, 116


def _unwrapped(lemma: Lemma) -> Lemma:
    """The lemma itself, or the one of which it is only a multiple."""
    while isinstance(lemma, Combined) and len(lemma.summands) == 1:
        lemma = lemma.summands[0][1]
    return lemma


def _premises(lemma: Lemma) -> list[Lemma]:
    """The premises that get a statement of their own; the generators of a ring are only listed."""
    if lemma.method and lemma.method.in_ring:
        return []
    return [_unwrapped(step) for step in lemma.premises() if step is not None]


def _numbered(proof: Proof) -> dict[Lemma, int]:
    """The lemmas worth stating, numbered so that each follows its premises."""
    numbers: dict[Lemma, int] = {}

    def visit(lemma: Lemma) -> None:
        if lemma not in numbers:
            for step in _premises(lemma):
                visit(step)
            numbers[lemma] = len(numbers) + 1

    for goal in filter(None, proof.goals):
        visit(_unwrapped(goal))
    return numbers


def _kind(lemma: Lemma) -> str:
    if isinstance(lemma, InLevelIdeal):
        return f"level {lemma.level}"
    name = lemma.method.name if lemma.method else "split"
    return _KINDS.get(type(lemma).__name__, name)


def lemma_graph(proof: Proof) -> Any:
    """A NetworkX graph on the numbers of the lemmas, each with its `method`, which draws itself in a notebook."""
    import networkx as nx

    graph, numbers = nx.DiGraph(), _numbered(proof)
    for lemma, number in numbers.items():
        graph.add_node(number, method=_kind(lemma))
        graph.add_edges_from((numbers[step], number) for step in _premises(lemma))
    graph._repr_svg_ = lambda: "".join(_drawing(graph, list(nx.topological_generations(graph.reverse()))))
    return graph


def _drawing(graph: Any, layers: list[list[int]]) -> Iterator[str]:
    width, height = _COLUMN * max(map(len, layers), default=1), _ROW * len(layers)
    places = {
        node: ((i + 0.5) * width / len(layer), (depth + 0.5) * _ROW)
        for depth, layer in enumerate(layers)
        for i, node in enumerate(sorted(layer))
    }
    yield f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
    yield 'font-family="sans-serif" font-size="12" text-anchor="middle">'
    for premise, user in graph.edges:
        (x1, y1), (x2, y2) = places[premise], places[user]
        yield f'<line x1="{x1}" y1="{y1 - _BOX[1] / 2}" x2="{x2}" y2="{y2 + _BOX[1] / 2}" stroke="#888"/>'
    for node, (x, y) in places.items():
        yield f'<rect x="{x - _BOX[0] / 2}" y="{y - _BOX[1] / 2}" width="{_BOX[0]}" height="{_BOX[1]}" rx="6" '
        yield f'fill="#eef3fb" stroke="#46a"/><text x="{x}" y="{y - 3}">Lemma {node}</text>'
        yield f'<text x="{x}" y="{y + 12}" fill="#555">{graph.nodes[node]["method"]}</text>'
    yield "</svg>"

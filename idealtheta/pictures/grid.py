"""The progressions mn + t of a search for congruences as a grid, with a row for each m and a cell for each t."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import lcm
from typing import NamedTuple

from idealtheta.fields.integers import divisors
from idealtheta.pictures.svg import INK, Picture, colour, label, shape, tooltip

_MOST_ROWS = 40  # in a larger search, only the rows with a finding are drawn
_LEFT, _TOP, _MARGIN = 50, 10, 12
_WIDEST, _CELL, _ROW = 720, 30, 20
_DIGIT = 6.4  # pixels, in a cell
_KEY_COLUMN = 104


class GridMark(NamedTuple):
    """What was found on the progression mn + t. The modulus 0 stands for an equality.

    An `internal` congruence has its statement there; without one, the coefficients are 0.
    """

    m: int
    t: int
    modulus: int
    proved: bool = True
    internal: str = ""

    def __str__(self) -> str:
        relation = f"≡ 0 (mod {self.modulus})" if self.modulus else "= 0"
        return (self.internal or f"a({self.m}n + {self.t}) {relation}") + ("" if self.proved else ", undecided")


def implied(marks: Sequence[GridMark], m: int) -> dict[int, int]:
    """For each t, the modulus for which a(mn + t) ≡ 0 follows from the proved marks in the rows of m's proper divisors."""
    coarser = set(divisors(m)) - {m}
    moduli: dict[int, int] = {}
    for mark in marks:
        if mark.m in coarser and mark.proved and not mark.internal:
            for t in range(mark.t % mark.m, m, mark.m):
                moduli[t] = lcm(moduli.get(t, 1), mark.modulus)
    return moduli


class _Grid:
    """The size of the cells, and the colour of each modulus."""

    def __init__(self, marks: Sequence[GridMark], bound: int) -> None:
        self.cell = min(_CELL, _WIDEST / bound)
        self.gap = 2 if self.cell > 8 else 0
        self.colours = {u: colour(place) for place, u in enumerate(sorted({mark.modulus for mark in marks}))}

    def box(self, t: int, y: float, content: str, **attributes: str | float) -> str:
        width = max(2, self.cell - self.gap)
        return shape("rect", content, x=_LEFT + t * self.cell, y=y, width=width, height=_ROW - 2, rx=2, **attributes)

    def blank_row(self, m: int, y: float) -> str:
        """The cells of a row, as the dashes of one line."""
        dashes = f"{self.cell - self.gap:.3f} {self.gap}"
        path = f"M{_LEFT} {y + _ROW / 2 - 1}h{m * self.cell - self.gap:.1f}"
        return shape("path", d=path, stroke=INK, stroke_width=_ROW - 2, stroke_dasharray=dashes, opacity="0.07")

    def filled(self, marks: Sequence[GridMark], y: float) -> Iterator[str]:
        """The cell of some marks on one progression; the first gives its look."""
        mark, told = marks[0], tooltip("\n".join(map(str, marks)))
        t, paint = mark.t % mark.m, self.colours[mark.modulus]
        if not mark.proved:
            yield self.box(t, y, told, fill=paint, fill_opacity=0, stroke=paint, stroke_dasharray="3 2")
        elif mark.internal:
            yield self.box(t, y, told, fill=paint, fill_opacity=0.1, stroke=paint, stroke_width=1.5)
        else:
            is_framed = any(other.internal and other.proved for other in marks)
            yield self.box(t, y, told, fill=paint, fill_opacity=0.7, stroke=INK if is_framed else "none")
        text = str(mark.modulus or "=")
        if _DIGIT * len(text) <= self.cell - self.gap:
            x = _LEFT + (t + 0.5) * self.cell - self.gap / 2
            yield label(text, x, y + 13, font_size=11, pointer_events="none")

    def key(self, width: float, top: float) -> tuple[list[str], float]:
        """The moduli beside their colours, and the height that they take."""
        across = max(1, int((width - _LEFT) // _KEY_COLUMN))
        shapes = []
        for place, (modulus, paint) in enumerate(self.colours.items()):
            x, y = _LEFT + place % across * _KEY_COLUMN, top + place // across * _ROW
            shapes.append(shape("rect", x=x, y=y, width=13, height=13, rx=2, fill=paint, fill_opacity=0.7))
            shapes.append(label(f"mod {modulus}" if modulus else "exactly", x + 18, y + 11, text_anchor="start"))
        return shapes, -(-len(self.colours) // across) * _ROW


def _caption(marks: Sequence[GridMark], bound: int, has_pale: bool) -> str:
    sentences = [f"The progressions mn + t with m ≤ {bound}."]
    if not marks:
        sentences.append("No congruence was found.")
    if any(mark.proved and not mark.internal for mark in marks):
        sentences.append("In a filled cell, a(mn + t) ≡ 0 is proved for the modulus shown.")
    if has_pale:
        sentences.append("A pale cell follows from a row above.")
    if any(mark.proved and mark.internal for mark in marks):
        sentences.append("In a framed cell, a(mn + t) is proved congruent to a multiple of other coefficients.")
    if not all(mark.proved for mark in marks):
        sentences.append("A dashed cell is likely, but undecided.")
    if bound > _MOST_ROWS:
        sentences.append("Rows with nothing new are left out.")
    return " ".join(sentences)


def grid_picture(marks: Sequence[GridMark], bound: int) -> Picture:
    """The findings of a search through all m up to the bound."""
    cells: dict[int, dict[int, list[GridMark]]] = defaultdict(lambda: defaultdict(list))
    for mark in sorted(marks, key=lambda mark: (not mark.proved, bool(mark.internal))):
        cells[mark.m][mark.t % mark.m].append(mark)
    rows = range(1, bound + 1) if bound <= _MOST_ROWS else sorted(cells)
    columns = max(rows, default=1)
    grid, shapes, has_pale = _Grid(marks, columns), [], False
    for place, m in enumerate(rows):
        y = _TOP + place * _ROW
        shapes.append(label(m if place else f"m = {m}", _LEFT - 6, y + 13, text_anchor="end", font_size=11))
        shapes.append(grid.blank_row(m, y))
        for t, modulus in implied(marks, m).items():
            if t not in cells[m]:
                told, has_pale = tooltip(f"{GridMark(m, t, modulus)}, by a row above"), True
                shapes.append(grid.box(t, y, told, fill=grid.colours.get(modulus, INK), fill_opacity=0.2))
        for found in cells[m].values():
            shapes += grid.filled(found, y)
    bottom, width = _TOP + len(rows) * _ROW, _LEFT + max(columns * grid.cell, 2 * _KEY_COLUMN) + _MARGIN
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, columns) if step * grid.cell >= 24)
    shapes.append(label("t =", _LEFT - 6, bottom + 13, text_anchor="end", font_size=11))
    shapes += (label(t, _LEFT + (t + 0.5) * grid.cell - 1, bottom + 13, font_size=11) for t in range(0, columns, step))
    key, key_height = grid.key(width, bottom + 26)
    return Picture.of([*shapes, *key], width, bottom + 30 + key_height, _caption(marks, bound, has_pale))

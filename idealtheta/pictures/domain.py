"""A group's fundamental domain, with a function's orders at its cusps.

Heights are drawn as their square roots, since the tiles at a cusp a/c are only about 1/c² high.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import sqrt

from idealtheta.errors import UnsupportedError
from idealtheta.modular.groups import Cusp, Group
from idealtheta.pictures.svg import INK, Picture, colour, label, shape, short, tooltip
from idealtheta.pictures.tiling import Tile, fundamental_domain

MOST_CUSPS, MOST_TILES = 24, 400
_RHO = complex(0.5, sqrt(3) / 2)
_HIGHEST = 1.4  # of Im τ
_TOP, _AXIS, _NAMES = 12, 252, 296  # pixels from the top
_LEFT, _RIGHT, _COLUMN, _LEAST_WIDTH = 54, 14, 46, 400
_DIGIT = 9  # pixels for each character of the longest order
_BAR = 36  # pixels for the range of the orders
_ZERO, _POLE = "#3b7dd8", "#d64540"
_TICKS = {"1": 1.0, "0.5": 0.5, "0.1": 0.1, "0.01": 0.01}
_SUBSCRIPTS = {"Gamma0": "Γ₀", "Gamma1": "Γ₁", "GammaH": "Γ_H"}


def can_be_drawn(group: Group) -> bool:
    """Whether the cusps and the tiles are few enough to be seen."""
    return len(group.cusps) <= MOST_CUSPS and group.index <= MOST_TILES


def _height(y: float) -> float:
    return _AXIS - (_AXIS - _TOP) * sqrt(min(y / _HIGHEST, 1))


def _outline(tile: Tile) -> list[complex]:
    """Points around a tile; small tiles need fewer."""
    steps = 14 if abs(tile.c) + abs(tile.d) < 4 else 6
    base = [complex(x, sqrt(1 - x * x)) for x in (k / steps - 0.5 for k in range(steps + 1))]
    reach = max(1, abs(tile.d / tile.c)) if tile.c else 1  # the sides bend at about this height
    side = [_RHO + 1j * reach * k / (steps + 1 - k) for k in range(1, steps + 1)]
    points = [tile.image(tau) for tau in (*(tau - 1 for tau in reversed(side)), *base, *side)]
    return points if tile.tip is None else [complex(tile.tip), *points]


class _Frame:
    """Where the real line and the columns of the cusps lie, in pixels."""

    def __init__(self, outlines: Sequence[list[complex]], columns: int, longest: int) -> None:
        self.least = min(tau.real for outline in outlines for tau in outline)
        self.span = max(tau.real for outline in outlines for tau in outline) - self.least
        self.width = max(_LEAST_WIDTH, max(_COLUMN, _DIGIT * longest) * columns)
        self.columns = [_LEFT + (k + 0.5) * self.width / columns for k in range(columns)]

    def x(self, real: float) -> float:
        return _LEFT + (real - self.least) / self.span * self.width

    def polygon(self, outline: list[complex]) -> str:
        points = (f"{short(self.x(tau.real))},{short(_height(tau.imag))}" for tau in outline)
        return shape("polygon", points=" ".join(dict.fromkeys(points)))


def _axes(frame: _Frame) -> Iterator[str]:
    corner = f"M{_LEFT - 6} {_TOP}V{_AXIS}H{_LEFT + frame.width + 6}"
    yield shape("path", d=corner, stroke=INK, fill="none", opacity=0.5)
    yield label("Im τ", _LEFT - 12, _TOP + 10, text_anchor="end", opacity=0.7)
    for text, y in _TICKS.items():
        yield shape("path", d=f"M{_LEFT - 10} {short(_height(y))}h4", stroke=INK, opacity=0.5)
        yield label(text, _LEFT - 12, _height(y) + 4, text_anchor="end", opacity=0.7, font_size=11)


def _pointer(frame: _Frame, tip: Fraction | None, x: float, paint: str) -> Iterator[str]:
    """A line from a cusp to its column; ∞ is named at the top instead."""
    if tip is None:
        yield label("↑ ∞", frame.x(0), _TOP + 20, font_size=15)
        return
    start, middle = frame.x(float(tip)), (_AXIS + _NAMES - 16) / 2
    path = f"M{short(start)} {_AXIS}C{short(start)} {middle} {short(x)} {middle} {short(x)} {_NAMES - 16}"
    yield shape("path", d=path, stroke=paint, fill="none")
    yield shape("circle", cx=start, cy=_AXIS, r=3, fill=paint)


def _cusp(
    frame: _Frame, cusp: Cusp, outlines: Sequence[list[complex]], tip: Fraction | None, x: float, paint: str
) -> Iterator[str]:
    """The tiles of a cusp, and the head of its column."""
    name = str(cusp).replace("oo", "∞")
    tiles = tooltip(f"the cusp {name}, of width {cusp.width}") + "".join(map(frame.polygon, outlines))
    yield shape("g", tiles, fill=paint, fill_opacity=0.2, stroke=paint, stroke_width=0.8, stroke_linejoin="round")
    yield from _pointer(frame, tip, x, paint)
    yield shape("rect", x=x - 21, y=_NAMES - 16, width=42, height=22, rx=6, fill=paint, fill_opacity=0.3)
    yield label(name, x, _NAMES)
    yield label(cusp.width, x, _NAMES + 20)


def _bars(orders: Mapping[float, int | Fraction], top: float) -> Iterator[str]:
    """At each x, a bar that rises for a zero and hangs for a pole."""
    heights = [0.0, *map(float, orders.values())]
    highest, lowest = max(heights), min(heights)
    if highest == lowest:
        return
    level = top + _BAR * highest / (highest - lowest)
    base_line = f"M{short(min(orders) - 18)} {short(level)}H{short(max(orders) + 18)}"
    yield shape("path", d=base_line, stroke=INK, opacity=0.4)
    for x, order in orders.items():
        if order:
            length = max(1, _BAR * abs(float(order)) / (highest - lowest))
            y, paint = (level - length, _ZERO) if order > 0 else (level, _POLE)
            yield shape("rect", x=x - 9, y=y, width=18, height=length, fill=paint)


def _name(group: Group) -> str:
    family, bracket, rest = str(group).partition("(")
    return _SUBSCRIPTS[family] + bracket + rest


def domain_picture(
    group: Group, orders: Mapping[Cusp, int | Fraction], *, at_least: bool = False, remark: str = ""
) -> Picture:
    """The domain, coloured by cusp, above the widths and the orders. A cusp may be left without an order.

    A `remark` says what was done to the function first.
    """
    if not can_be_drawn(group):
        raise UnsupportedError(
            f"a picture has room for {MOST_CUSPS} cusps and the index {MOST_TILES}; "
            f"{group} has {len(group.cusps)} cusps and the index {group.index}"
        )
    fans = fundamental_domain(group)
    outlines = {cusp: [_outline(tile) for tile in fan] for cusp, fan in fans.items()}
    longest = max((len(str(order)) for order in orders.values()), default=0)
    frame = _Frame([outline for fan in outlines.values() for outline in fan], len(fans), longest)
    tips = {cusp: fan[0].tip for cusp, fan in fans.items()}
    in_order = sorted(fans, key=lambda cusp: (tips[cusp] is not None, tips[cusp] or 0))
    column = dict(zip(in_order, frame.columns, strict=True))
    shapes = list(_axes(frame))
    for row, heading in enumerate(("cusp", "width", "order ≥" if at_least else "order")):
        shapes.append(label(heading, _LEFT - 4, _NAMES + 20 * row, text_anchor="end", opacity=0.7))
    for place, cusp in enumerate(fans):
        shapes += _cusp(frame, cusp, outlines[cusp], tips[cusp], column[cusp], colour(place))
        if cusp in orders:
            shapes.append(label(orders[cusp], column[cusp], _NAMES + 40, font_weight="bold"))
    shapes += _bars({column[cusp]: order for cusp, order in orders.items()}, _NAMES + 50)
    shapes.append(label(_name(group), frame.x(-0.5) + 8, _TOP + 20, text_anchor="start", font_size=15))
    moved = any(tip is not None and tip != Fraction(cusp.a, cusp.c) for cusp, tip in tips.items())
    caption = (
        f"A fundamental domain of {_name(group)}, with {'lower bounds for ' * at_least}the orders at its cusps. "
        f"A cusp has as many triangles as its width{', and may be drawn at an equivalent point' * moved}."
    )
    height = _NAMES + 58 + _BAR * any(orders.values())
    if remark:
        shapes.append(label(remark, _LEFT + frame.width / 2, height + 10, opacity=0.7))
        height += 20
    return Picture.of(shapes, _LEFT + frame.width + _RIGHT, height, caption)

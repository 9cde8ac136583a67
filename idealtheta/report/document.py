"""Mathematical prose as paragraphs, displays and tables. `typesetting` sets it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from idealtheta.language import to_latex, to_text
from idealtheta.language.tree import Expr, Statement

_SHORT_PARAGRAPH = 130  # characters


class Math(NamedTuple):
    """A piece of mathematics in both notations."""

    text: str
    latex: str
    parts: tuple["MathPart", ...] = ()
    """What `math` made it of. The functions in these trees get a definition."""
    uses: tuple[str, ...] = ()
    """The keys in `notation.DEFINITIONS` of whatever else in it needs one."""


MathPart: TypeAlias = Expr | Statement | Math | str


class Bold(NamedTuple):
    """The words that open a theorem or a proof."""

    words: str


class Italic(NamedTuple):
    """A title."""

    words: str


class DefinedTerm(NamedTuple):
    """Words whose meaning a paper must fix, with their key in `notation.DEFINITIONS`."""

    words: str
    key: str


class Citation(NamedTuple):
    """A work, or a place in it. The work is listed at the end, from `references.WORKS`."""

    label: str
    place: str = ""

    @property
    def words(self) -> str:
        """As it stands in the text."""
        return f"[{self.label}, {self.place}]" if self.place else f"[{self.label}]"


Piece: TypeAlias = str | Math | Bold | Italic | DefinedTerm | Citation
END_OF_PROOF = Math("QED", r"\square")


class Paragraph(NamedTuple):
    """Running text."""

    pieces: Sequence[Piece]


class Display(NamedTuple):
    """A formula on lines of its own. It gets a comma or a full stop from what follows it, except in plain text."""

    formula: Math


class Table(NamedTuple):
    """A table whose first row is its heading. In HTML its `figure` follows it."""

    rows: Sequence[Sequence[Piece]]
    figure: Callable[[], str] | None = None


Block: TypeAlias = Paragraph | Display | Table


def _as_math(part: MathPart) -> Math:
    if isinstance(part, Math):
        return part
    return Math(part, part) if isinstance(part, str) else Math(to_text(part), to_latex(part))


def math(*parts: MathPart) -> Math:
    """Trees, and strings that are the same in both notations, joined with spaces."""
    pairs = [_as_math(part) for part in parts]
    return Math(" ".join(pair.text for pair in pairs), " ".join(pair.latex for pair in pairs), parts)


def say(*pieces: Piece) -> Paragraph:
    """A paragraph."""
    return Paragraph(pieces)


def show(*parts: MathPart) -> Display:
    """A display."""
    return Display(math(*parts))


def listed(items: Iterable[Piece | Sequence[Piece]]) -> list[Piece]:
    """The pieces of "a, b and c". An item is a piece, or a `list` of them."""
    pieces: list[Piece] = []
    entries = list(items)
    for place, item in enumerate(entries):
        if place:
            pieces.append(" and " if place == len(entries) - 1 else ", ")
        pieces += item if isinstance(item, list) else [item]  # type: ignore[list-item]
    return pieces


def capitalised(pieces: Sequence[Piece]) -> list[Piece]:
    """The pieces as the start of a sentence."""
    first, *rest = pieces
    return [first[:1].upper() + first[1:] if isinstance(first, str) else first, *rest]


def headed(heading: Bold, blocks: Iterable[Block]) -> list[Block]:
    """The blocks, with a heading that runs into the first paragraph."""
    first, *rest = blocks
    return [say(heading, " ", *first.pieces), *rest] if isinstance(first, Paragraph) else [say(heading), first, *rest]


def as_proof(blocks: Iterable[Block], title: str = "Proof.") -> list[Block]:
    """The blocks, between a title and the mark that ends a proof."""
    *rest, last = headed(Bold(title), blocks)
    if isinstance(last, Paragraph):
        return [*rest, say(*last.pieces, " ", END_OF_PROOF)]
    return [*rest, last, say(END_OF_PROOF)]


def pieces_in(blocks: Iterable[Block]) -> Iterator[Piece]:
    """All the pieces, in the order of reading."""
    for block in blocks:
        if isinstance(block, Display):
            yield block.formula
        elif isinstance(block, Paragraph):
            yield from block.pieces
        else:
            yield from (cell for row in block.rows for cell in row)


def parts_in(blocks: Iterable[Block]) -> Iterator[MathPart]:
    """Each piece of mathematics, and all that it was made of."""

    def below(part: MathPart) -> Iterator[MathPart]:
        yield part
        if isinstance(part, Math):
            for inner in part.parts:
                yield from below(inner)

    for piece in pieces_in(blocks):
        if isinstance(piece, Math):
            yield from below(piece)


def trees_in(blocks: Iterable[Block]) -> list[Expr]:
    """The trees in the mathematics, a statement counting as its sides."""
    parts = (part for part in parts_in(blocks) if not isinstance(part, Math | str))
    return [tree for part in parts for tree in (part.sides if isinstance(part, Statement) else (part,))]


def with_trees_changed(block: Block, change: Callable[[Expr | Statement], Expr | Statement]) -> Block:
    """The block with an image for each tree in its mathematics."""

    def of_part(part: MathPart) -> MathPart:
        if isinstance(part, str):
            return part
        return of_math(part) if isinstance(part, Math) else change(part)

    def of_math(old: Math) -> Math:
        parts = [of_part(part) for part in old.parts]
        is_same = all(new is part for new, part in zip(parts, old.parts, strict=True))
        return old if is_same else math(*parts)._replace(uses=old.uses)

    def of_pieces(pieces: Sequence[Piece]) -> list[Piece]:
        return [of_math(piece) if isinstance(piece, Math) else piece for piece in pieces]

    if isinstance(block, Display):
        return Display(of_math(block.formula))
    if isinstance(block, Paragraph):
        return Paragraph(of_pieces(block.pieces))
    return block._replace(rows=[of_pieces(row) for row in block.rows])


def plain_text(piece: Piece) -> str:
    """A piece without markup."""
    if isinstance(piece, str):
        return piece
    return piece.text if isinstance(piece, Math) else piece.words


def flowing(blocks: Iterable[Block]) -> list[Block]:
    """The blocks, with each paragraph that is a short sentence joined to its neighbour."""
    joined: list[Block] = []
    for block in blocks:
        before = joined[-1] if joined else None
        if isinstance(before, Paragraph) and isinstance(block, Paragraph) and isinstance(block.pieces[0], str):
            lengths = (sum(len(plain_text(piece)) for piece in one.pieces) for one in (before, block))
            if before.pieces[-1] is not END_OF_PROOF and min(lengths) < _SHORT_PARAGRAPH:
                joined[-1] = say(*before.pieces, " ", *block.pieces)
                continue
        joined.append(block)
    return joined

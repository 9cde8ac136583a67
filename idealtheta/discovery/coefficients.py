"""The coefficients of a series as people have them: a list, an OEIS b-file, or pairs (n, a(n)).

An index that is taken for a coefficient gives a wrong product that looks right. So numbers that may be either are refused.
"""

import re
from collections.abc import Iterable, Sequence, Set
from fractions import Fraction
from itertools import islice, pairwise
from numbers import Rational
from typing import NamedTuple

from flint import fmpq, fmpz

from idealtheta.bounds import current_limits, require
from idealtheta.errors import InvalidInputError
from idealtheta.language import build

_NUMBER = r"[-+]?[0-9]++(?:/[0-9]++)?"
_GAP = r"""(?:[\s,;:|"'()\[\]{}]|->)"""
_NUMBERS = re.compile(rf"{_GAP}*+{_NUMBER}(?:{_GAP}++{_NUMBER})++(?:{_GAP}|[.…])*+")
_THREE_NUMBERS = re.compile(rf"{_GAP}*+(?:{_NUMBER}(?:\.[0-9]++)?{_GAP}++){{3}}")
_WORD = re.compile(rf"(?<!-)(?:(?!{_GAP}).)++")
_HEADING = re.compile(rf"{_GAP}*+(?![-+]?[0-9]).*?[^\W\d_]")
_ENDS_IN_A_NUMBER = re.compile(rf"{_GAP}{_NUMBER}{_GAP}{{0,9}}\Z")
_ROW_OF_CELLS = re.compile(r'\s*+"?[-+]?[0-9][0-9.eE+-]*+"?[,;\t]')
_REMARK = re.compile(r"^```.*|#(?!N/A|[A-Z/0]++[!?]).*")  # #N/A and #REF! are a spreadsheet's marks for a lost value
_ACCOUNTANTS_MINUS = re.compile(r"\([0-9]++\)")
_FINAL_DOTS = re.compile(r"(?<![.…])[.…]++(?=[\s)\]}]*+\Z)")
_DIGIT = re.compile("[0-9]")
_LONE_NUMBER = re.compile(r"(?<!\w)[0-9]")
_IN_ONE_BRACKET = re.compile(r"\s*+[(\[{][^()\[\]{}]*+[)\]}][\s,;.]*+")
_AS_A_LIST = "if they are all coefficients, put them in one pair of brackets with commas between, as [1, 1, 2, 2, 3, 3]"
_LEAST_INDICES = 3  # fewer numbers may count up by chance


class Coefficients(NamedTuple):
    """The coefficients of q^start, q^(start + 1), …."""

    start: int
    values: list[Fraction]


class _Entry(NamedTuple):
    """A number in a text, with its line and all that stands between it and the number before."""

    text: str
    line: int
    gap: str


def _value(number: object) -> Fraction:
    if isinstance(number, str) and re.fullmatch(_NUMBER, number := number.strip()):
        above, _, below = number.lstrip("+-").partition("/")
        if not (denominator := build.integer(below or "1")):
            raise InvalidInputError(f"division by zero in the coefficient {number}")
        return Fraction(build.integer(above), -denominator if number.startswith("-") else denominator)
    if isinstance(number, Rational | fmpz | fmpq):
        return Fraction(int(number.numerator), int(number.denominator))
    raise InvalidInputError(f"a coefficient is a whole number or a fraction, not {number!r}")


def _from_pairs(pairs: Iterable[Sequence[object]]) -> Coefficients:
    """From (n, a(n)), in any order, for consecutive n."""
    table = sorted((_value(n), _value(coefficient)) for n, coefficient in pairs)
    for n, _ in table:
        if n.denominator != 1:
            raise InvalidInputError(f"in a pair n, a(n) the index must be whole, not {n}; {_AS_A_LIST}")
    for (n, _), (following, _) in pairwise(table):
        if following == n:
            raise InvalidInputError(f"these look like pairs n, a(n), but n = {n} comes twice; {_AS_A_LIST}")
        if following != n + 1:
            raise InvalidInputError(
                f"these look like pairs n, a(n), but a({n + 1}) is missing, and may be 0 or unknown: "
                f"put n first, and leave none out; {_AS_A_LIST}"
            )
    start = int(table[0][0])
    require("exponent", abs(start), "the first index")
    return Coefficients(start, [coefficient for _, coefficient in table])


def _entries(text: str, first_line: int) -> list[_Entry]:
    entries, line, end = [], first_line, 0
    for word in _WORD.finditer(text):
        gap, end = text[end : word.start()], word.end()
        line += gap.count("\n")
        if not re.fullmatch(_NUMBER, word[0]):
            raise InvalidInputError(f"line {line}: expected a whole number or a fraction, but found {word[0][:40]!r}")
        entries.append(_Entry(word[0], line, gap))
    require("series_length", len(entries) // 2, "half the count of numbers")
    return entries


def _separator(entry: _Entry) -> str:
    """What parts a number from the one before, without quotes, and without spaces unless there is nothing else."""
    signs = re.sub(r"""[\s"']""", "", entry.gap)
    if signs or not re.search(r"\s", entry.gap):
        return signs or entry.gap
    return "\n" if "\n" in entry.gap else " "


def _rows(entries: list[_Entry]) -> list[list[_Entry]]:
    rows: dict[int, list[_Entry]] = {}
    for entry in entries:
        rows.setdefault(entry.line, []).append(entry)
    return list(rows.values())


def _counts_up(entries: Sequence[_Entry]) -> bool:
    """Whether numbers look like indices: they rise by 1, but perhaps for one step in ten, where a line was lost."""
    steps = [_value(after.text) - _value(before.text) for before, after in pairwise(entries)]
    return len(entries) >= _LEAST_INDICES and len(steps) - steps.count(Fraction(1)) <= len(steps) // 10


def _is_paired(entries: list[_Entry]) -> bool:
    """Whether the signs between the numbers alternate, as in (0, 1), (1, 5) or in 0 1; 1 5."""
    within, between = ({_separator(entry) for entry in entries[start::2]} for start in (1, 2))
    return len(entries) % 2 == 0 and len(within) == 1 and bool(between) and not within & between


def _is_table(rows: list[list[_Entry]]) -> bool:
    """Whether the lines are those of a table, as most have two numbers or the first numbers count up."""
    pairs = sum(len(row) == 2 for row in rows)
    wide = sum(len(row) > 1 for row in rows)
    return len(rows) > 1 and (2 * pairs > len(rows) or (2 * wide > len(rows) and _counts_up([r[0] for r in rows])))


def _from_table(rows: list[list[_Entry]]) -> Coefficients:
    for row in rows:
        if len(row) != 2:
            raise InvalidInputError(
                f"line {row[0].line}: a table has the two numbers n and a(n) in each line, with no sign between the "
                f"thousands, and this line has {len(row)}; {_AS_A_LIST}"
            )
    return _from_pairs((n.text, coefficient.text) for n, coefficient in rows)


def _refuse_hidden_indices(entries: list[_Entry], rows: list[list[_Entry]]) -> None:
    """Every other number may be an index; so may a column, or the first of two lines."""
    candidates = [entries[::2]] if len(entries) >= 2 * _LEAST_INDICES else []
    if len({len(row) for row in rows}) == 1 and len(rows[0]) > 1:
        candidates += map(list, zip(*rows, strict=True))
        candidates += rows[:1] if len(rows) == 2 else []
    for indices in candidates:
        if _counts_up(indices):
            shown = ", ".join(entry.text for entry in indices[:_LEAST_INDICES])
            raise InvalidInputError(
                f"these numbers have two readings, since {shown}, ... may be indices n or coefficients: if they are "
                f"indices, write one pair n a(n) in each line, or (0, 1), (1, 1), (2, 2); {_AS_A_LIST}"
            )


def _refuse_split_numbers(rows: list[list[_Entry]]) -> None:
    """A list has one kind of separator. Any other may stand within a number, as in 3,200 or 0,5, or for a lost one."""
    is_column = 2 * sum(len(row) == 1 for row in rows) > len(rows) and len(rows) > 2
    for row in rows:
        separators = {_separator(entry) for entry in row[1:]}
        tight = [entry for entry in row[1:] if entry.gap == ","]
        has_thousands = 0 < len(tight) < len(row) - 1 and all(len(entry.text) == 3 for entry in tight)
        has_padding = any(re.match("0[0-9]", entry.text) for entry in row)
        is_uniform = len(separators) <= 1 and separators <= {" ", ",", ";", "|"}
        if not is_uniform or has_thousands or has_padding or (is_column and separators):
            raise InvalidInputError(
                f"line {row[0].line}: it is not clear where each number ends; write one kind of separator between the "
                "coefficients, and none within them, or else write pairs n a(n)"
            )


def _continues_a_formula(heading: str, lines: list[str]) -> bool:
    """Whether lines of numbers are the last terms, or the last arguments, of a formula that starts above them."""
    has_open_bracket = heading.count("(") > heading.count(")") and heading != "("
    are_terms = all(re.fullmatch(r"\s*+([-+][0-9/]++\s*+)?", line) for line in lines)
    return has_open_bracket or (bool(heading) and are_terms)


def _is_numbers(lines: list[str]) -> bool:
    """Whether lines are meant as numbers, though some of them may be damaged."""
    text = "\n".join(lines)
    rows_of_cells = sum(bool(_ROW_OF_CELLS.match(line)) for line in lines)
    return bool(rows_of_cells >= _LEAST_INDICES or _NUMBERS.fullmatch(text) or _THREE_NUMBERS.match(text))


def _doubtful_heading(line: int) -> InvalidInputError:
    return InvalidInputError(
        f"line {line} may be coefficients that cannot be read, or a heading; put # before a heading"
    )


def _from_list(entries: list[_Entry], heading: list[str], *, in_brackets: bool) -> Coefficients:
    """No index shows here that a line or a column was lost, so the heading must leave no doubt."""
    rows = _rows(entries)
    for number, line in enumerate(heading, 1):
        if _LONE_NUMBER.search(line):
            raise _doubtful_heading(number)
        if re.search(r"[,;\t]", line.strip()) and len(rows) == len(entries):
            raise InvalidInputError(f"line {number} heads several columns, but there is one; put # before it if so")
    _refuse_split_numbers(rows)
    if not in_brackets:
        _refuse_hidden_indices(entries, rows)
    require("series_length", len(entries), "the number of coefficients")
    return Coefficients(0, [_value(entry.text) for entry in entries])


def coefficients_in_text(text: str) -> Coefficients | None:
    """The coefficients in a list or a table, after any comments and headings; None if the text may be a formula."""
    lines = [_REMARK.sub("", line).rstrip() for line in text.removeprefix("\ufeff").splitlines()]
    if not any(lines):
        raise InvalidInputError("there are no coefficients")
    require("line_length", max(map(len, lines)), "the length of a line")
    top = next((k for k, line in enumerate(lines) if _DIGIT.search(line) and not _HEADING.match(line)), len(lines))
    heading, body = lines[:top], "\n".join(lines[top:])
    if not _is_numbers(lines[top:]) or _continues_a_formula(" ".join(heading).strip(), lines[top:]):
        return None
    if bracketed := _ACCOUNTANTS_MINUS.search(body):
        raise InvalidInputError(f"{bracketed[0][:40]} may be negative or positive; write it without brackets")
    if heading and _ENDS_IN_A_NUMBER.search(heading[-1]):
        raise _doubtful_heading(top)
    if heading and heading[-1].endswith(("(", "[", "{")):  # a list that opens in a line of its own
        body = heading[-1][-1] + body
    entries = _entries(_FINAL_DOTS.sub(" ", body), top + 1)
    in_brackets = bool(_IN_ONE_BRACKET.fullmatch(body))
    if not in_brackets and _is_table(rows := _rows(entries)):
        return _from_table(rows)
    if _is_paired(entries):
        return _from_pairs((n.text, value.text) for n, value in zip(entries[::2], entries[1::2], strict=True))
    return _from_list(entries, heading, in_brackets=in_brackets)


def coefficients_of(source: Iterable[object]) -> Coefficients:
    """The coefficients among Python's values: numbers, pairs (n, a(n)), a mapping from n to a(n), or lines of text."""
    items: Iterable[object] = source.items() if hasattr(source, "items") else source
    values = list(islice(items, current_limits().series_length + 1))
    require("series_length", len(values), "the number of coefficients")
    if not values:
        raise InvalidInputError("there are no coefficients")
    rows = [tuple(islice(row, 3)) for row in values if isinstance(row, Iterable) and not isinstance(row, str)]
    if rows:
        if len(rows) < len(values) or any(len(row) != 2 for row in rows):
            raise InvalidInputError("give either coefficients alone, or pairs (n, a(n)) alone")
        return _from_pairs(rows)
    if isinstance(source, Set):
        raise InvalidInputError("a set has no order; give the coefficients as a list")
    lines = [line.rstrip() for line in values if isinstance(line, str)]
    is_text = len(lines) == len(values) and not all(re.fullmatch(_NUMBER, line.strip()) for line in lines)
    if is_text and (found := coefficients_in_text("\n".join(lines))):
        return found
    return Coefficients(0, list(map(_value, values)))

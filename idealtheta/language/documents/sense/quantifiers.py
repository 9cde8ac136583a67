"""Which of the ranges in and before a sentence belong to one of its claims."""

import re
from bisect import bisect_left

from idealtheta.language.documents.sense.hypotheses import Hypothesis, Range
from idealtheta.language.documents.sense.meanings import Text
from idealtheta.language.documents.sense.notation import SEQUENCE, is_built_in, letters_in
from idealtheta.language.documents.sense.passage import Passage
from idealtheta.language.documents.sense.ranges import PlacedRange, merged
from idealtheta.language.documents.sense.scopes import indices_in

COUNTING_LETTERS = frozenset("nmkjlNrs")
_NEW_CLAUSE = re.compile(r"\b(?:and|while|whereas|but)\b|;")


def _as_hypothesis(one: Range, place: str) -> Hypothesis:
    return Hypothesis(one.restriction or one.clause, place, frozenset({one.letter}))


class Quantifiers:
    """The ranges of a sentence whose claims stand at some places of its text."""

    def __init__(self, passage: Passage, places: list[int]) -> None:
        self._passage, self._places = passage, places
        self._stated: dict[str, dict[int, list[PlacedRange]]] = {}
        """For each letter what is said of it, by the number of claims that stand before that."""
        for one in passage.conditions.ranges:
            groups = self._stated.setdefault(one.range.letter, {})
            groups.setdefault(bisect_left(places, one.start), []).append(one)

    @property
    def letters(self) -> frozenset[str]:
        """Those that the sentence or its theorem gives a range."""
        statement = self._passage.statement
        return frozenset(self._stated) | frozenset(statement.ranges if statement else ())

    def of_claim(self, place: int, formula: Text, modulus: str) -> tuple[list[Range], list[Hypothesis]]:
        """The ranges of a claim, and as hypotheses those that may or may not be meant for it."""
        passage, unread = self._passage, []
        ranges = passage.scope.ranges()
        for letter, groups in self._stated.items():
            group, is_clear = self._group_for(place, groups)
            if letter in ranges and not any(one.range.clause for one in group):
                group = [*group, PlacedRange(ranges[letter], 0, False)]
            ranges[letter], is_whole = merged(group) if group else (Range(letter, f"{letter} >= 0", True), True)
            if not (is_clear and is_whole):
                unread.append(passage.hypothesis(f"the conditions on {letter}", frozenset({letter})))
            is_narrow = ranges[letter].restriction or not ranges[letter].clause.endswith((">= 0", ">= 1", "Z"))
            if is_narrow and letter in indices_in(formula.source.text) and group and group[0].start > place:
                unread.append(passage.hypothesis(f"the condition on {letter}, which is the index of a sum"))
        uses = [(one.use, one.meaning) for one in formula.bindings]
        has_sequence = any(SEQUENCE in (use.shape, meaning and meaning.shape) for use, meaning in uses)
        called = [(use, meaning) for use, meaning in uses if use.arguments]
        functions = {use.usual_name for use, meaning in called if (meaning.parameters if meaning else is_built_in(use))}
        kept = []
        for letter, one in ranges.items():
            is_integer = has_sequence or bool(letters_in(modulus)) or letter in self.letters & COUNTING_LETTERS
            if is_integer and letter not in functions:  # a range for p must not turn p(n) into a product
                kept.append(one)
            else:
                unread.append(_as_hypothesis(one, passage.sentence.place))
        return kept, unread

    def _is_parted(self, start: int, end: int) -> bool:
        return bool(_NEW_CLAUSE.search(self._passage.sentence.text, start, end))

    def _group_for(self, place: int, groups: dict[int, list[PlacedRange]]) -> tuple[list[PlacedRange], bool]:
        """Of the statements on a letter, those that belong to a claim, and whether that is beyond doubt."""
        places = self._places
        number = bisect_left(places, place)
        leading, before, after = groups.get(0, []), groups.get(number, []), groups.get(number + 1, [])
        if after and not (number + 1 < len(places) and self._is_parted(place, after[0].start)):
            return after + ([] if any(one.range.clause for one in after) else leading), True
        if before and (number == 0 or self._is_parted(places[number - 1], before[0].start)):
            return before + ([] if number == 0 or any(one.range.clause for one in before) else leading), True
        shared = leading or groups.get(len(places), [])
        is_class = any(one.range.restriction for one in shared)
        if shared and is_class and self._is_parted(min(place, shared[0].start), max(place, shared[0].start)):
            return [one for one in shared if not one.range.restriction], False
        is_only_one = len(groups) == 1 or bool(leading and not any(0 < other <= number for other in groups))
        return shared, bool(shared) and is_only_one

    def keep(self) -> None:
        """Leave the ranges for the sentences that follow; a narrow one only as a hypothesis, unless it leads in to them."""
        passage = self._passage
        frame, place = passage.for_conditions(passage.sets_stage), passage.sentence.place
        introduces = passage.sets_stage or passage.statement is not None or passage.sentence.text.endswith(":")
        is_lead_in = introduces and not self._places and not passage.title_of
        for letter, groups in self._stated.items():
            whole, is_whole = merged([one for group in groups.values() for one in group])
            if is_whole and (whole.is_plain or is_lead_in):
                frame.ranges[letter] = whole
            else:
                passage.for_conditions(passage.may_set_stage).assume(_as_hypothesis(whole, place))
            if not (whole.is_plain and whole.clause.endswith(">= 0")):
                passage.hypotheses.append(_as_hypothesis(whole, place))

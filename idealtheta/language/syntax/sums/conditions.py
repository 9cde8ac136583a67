"""What stands under a sum or a product: ranges, and conditions such as `n odd`, `3 ∤ n`, `n ≠ 0` or `ab = n`."""

from idealtheta.errors import InvalidInputError
from idealtheta.fields.integers import prime_factors
from idealtheta.language import build
from idealtheta.language.domains import ResidueCondition, moved
from idealtheta.language.names import INFINITY, MINUS_INFINITY, can_be_variable, items_of, whole
from idealtheta.language.shapes import is_whole
from idealtheta.language.syntax.sums.drafts import SIGNED_DIVISORS, Draft, add_divisors, add_progression, add_values
from idealtheta.language.syntax.sums.ranges import (
    Complex,
    between,
    integers_of_set,
    letter,
    letters,
    ranges,
    signs_of_item,
    stepped,
)
from idealtheta.language.tokens import OPENING, ORDER_SIGNS, RELATIONS, SEPARATORS
from idealtheta.language.tree import Among, Between, Expr, Index, Num

_SEPARATORS = SEPARATORS | {":", "and", "\\atop"}
PARITIES = {"\\odd": 1, "\\even": 0}
_DIVISIBILITY = ("|", "divides", "\\nmid")
_SIGNS = {*RELATIONS, *PARITIES, *_DIVISIBILITY, "\\equiv", "\\nequiv"}
_LARGEST_MODULUS = 10**6
_TWO = Num(2)


class DomainReader(Draft):
    """Reads the list under one sign. A condition may come before the range of its letter."""

    def read(self) -> None:
        """The list, up to the bracket that closes it."""
        self.item()
        while self.parser.skip(_SEPARATORS):
            self.item()

    def item(self) -> None:
        """One range or condition, or a group of them."""
        parser = self.parser
        if parser.peek() == "{" and signs_of_item(parser, parser.at + 1, _SIGNS, _SEPARATORS):
            parser.at += 1
            with parser.nested():
                self.read()
            parser.expect("}")
            return
        earlier = len(self.domain.spans)
        with parser.within(self.domain.scope):
            self._relation()
        if parser.peek() in PARITIES and self.domain.spans:  # m, n ≥ 1 odd
            self._parity([span.index for span in self.domain.spans[earlier:] or self.domain.spans[-1:]])

    def _relation(self) -> None:
        parser = self.parser
        places = signs_of_item(parser, parser.at, _SIGNS, _SEPARATORS)
        signs = [parser.texts[at] for at in places]
        subject = parser.texts[parser.at : places[0]] if places else []
        sign = signs[0] if signs else ""
        is_chain = len(signs) > 1 and set(signs) <= ORDER_SIGNS
        if sign == "|" and not subject:
            self._absolute_value()
        elif signs[1:] == ["|"] and (parser.take("0", "<") or parser.take("1", "<=")):
            self._divisibility(is_letter=True)
        elif sign in PARITIES:
            self._parity(self._subjects() if subject else [])
        elif sign in _DIVISIBILITY:
            self._divisibility(is_letter=can_be_variable(parser.peek()) and subject[1:2] in ([], ["_"]))
        elif sign in ("\\equiv", "\\nequiv") or (sign in ("=", "!=") and self._has_modulus(places[0])):
            self._congruence()
        elif sign == "!=":
            self._inequality()
        elif sign == "=" and subject[:1] in (["("], ["gcd"], ["GCD"]) and parser.texts[places[0] + 1] == "1":
            self._coprimality()
        elif sign == "=" and len(subject) > 1 and subject[1] not in (",", "_") and subject[0] != "(":
            self._equation()
        elif sign == "in":
            self._membership()
        elif is_chain and (len(signs) > 2 or sign in (">", ">=")):
            self._chain(places)
        elif signs in (["<"], ["<="]) and subject and can_be_variable(subject[0]):
            self._upper_end()
        else:
            self._range(sign)

    def _range(self, sign: str) -> None:
        parser = self.parser
        for span in ranges(parser):
            assert not isinstance(span, Among | Complex)
            if sign == "=" and parser.peek() == "," and parser.peek(1).isdigit() and parser.peek(2) in (",", "}"):
                self._listed(span)
            else:
                self.domain.narrow(span)

    def _listed(self, span: Between) -> None:
        """The rest of `n = 1, 3, 5, ...` or of `r = 1, 2, 4`."""
        parser, values = self.parser, [span.first or INFINITY]
        while parser.peek() == "," and parser.peek(1).isdigit():
            parser.at += 1
            values.append(parser.expression())
        if not (parser.take(",", "...") or parser.take("...")):
            add_values(self.domain, span.index, values)
            return
        numbers = [whole(value, "a value of the index") for value in values]
        step = numbers[1] - numbers[0]
        if numbers != [numbers[0] + k * step for k in range(len(numbers))]:
            raise InvalidInputError("before '...' the values must rise in equal steps")
        last = parser.expression() if parser.take(",") else INFINITY
        add_progression(self.domain, span.index, values[0], last, Num(step))

    def _subjects(self) -> list[Expr]:
        """`n`, `m + n` or `m, n`."""
        found = [self.parser.expression()]
        while self.parser.take(","):
            found.append(self.parser.expression())
        return found

    def _parity(self, subjects: list[Expr]) -> None:
        """`n odd`, or with no subjects `odd n` and `odd n ≥ 1`."""
        parser = self.parser
        parser.take(":")
        if parser.peek() not in PARITIES:
            raise parser.unexpected("odd or even")
        residue = PARITIES[parser.pop()]
        if not subjects:
            start = parser.at
            subjects = [Index(name) for name in letters(parser)]
            if parser.peek() in _SIGNS:
                parser.at = start
                self._relation()
        self.domain.congruences += [ResidueCondition(subject, _TWO, (residue,)) for subject in subjects]

    def _divisibility(self, is_letter: bool) -> None:
        """`d | n` is the range of d, unless d is an outer index and another range has been given."""
        parser, domain, start = self.parser, self.domain, self.parser.at
        if is_letter:
            index = Index(letter(parser))
            is_outer = parser.is_given(index.name) and index not in domain.indices and bool(domain.spans)
            if not is_outer and (parser.take("|") or parser.take("divides")):
                add_divisors(domain, index, parser.expression())
                return
        parser.at = start
        divisor = parser.expression()
        if isinstance(divisor, Num):
            whole(divisor, "a divisor", 1)
        negated = parser.pop() == "\\nmid"
        start = parser.at
        domain.congruences.append(ResidueCondition(parser.expression(), divisor, negated=negated))
        if parser.peek() == "|" and parser.at == start + 1:  # 4 ∤ d | n
            parser.at = start
            self._divisibility(is_letter=True)

    def _has_modulus(self, sign: int) -> bool:
        """Whether `mod` follows the sign at this place, before any other relation."""
        texts = self.parser.texts
        for at in self.parser.level(sign + 1):
            if texts[at] == "mod" or texts[at : at + 2] == ["(", "mod"]:
                return True
            if texts[at] in _SIGNS:
                break
        return False

    def _residues(self) -> list[Expr]:
        """`1`, `m`, `±1` or `1, 4`. In `1 (4)` and `-1 (4)` the bracket is the modulus."""
        parser = self.parser
        found: list[Expr] = []
        while not found or parser.take(","):
            has_both_signs = parser.take("\\pm")
            if parser.peek(1).isdigit() and parser.peek(2) == "(" and parser.take("-"):
                found.append(build.negative(parser.single()))
                continue
            residue = parser.single() if parser.peek().isdigit() and parser.peek(1) == "(" else parser.expression()
            found += [residue, build.negative(residue)] if has_both_signs else [residue]
        return found

    def _congruence(self) -> None:
        """`n ≡ 1 (mod 4)`, `n ≡ ±1 mod 5`, `m ≡ n (mod 2)` and `n ≢ 0 (3)`."""
        parser = self.parser
        subjects, negated = self._subjects(), parser.pop() in ("\\nequiv", "!=")
        residues = self._residues()
        parser.take("\\quad")
        bracketed = parser.take("(")
        if not (parser.take("mod") or bracketed):
            raise parser.unexpected("a modulus, as in (mod 4)")
        modulus = parser.expression()
        if bracketed:
            parser.expect(")")
        period = whole(modulus, "the modulus", 1) if isinstance(modulus, Num) or len(residues) > 1 else None
        numbers = [int(residue.value) for residue in residues if isinstance(residue, Num) and is_whole(residue)]
        if period and len(numbers) == len(residues):
            classes = tuple(sorted({number % period for number in numbers}))
            self.domain.congruences += [ResidueCondition(subject, modulus, classes, negated) for subject in subjects]
        elif len(residues) == 1:
            differences = (build.minus(subject, residues[0]) for subject in subjects)
            self.domain.congruences += [ResidueCondition(value, modulus, negated=negated) for value in differences]
        else:
            raise InvalidInputError("several residues must all be integers")

    def _coprimality(self) -> None:
        """`(n, 6) = 1` and `gcd(n, 6) = 1`."""
        parser = self.parser
        parser.at += parser.peek() not in OPENING
        items = sorted(parser.bracket().items, key=is_whole)
        parser.expect("=")
        parser.expect("1")
        number = items[-1]
        if len(items) != 2 or not isinstance(number, Num) or not 0 < number.value <= _LARGEST_MODULUS:
            raise InvalidInputError("a condition gcd(n, m) = 1 needs a small positive integer for m")
        primes = prime_factors(whole(number, "the m of gcd(n, m)", 1))
        self.domain.congruences += [ResidueCondition(items[0], Num(prime), negated=True) for prime in primes]

    def _inequality(self) -> None:
        """`n ≠ 0`, `m, n ≠ 0` and `(m, n) ≠ (0, 0)`."""
        subjects = self._subjects()
        self.parser.expect("!=")
        value = self.parser.expression()
        self.unequal += [(subject, value) for subject in subjects]

    def _equation(self) -> None:
        """`ab = n`, in positive integers, and `i + j = n`."""
        parser, domain = self.parser, self.domain
        first = Index(letter(parser))
        is_addition = parser.take("+")
        parser.take("*")
        second = Index(letter(parser))
        parser.expect("=")
        total = parser.expression()
        if first == second or second in domain.values:
            raise InvalidInputError("an equation under a sum is ab = n or i + j = n, in two new letters")
        if is_addition:
            self.additions.append((first, second, total))
        else:
            add_divisors(domain, first, total)
            domain.values[second] = build.product(total, build.reciprocal(first))

    def _last(self) -> Expr:
        """The last integer that `< x` or `≤ x` allows."""
        is_strict = self.parser.take("<")
        if not is_strict:
            self.parser.expect("<=")
        return moved(self.parser.expression(), -is_strict)

    def _absolute_value(self) -> None:
        """`|j| ≤ n`."""
        self.parser.expect("|")
        index = Index(letter(self.parser))
        self.parser.expect("|")
        last = self._last()
        self.domain.narrow(between(index, build.negative(last), last))

    def _upper_end(self) -> None:
        """`n < 0`, and the `d < n` after `d | n`. A lone `n ≤ N` does not say where it starts."""
        index, last = Index(letter(self.parser)), self._last()
        if not (self.domain.span_of(index) or (isinstance(last, Num) and last.value <= 0)):
            raise InvalidInputError(f"say from where {index.name} runs, as in _{{1 <= {index.name} <= 5}}")
        self.domain.narrow(between(index, MINUS_INFINITY, last))

    def _chain(self, places: list[int]) -> None:
        """`m > n > 0`, `n ≥ k ≥ 0` and `0 < m < n < ∞`. The greatest member is an index too, if it is a new letter."""
        parser = self.parser
        signs = [parser.texts[at] for at in places]
        if len({sign[0] for sign in signs}) > 1:
            raise InvalidInputError("a chain of inequalities must rise or fall throughout")
        is_falling = signs[0][0] == ">"
        is_letter = can_be_variable(parser.peek()) and parser.peek(1) in (signs[0], "_")
        is_unbounded = is_falling and is_letter and not parser.is_given(parser.peek())
        members: list[Expr] = [INFINITY, Index(letter(parser))] if is_unbounded else [parser.expression()]
        for place, sign in enumerate(signs, 1):
            parser.expect(sign)
            members.append(Index(letter(parser)) if place < len(signs) else parser.expression())
        steps = [int(sign in ("<", ">")) for sign in ([">=", *signs] if is_unbounded else signs)]
        if is_falling:
            members, steps = members[::-1], steps[::-1]
        for at, index in enumerate(members[1:-1]):
            assert isinstance(index, Index)
            first, last = stepped(members[at], steps[at]), stepped(members[-1], -sum(steps[at + 1 :]))
            self.domain.narrow(between(index, first, last))

    def _membership(self) -> None:
        """`n ∈ Z`, `n ∈ N`, `n ∈ 2Z + 1`, `n ∈ Z + 1/2`, `n ∈ Z \\ {0}` and `r ∈ {1, 2}`."""
        parser, domain, start = self.parser, self.domain, self.parser.at
        indices = [Index(name) for name in letters(parser)]
        parser.expect("in")
        if parser.take("divisors") and len(indices) == 1:
            add_divisors(domain, indices[0], parser.bracket().items[0])
            return
        shift = self._leading_shift()
        step = parser.single() if parser.peek().isdigit() else build.ONE
        if (integers := integers_of_set(parser)) is None:
            parser.at = start
            for span in ranges(parser):
                if not isinstance(span, Among):
                    raise InvalidInputError("the index of a sum or a product runs over integers")
                add_values(domain, span.index, span.values)
            return
        is_divisor = any(congruence.modulus in indices for congruence in domain.congruences)
        if is_divisor and integers.first == MINUS_INFINITY:
            raise InvalidInputError(SIGNED_DIVISORS)
        if parser.peek(1) in ("[", "{") and (parser.take("\\setminus") or parser.take("-")):
            self._removed(indices)
        elif parser.peek() in ("+", "-") and shift is None:
            shift = parser.expression()
        for index in indices:
            domain.narrow(between(index, integers.first or build.ONE, INFINITY))
            if shift is not None or step != build.ONE:
                domain.values[index] = build.total((build.product(step, index), *filter(None, [shift])))
        if integers.first is None:
            domain.naturals += indices

    def _leading_shift(self) -> Expr | None:
        """The `1/2 +` before a Z."""
        parser = self.parser
        if not (parser.peek() == "\\frac" or (parser.peek().isdigit() and parser.peek(1) in ("/", "+"))):
            return None
        shift = build.product(*parser.factors())
        parser.expect("+")
        return shift

    def _removed(self, indices: list[Index]) -> None:
        """The `{0}` or `{(0, 0)}` that is taken out of a set."""
        for value in self.parser.bracket().items:
            coordinates = items_of(value) if value != build.ZERO else (build.ZERO,) * len(indices)
            if len(coordinates) != len(indices):
                raise InvalidInputError("a point that is taken out needs one value for each index")
            self.domain.excluded.append(dict(zip(indices, coordinates, strict=True)))

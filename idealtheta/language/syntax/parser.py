"""The grammar of expressions, by recursive descent."""

import re
from fractions import Fraction

from idealtheta.language import build
from idealtheta.language.derived import double_factorial, factorial, gaussian_binomial
from idealtheta.language.names import call
from idealtheta.language.nodes import nodes_in
from idealtheta.language.shapes import factors_of, is_period, is_special, letter_of
from idealtheta.language.syntax.brackets import bracketed, subscript
from idealtheta.language.syntax.derivatives import evaluated, leibniz_fraction, operator_in_brackets, slashed_operator
from idealtheta.language.syntax.grammar import Bracketed, Grammar
from idealtheta.language.syntax.named import alone, named
from idealtheta.language.tokens import END, OPENING
from idealtheta.language.tree import Add, Call, Expr, Num, Pow, Sym, free_indices, symbols, walk

_BASES_OF_EXP = (Sym("e"), Sym("E"), Call("E", ()))

_WITHOUT_ARGUMENT = (*OPENING, "\\frac", "\\sqrt", "sift", "sqrt", "U", "T", "D")
"""How a factor starts that is not a function at its own argument."""


class Parser(Grammar):
    """Reads the tokens of one formula."""

    def expression(self) -> Expr:
        if self.has_dots:
            from idealtheta.language.syntax.ellipses import continued_fraction, continued_sum

            if fraction := continued_fraction(self):
                return fraction
        terms = [self.term()]
        while self.texts[self.at] in ("+", "-", "\\pm", "\\mp"):
            if self.texts[self.at + 1] == "...":
                terms = continued_sum(self, terms)
            else:
                terms.append(self.term())
        if self.take("\\over"):
            with self.nested():
                below = self.expression()
            return build.product(build.total(terms), build.reciprocal(below))
        return build.total(terms)

    def _sign(self) -> list[Expr]:
        minus = False
        while (text := self.texts[self.at]) in ("+", "-"):
            minus ^= text == "-"
            self.at += 1
        return [build.MINUS_ONE] if minus else []

    def _both_signs(self) -> list[Expr]:
        """A ± or a ∓. In an exponent, as in (z^±1; q), it may ask for a product of two factors, and is not read."""
        text = self.texts[self.at]
        if text not in ("\\pm", "\\mp") or self.texts[self.at - 2 : self.at] == ["^", "{"]:
            return []
        self.at += 1
        if self.sign is None:
            self.sign = self.unused_index("s")
            self.doubts.append("± may mean both signs, one of them, or a product over both; write each case")
        return [self.sign] if text == "\\pm" else [build.MINUS_ONE, self.sign]

    def term(self) -> Expr:
        """A signed product, with or without `*`."""
        factors = self.factors()
        return factors[0] if len(factors) == 1 else build.product(*factors)

    def factors(self) -> list[Expr]:
        factors, slash, has_slash = self._both_signs() or self._sign(), 0, False
        start = self.at
        factors.append(self.factor())
        while True:
            text = self.texts[self.at]
            if text == "..." or (text == "*" and self.peek(1) == "..."):
                from idealtheta.language.syntax.ellipses import continued

                self.take("*")
                if has_slash:
                    raise self.error("it is not clear how far the bar reaches; put the product with '...' in brackets")
                factors = continued(self, factors)
            elif text in ("*", "/"):
                has_slash = has_slash or text == "/"
                slash = self.at if text == "/" else 0
                self.at += 1
                factors += self._sign()
                start, factor = self.at, self.factor()
                factors.append(build.reciprocal(factor) if slash else factor)
            elif slash and self._is_under_the_slash():
                factors.append(build.reciprocal(self.factor()))
            elif self.starts_factor():
                self._check_juxtaposition(slash)
                slash, previous, start = 0, start, self.at
                factors.append(self.factor())
                if text in ("(", "[") and not self.mathematica:
                    self._check_bracket(previous, start, *factors[-2:])
            elif text == "|" and self.peek(1) == "_":
                factors = evaluated(self, factors)
            elif text == "|" and self.peek(1)[:1] in ("U", "T") and self.peek(1) not in self.names:
                if (image := slashed_operator(self, factors)) is None:
                    return factors
                factors = image
            else:
                return factors

    def _is_under_the_slash(self) -> bool:
        """Whether the next letter goes on with a run such as the ab of (c/ab; q), which books on q-series set for c/(ab)."""
        is_run = all(len(text) == 1 and text.isalpha() for text in (self.peek(-1), self.peek())) and not self.spaced()
        return is_run and not self.mathematica and bool(self.find({";"}, self.at))

    def _check_juxtaposition(self, slash: int) -> None:
        """Refuse a product without `*` that may as well be something else. Mathematica's own rules leave no doubt."""
        text, previous = self.peek(), self.texts[self.at - 1]
        if re.fullmatch(r"[eE]\d*", text) and previous[0].isdigit() and not self.spaced():
            signed = len(text) == 1 and self.peek(1) in ("+", "-") and self.peek(2).isdigit()
            is_name = text in ("E2", "E4", "E6") or (text == "E" and not self._is_tight(3))
            if (signed or len(text) > 1) and not is_name:
                raise self.error("this may be a power of ten or a variable; write 2*10^5 or 2*e5")
        if self.mathematica:
            return
        if text[0].isdigit() and not self._is_power_after_a_factor():
            raise self.error("this number may be a factor, or an exponent that lost its place; write * or ^ before it")
        fraction = slash == self.at - 2 and previous.isdigit() and self.texts[slash - 1].isdigit()
        if slash and not (fraction and self.spaced() and self.texts[slash - 2] not in ("^", "_")):
            raise self.error("a/b c has two readings, (a/b)*c and a/(b*c); write * or brackets to settle it")

    def _is_power_after_a_factor(self) -> bool:
        """Whether the next number has an exponent and cannot go on with the digits before it, as in (n!)^4 396^(4n)."""
        previous, script = self.peek(-1), self.peek(-2) if self.at > 1 else ""
        is_complete = previous in (")", "}", "!") or script == "^" or (script == "_" and previous.isalpha())
        return self.peek(1) == "^" and (is_complete or (previous == "pi" and self.spaced()))

    def _is_tight(self, count: int) -> bool:
        """Whether the next tokens have no space between them."""
        return all(self.tokens[at].end == self.tokens[at + 1].start for at in range(self.at, self.at + count - 1))

    def _check_bracket(self, previous: int, start: int, before: Expr, factor: Expr) -> None:
        """Refuse a bracket after a factor where it may be an equation number, or the argument of what stands before."""
        is_label = self.texts[start + 1].isdigit() or self.texts[start + 1] in ("i", "v", "x")
        if is_label and self.texts[start + 2 : start + 4] == [")", END]:
            raise self.error("this may be an equation number or a factor; delete it, or write * before it", start)
        if self.texts[start - 1] not in (")", "]", "}", "oo") or self.texts[self.past(start)] in ("_", "oo"):
            return
        inside = factor.base if self.texts[self.past(start)] == "^" and isinstance(factor, Pow) else factor
        if free_indices(factor) or not any(map(is_special, walk(before))):
            return
        is_argument = any(build.monomial(inside, Sym(letter)) for letter in "qx")
        if self.texts[previous] in _WITHOUT_ARGUMENT:
            is_point = symbols(inside) - {"I", "pi", "q"} and not any(map(is_special, walk(inside)))
            is_argument = is_argument or is_period(inside) or bool(is_point and not self._is_polynomial(inside, before))
        if is_argument:
            cause = "this bracket may be a factor or an argument; write * before it, or define let A(q) = ... and use A"
            raise self.error(cause, start)

    @staticmethod
    def _is_polynomial(inside: Expr, before: Expr) -> bool:
        """Whether a bracket is a sum such as `1 - x*q`, which is no point, or follows factors that have their points."""
        has_number = isinstance(inside, Add) and any(isinstance(term, Num) for term in inside.terms)
        return has_number or "q" in symbols(inside) or any(map(letter_of, walk(before)))

    def factor(self, in_exponent: bool = False) -> Expr:
        text = self.texts[self.at]
        if text[:1].isalpha():
            base = named(self, in_exponent)
        elif text in OPENING:
            base = operator_in_brackets(self) or bracketed(self)
        elif text == "\\frac":
            self.at += 1
            base = leibniz_fraction(self) or build.product(self._argument(), build.reciprocal(self._argument()))
        elif text == "\\sqrt":
            self.at += 1
            root = self.bracket().items[0] if self.peek() == "[" else None
            base = build.power(self._argument(), build.reciprocal(root)) if root else Call("sqrt", (self._argument(),))
        elif text in ("\\binom", "\\qbinom"):
            base = self._binomial()
        elif text == "\\legendre":
            self.at += 1
            base = call("kronecker", (self._argument(), self._argument()))
        else:
            base = self._number()
        if self.texts[self.at] == "!" and not in_exponent:
            self.at += 1
            if isinstance(base, Pow) and self.peek(-2) != ")":
                raise self.error("this may be the factorial of a power or of its exponent; write factorial(...)")
            base = double_factorial(base) if self.take("!") else factorial(base)
        if not self.take("^"):
            return base
        is_plain = all(not isinstance(part, Add | Call) for part in factors_of(base)) or base in _BASES_OF_EXP
        return self.raised(base, self.exponent(is_plain))

    def _binomial(self) -> Expr:
        """`\\binom{n}{k}`. In square brackets, or with a base for its subscript, it is Gauss's."""
        is_gaussian = self.peek() == "\\qbinom"
        self.at += 1
        top, bottom = self._argument(), self._argument()
        base = subscript(self) if self.take("_") else None
        if base is None and not is_gaussian:
            return call("binomial", (top, bottom))
        if base is None and "q" not in self.texts:
            raise self.error("this may be a Gaussian binomial or a Stirling number; give it its base as a subscript")
        if any(number.value < 0 for number in nodes_in(Num, top)):
            self.doubts.append("a Gaussian binomial with a negative top may be 0 or not; write it with qpoch")
        return gaussian_binomial(top, bottom, base or build.Q)

    def raised(self, base: Expr, exponent: Expr) -> Expr:
        """A power; that of the letter e is the exponential function, unless the exponent is a plain number."""
        is_number = isinstance(exponent, Num) and not (self.mathematica and base == _BASES_OF_EXP[-1])
        if not is_number and base in _BASES_OF_EXP and not self.is_given(str(letter_of(base))):
            self.exponential_base = base
            return Call("exp", (exponent,))
        return build.power(base, exponent)

    def exponent(self, plain: bool = False) -> Expr:
        if self.peek() == "1" and self.peek(1) == "/" and self.peek(2).isdigit() and self.peek(-1) == "^":
            raise self.error("x^1/n has two readings, x^(1/n) and x/n; write one of these")
        self.descend()
        outer, self.in_plain_power = self.in_plain_power, plain
        exponent = build.product(*self._sign(), self.factor(in_exponent=True))
        self.in_plain_power = outer
        self.depth -= 1
        return exponent

    def single(self) -> Expr:
        if not self.peek()[:1].isalpha():
            return self._number()
        start = self.at
        return alone(self, self.pop(), start)

    def _number(self) -> Num:
        whole, _, decimals = self.peek().partition(".")
        if not (whole + decimals).isdigit():
            raise self.unexpected("a number, a name or a bracket")
        self.at += 1
        digits = build.integer(whole + decimals)
        return build.number(Fraction(digits, 10 ** len(decimals))) if decimals else Num(digits)

    def _argument(self) -> Expr:
        """The argument of a LaTeX command: a group, or one number or name."""
        text = self.peek()
        if text in OPENING:
            return self.lone_item("expected one expression in this bracket, but found a list")
        if text == "\\frac":
            with self.nested():
                return self.factor(in_exponent=True)
        return named(self, True) if text[:1].isalpha() else self._number()

    def bracket(self) -> Bracketed:
        bracket = self.brackets.pop(self.at, None)
        if bracket is None:
            if self.peek() not in OPENING:
                raise self.unexpected("'('")
            closing = OPENING[self.pop()]
            self.descend()
            items, separators = [self.expression()], ""
            while self.peek() in (",", ";", "|"):
                separators += self.pop()
                items.append(self.expression())
            self.expect(closing)
            self.depth -= 1
            bracket = Bracketed(items, separators, self.at)
        self.at = bracket.end
        return bracket

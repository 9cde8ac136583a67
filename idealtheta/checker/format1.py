"""The statement of a certificate in format 1, which is text. What this file accepts, and makes of it, must never change.

It takes the one notation in which format 1 was written, down to its spaces:

    statement = sum " = " sum {" = " sum} [" (mod " digits ")"] [" where q = exp(" ["2*"] "pi*I*tau)"]
    sum       = ["-"] term {(" + " | " - ") term}
    term      = factor {"*" factor} ["/" factor]
    factor    = base ["^" (digits | letter | "(" sum ")")]
    base      = digits | letter | "f" digits | "(" sum ")" | function {"'"} ["(" sum {(", " | " | ") sum} ")"]

Every letter is a constant or a variable, whatever it may have come to mean in the language.
"""

import re

from idealtheta.bounds import require
from idealtheta.checker.reading import Claimed, RejectedError, demand
from idealtheta.language import build
from idealtheta.language.tree import Add, Call, Expr, Nome, Num, Statement, Sym, children, symbols, walk

_THETAS = {"theta1", "theta2", "theta3", "theta4"}
_ELLIPTIC = {"wp", "sn", "cn", "dn"}
_JACOBI = {*_THETAS, *_ELLIPTIC, "jtheta"}
_OF_TAU = {"eta", "E2", "E4", "E6", "j", "lambda"}
_OF_Q = {"f", "phi", "psi", "chi", "G", "H", "R", "a", "b", "c"}
_ELEMENTARY = {"exp", "sqrt"}
ARGUMENT_COUNTS = {
    **dict.fromkeys(_ELLIPTIC | _OF_TAU | _OF_Q | _ELEMENTARY, (1,)),
    **dict.fromkeys({*_THETAS, "f"}, (1, 2)),
    "qpoch": (2,),
    "jtheta": (3,),
    "sift": (3,),
}

_WHERE = {"theta": " where q = exp(pi*I*tau)", "eta": " where q = exp(2*pi*I*tau)"}
_MODULUS = re.compile(r" \(mod ([1-9][0-9]*)\)\Z")
_TOKEN = re.compile(r"[A-Za-z][A-Za-z0-9]*|[0-9]+| [-+=|] |, |.", re.DOTALL)
_DIGITS = re.compile(r"0|[1-9][0-9]*")
_EULER = re.compile(r"f[1-9][0-9]*")
_LETTER = re.compile(r"[A-Za-z][0-9]*|pi|tau|alpha|beta|gamma|delta")
_NO_LETTER = re.compile(r"i|j|[fu][0-9]+|E(2|4|6|8|10|12|14)")
_END = ""


def _is_period(node: Expr) -> bool:
    return symbols(node) == {"tau"} and not any(isinstance(part, Call) for part in walk(node))


def _looks_like_a_factor(node: Expr) -> bool:
    """Whether a bracket after a name was taken for a factor and never for an argument, as in a(1 + q) or G(f1)."""
    waiting, found = [node], isinstance(node, Add) and symbols(node) == {"q"}
    while waiting:
        part = waiting.pop()
        if isinstance(part, Call) and part.name not in _ELEMENTARY:
            found = True
        elif isinstance(part, Sym) and part.name not in ("q", "I"):
            return False
        else:
            waiting.extend(children(part))
    return found


def _is_plain(call: Call) -> bool:
    """Whether the arguments mean what they say. Others, as in theta3(q) or eta(z), were rewritten before printing."""
    name, last = call.name, call.args[-1]
    if len(call.args) == 1 and name in _THETAS | _OF_TAU | _OF_Q | {"etaq"} and _looks_like_a_factor(last):
        return False
    if name in _OF_TAU or (name in _THETAS and len(call.args) == 2):
        return "tau" in symbols(last) and "q" not in symbols(last)
    if name in _THETAS:
        is_nome = "q" in symbols(last) and symbols(last) <= {"q", "I", "pi"}
        return not (is_nome or _is_period(last))
    return name != "jtheta" or call.args[0] in (Num(1), Num(2), Num(3), Num(4))


def _x_stands_for_q(calls: list[Call], letters: set[str]) -> bool:
    """Whether x stands where only q can and nowhere where q cannot. Such an x was replaced by q before printing."""
    x = Sym("x")
    if "x" not in letters or "q" in letters:
        return False
    for call in calls:
        position = call.args[1 if call.name == "jtheta" else 0]
        may_be_nome = call.name in _THETAS and len(call.args) == 1 and build.monomial(position, x)
        if call.name in _JACOBI | _OF_TAU and "x" in symbols(position) and not may_be_nome:
            return False
    return any(call.name in {*_OF_Q, "qpoch", "jtheta"} and build.monomial(call.args[-1], x) for call in calls)


def _customary_nome(functions: set[str], letters: set[str]) -> Nome | None:
    """The nome of a text that names none, if it has one."""
    if not functions & _JACOBI:
        return "eta"
    has_q = "q" in letters or functions & {"euler", "sift"}
    has_tau = "tau" in letters or functions & _OF_TAU
    return None if has_q and has_tau else "theta"


class _Parser:
    """Reads the sides, by recursive descent."""

    def __init__(self, text: str) -> None:
        self._tokens = [*_TOKEN.findall(text), _END]
        self._at = 0
        self._depth = 0

    def _peek(self) -> str:
        return self._tokens[self._at]

    def _take(self, token: str) -> bool:
        found = self._peek() == token
        self._at += found
        return found

    def _next(self) -> str:
        self._expect(self._peek() != _END)
        self._at += 1
        return self._tokens[self._at - 1]

    def _expect(self, condition: object) -> None:
        if not condition:
            place = sum(map(len, self._tokens[: self._at]))
            raise RejectedError(f"the statement is not in the notation of format 1, near character {place}")

    def sides(self) -> tuple[Expr, ...]:
        """All the text."""
        sides = [self._sum()]
        while self._take(" = "):
            sides.append(self._sum())
        self._expect(len(sides) > 1 and self._peek() == _END)
        return tuple(sides)

    def _sum(self) -> Expr:
        require("nesting", self._depth, "the depth of nesting")
        self._depth += 1
        terms = [self._term(self._take("-"))]
        while self._peek() in (" + ", " - "):
            terms.append(self._term(self._next() == " - "))
        self._depth -= 1
        return build.total(terms)

    def _term(self, negative: bool) -> Expr:
        factors: list[Expr] = [Num(-1)] if negative else []
        factors.append(self._factor())
        while self._take("*"):
            factors.append(self._factor())
        if self._take("/"):
            factors.append(build.reciprocal(self._factor()))
        return factors[0] if len(factors) == 1 else build.product(*factors)

    def _factor(self) -> Expr:
        base = self._base()
        if not self._take("^"):
            return base
        self._expect(self._peek() != "1")  # x^1/2 has two readings
        exponent = self._plain_base(self._next())
        self._expect(isinstance(exponent, Num) or base not in (Sym("e"), Sym("E")))  # which was exp(...)
        return build.power(base, exponent)

    def _base(self) -> Expr:
        token = self._next()
        if token in _THETAS or (token in ARGUMENT_COUNTS and self._peek() in ("'", "(")):
            return self._call(token)
        if _EULER.fullmatch(token):
            return Call("euler", (Num(build.integer(token[1:])),))
        return self._plain_base(token)

    def _plain_base(self, token: str) -> Expr:
        """A number, a letter or a bracket, which starts with this token."""
        if _DIGITS.fullmatch(token):
            return Num(build.integer(token))
        if token == "(":
            inside = self._sum()
            self._expect(self._take(")"))
            return inside
        self._expect(_LETTER.fullmatch(token) and not _NO_LETTER.fullmatch(token))
        return Sym(token)

    def _call(self, name: str) -> Call:
        order = 0
        while self._take("'"):
            order += 1
        require("derivative", order, "the order of a derivative")
        self._expect(not order or name in {*_THETAS, "jtheta", "wp"})
        if not self._take("("):
            self._expect(name in _THETAS)
            return Call(name, (Num(0),), order)
        args = [self._sum()]
        has_bar = name in _THETAS and self._take(" | ")
        if has_bar:
            args.append(self._sum())
        while self._take(", "):
            args.append(self._sum())
        self._expect(self._take(")") and len(args) in ARGUMENT_COUNTS[name])
        if name in _THETAS and len(args) == 2 and not has_bar:
            self._expect("q" in symbols(args[1]))
            name, args = "jtheta", [Num(int(name[-1])), *args]
        elif name == "eta" and "q" in symbols(args[0]):
            name = "etaq"
        call = Call(name, tuple(args), order)
        self._expect(_is_plain(call))
        return call


def read_format_1(text: str, nome: Nome) -> Claimed:
    """What the `statement` and the `nome` of a certificate in format 1 say.

    The text names the nome exactly where the functions in it do not settle that.
    """
    claim = text.removesuffix(_WHERE[nome])
    demand(not claim.endswith(tuple(_WHERE.values())), "the statement names another nome")
    congruence = _MODULUS.search(claim)
    modulus = build.integer(congruence[1]) if congruence else None
    sides = _Parser(claim[: congruence.start()] if congruence else claim).sides()
    calls, letters = [node for node in walk(*sides) if isinstance(node, Call)], symbols(*sides)
    demand(not _x_stands_for_q(calls, letters), "the statement is not in the notation of format 1: it has x for q")
    is_customary = _customary_nome({call.name for call in calls}, letters) == nome
    return Claimed(Statement(sides, nome, modulus), claim if is_customary else claim + _WHERE[nome])

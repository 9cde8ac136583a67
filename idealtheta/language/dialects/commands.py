"""What is typed around an equation in Mathematica: `FullSimplify[…]`, `… // Simplify`, `… /. q -> x`, `With[…]`, `f@x`."""

from idealtheta.language.tokens import OPENING, Token, partners, split_at, texts_of

_SIMPLIFIERS = frozenset({"Simplify", "FullSimplify", "FunctionExpand", "RootReduce", "Expand", "Together", "Refine"})
_MOST_COMMANDS = 8
_MOST_PREFIXES = 200


def _joined(tokens: list[Token]) -> list[Token]:
    """The signs of two characters as one token each."""
    out: list[Token] = []
    for token in tokens:
        sign = out[-1].text + token.text if out and out[-1].end == token.start else ""
        if sign in ("//", "/.", "->"):
            out[-1] = Token(sign, out[-1].start, token.end)
        else:
            out.append(token)
    return out


def _inside(tokens: list[Token], opening: str) -> list[Token] | None:
    """The content of a bracket that is all of the tokens."""
    is_one = len(tokens) > 1 and tokens[0].text == opening and tokens[-1].text == OPENING[opening]
    return tokens[1:-1] if is_one and partners(texts_of(tokens)).get(0) == len(tokens) - 1 else None


def _hypotheses(tokens: list[Token]) -> list[Token]:
    """`{q -> x, z -> 0}` or `Assumptions -> 0 < q < 1` as what may follow `where`."""
    tokens = tokens[2:] if texts_of(tokens[:2]) == ["Assumptions", "->"] else tokens
    spelt = {"->": "=", "\\quad": ","}
    return [token._replace(text=spelt.get(token.text, token.text)) for token in _inside(tokens, "{") or tokens]


def _unwrapped(tokens: list[Token]) -> tuple[list[Token], list[Token]] | None:
    """What the outermost command works on, and what that command assumes."""
    if len(tokens) > 2 and tokens[-2].text == "//" and tokens[-1].text in _SIMPLIFIERS:
        return tokens[:-2], []
    if len(parts := split_at(tokens, {"/."})) == 2:
        return _inside(parts[0], "(") or parts[0], _hypotheses(parts[1])
    items = split_at(inside, {","}) if (inside := _inside(tokens[1:], "[")) else []
    if len(items) in (1, 2) and tokens[0].text in _SIMPLIFIERS:
        return items[0], _hypotheses(items[1]) if len(items) == 2 else []
    if len(items) == 2 and tokens[0].text in ("With", "Block", "Assuming"):
        return items[1], _hypotheses(items[0])
    return None


def _bracketed(tokens: list[Token]) -> list[Token]:
    """`Sqrt@2` as `Sqrt[2]`. The sign binds more tightly than any other."""
    places = [at for at, token in enumerate(tokens[:-1]) if token.text == "@" and at and tokens[at - 1].text.isalpha()]
    for at in reversed(places[:_MOST_PREFIXES]):
        closer = partners(texts_of(tokens))
        end = closer.get(at + 1, at + 1) + 1
        if end < len(tokens) and tokens[end].text == "[":
            end = closer.get(end, end) + 1
        brackets = tokens[at]._replace(text="["), tokens[end - 1]._replace(text="]")
        tokens = [*tokens[:at], brackets[0], *tokens[at + 1 : end], brackets[1], *tokens[end:]]
    return tokens


def without_commands(tokens: list[Token]) -> list[Token]:
    """The equation alone, with its rules and assumptions after `where`."""
    tokens, hypotheses = _bracketed(_joined(tokens)), []
    for _ in range(_MOST_COMMANDS):
        if not (found := _unwrapped(tokens)):
            break
        tokens, assumed = found
        if assumed:
            hypotheses += [assumed[0]._replace(text="where", whole=True), *assumed]
    return tokens + hypotheses

"""The ways to define a macro, and what one use of it gives."""

import re
from collections.abc import Callable
from typing import NamedTuple

from idealtheta.language.documents.markup.tokens import Stream, TexToken, text_of, tokens_of


class Parameter(NamedTuple):
    """How an argument is found: up to a delimiter, in square brackets if it has a default, or else as a group."""

    delimiter: tuple[str, ...] = ()
    default: list[TexToken] | None = None


class Macro(NamedTuple):
    """A body, and what must follow the name: a `prefix`, then the arguments."""

    body: list[TexToken]
    parameters: tuple[Parameter, ...] = ()
    prefix: tuple[str, ...] = ()
    takes_size: bool = False
    """Whether a star or a size in square brackets may follow the name, as it may for a pair of delimiters."""

    def arguments(self, stream: Stream) -> list[list[TexToken]]:
        """Read the arguments of one use."""
        if self.takes_size and not stream.take("*"):
            stream.option()
        for text in self.prefix:
            stream.take(text)
        return [_argument(stream, parameter) for parameter in self.parameters]

    def expansion(self, call: TexToken, arguments: list[list[TexToken]]) -> list[TexToken]:
        """The body at the place of the call. The arguments keep their own places."""
        depth, found = call.depth + 1, []
        file, line = call.file, call.line
        for token in self.body:
            if number := _number_of(token.text, len(arguments)):
                argument = arguments[number - 1]
                found += [one if one.depth < 0 else one._replace(depth=max(one.depth, depth)) for one in argument]
            else:
                found.append(
                    TexToken("#" if token.text == "##" else token.text, file, line, min(token.depth, 0) or depth)
                )
        return found

    def size(self, arguments: list[list[TexToken]]) -> int:
        """The number of tokens in the `expansion`, and of those that were read for it."""
        numbers = (_number_of(token.text, len(arguments)) for token in self.body)
        return 1 + sum(map(len, arguments)) + sum(len(arguments[number - 1]) if number else 1 for number in numbers)


def _number_of(text: str, count: int) -> int:
    """The 2 of `#2`; 0 for any other token."""
    return int(text[1]) if text[0] == "#" and text[1:].isdigit() and int(text[1]) <= count else 0


def _argument(stream: Stream, parameter: Parameter) -> list[TexToken]:
    if parameter.default is not None:
        given = stream.option()
        return parameter.default if given is None else given
    if not parameter.delimiter:
        return stream.argument()
    found: list[TexToken] = []
    depth, length = 0, len(parameter.delimiter)
    while stream:
        found.append(stream.single())
        depth += (found[-1].text == "{") - (found[-1].text == "}")
        if depth <= 0 and tuple(token.text for token in found[-length:]) == parameter.delimiter:
            return found[:-length]
    return found


def _body(stream: Stream) -> list[TexToken]:
    """The body of a definition. In one that another has made, `##1` has become `#` and `1`, which are joined."""
    source, body = Stream(stream.argument()), []
    while source:
        token = source.pop()
        body.append(token.spelt("#" + source.single().text) if token.text == "#" and source.peek() else token)
    return body


def _counted_parameters(stream: Stream) -> tuple[Parameter, ...]:
    """Those of `[2][default]`."""
    count, default = text_of(stream.option() or []), stream.option()
    number = int(count) if re.fullmatch("[0-9]", count) else 0
    return tuple(Parameter(default=None if place else default) for place in range(number))


def _command(stream: Stream) -> dict[str, Macro]:
    stream.take("*")
    name = text_of(stream.argument())
    parameters = _counted_parameters(stream)
    return {name: Macro(_body(stream), parameters)}


def _primitive(stream: Stream) -> dict[str, Macro]:
    name = text_of(stream.argument())
    stream.skip_spaces()
    delimiters: list[list[str]] = [[]]
    while stream.peek() not in ("", "{"):
        text = stream.single().text
        if text == "#" and stream.peek()[:1].isdigit():
            stream.single()
        if text[0] == "#":
            delimiters.append([])
        elif text != " ":
            delimiters[-1].append(text)
    prefix, *others = map(tuple, delimiters)
    return {name: Macro(_body(stream), tuple(map(Parameter, others)), prefix)}


def _specified(stream: Stream) -> dict[str, Macro]:
    """`\\NewDocumentCommand`, if its arguments are of the kinds m and O."""
    name, kinds, body = text_of(stream.argument()), Stream(stream.argument()), _body(stream)
    parameters = []
    while kinds:
        kind = kinds.single().text
        if kind not in "mO +":
            return {}
        if kind in "mO":
            parameters.append(Parameter(default=kinds.argument() if kind == "O" else None))
    return {name: Macro(body, tuple(parameters))}


def _operator(stream: Stream) -> dict[str, Macro]:
    stream.take("*")
    name, word = text_of(stream.argument()), stream.argument()
    return {name: Macro([*tokens_of("\\operatorname{", ""), *word, *tokens_of("}", "")])}


def _delimiters(stream: Stream) -> dict[str, Macro]:
    name, left, right = text_of(stream.argument()), stream.argument(), stream.argument()
    return {name: Macro([*left, *tokens_of(" #1", ""), *right], (Parameter(),), takes_size=True)}


def _environment(stream: Stream) -> dict[str, Macro]:
    stream.take("*")
    name = text_of(stream.argument())
    parameters = _counted_parameters(stream)
    return {f"\\begin{{{name}}}": Macro(_body(stream), parameters), f"\\end{{{name}}}": Macro(_body(stream))}


DEFINERS: dict[str, Callable[[Stream], dict[str, Macro]]] = {
    **dict.fromkeys(("\\newcommand", "\\renewcommand", "\\providecommand", "\\DeclareRobustCommand"), _command),
    **dict.fromkeys(("\\def", "\\gdef", "\\edef", "\\xdef"), _primitive),
    **{f"\\{verb}DocumentCommand": _specified for verb in ("New", "Renew", "Provide", "Declare")},
    **dict.fromkeys(("\\newenvironment", "\\renewenvironment"), _environment),
    "\\DeclareMathOperator": _operator,
    "\\DeclarePairedDelimiter": _delimiters,
}
"""For each command that defines macros, what reads the rest of the definition."""

"""Expanding the author's macros and bringing in files. Only text is replaced by text: nothing is run."""

from contextlib import suppress

from idealtheta.bounds import current_limits, remedy, require
from idealtheta.errors import IdealThetaError, InvalidInputError, LimitError
from idealtheta.language.documents.markup.folder import Folder
from idealtheta.language.documents.markup.macros import DEFINERS, Macro
from idealtheta.language.documents.markup.tokens import TROUBLE, Stream, TexToken, text_of, tokens_of
from idealtheta.language.source import quoted

_END_OF_FILE = "\\ end of file"
_INPUTS = ("\\input", "\\include", "\\subfile", "\\import", "\\subimport")
_PACKAGES = ("\\usepackage", "\\RequirePackage")
_NO_CONDITIONALS = ("\\iff", "\\ifthenelse", "\\iflanguage", "\\iftoggle", "\\ifbool", "\\ifstrempty", "\\ifblank")
_GROUPING = {"{": True, "\\begingroup": True, "\\bgroup": True, "}": False, "\\endgroup": False, "\\egroup": False}
"""Whether each opens a group or closes one."""
_ALWAYS_GLOBAL = ("\\gdef", "\\xdef")
_SHARE_OF_ONE_USE = 10  # one use of a macro may take this part of the limit expanded_size
_GROWTH = 20  # past that limit, all the macros together may make a document so many times as long


class MacroExpander:
    """Reads tokens, and gives those that are left when every macro is expanded."""

    def __init__(self, tokens: list[TexToken], folder: Folder | None) -> None:
        self._stream = Stream(tokens)
        self._folder = folder
        self._out: list[TexToken] = []
        self._macros: dict[str, Macro | None] = {}
        self._groups: list[dict[str, Macro | None]] = []
        """For each open group, the meanings that its definitions hide."""
        self._switches = {"\\iftrue": True, "\\iffalse": False, "\\ifmmode": True}
        self._conditionals: list[set[str] | None] = []
        """For each open conditional whose test is not known, the macros that were defined in it."""
        self._open_files = [(folder.document if folder else "", -1)]
        """Each with the length that the output is cut back to at its end, or -1."""
        self._known_files: set[str] = set()
        self._by_this_use = 0
        self._in_all = -_GROWTH * len(tokens)
        self._is_global = False

    def run(self) -> list[TexToken]:
        """All the tokens."""
        while self._stream:
            token = self._stream.pop()
            try:
                self._step(token)
            except IdealThetaError as error:
                while self._stream and self._stream.waiting[-1].depth:
                    self._stream.pop()
                self._out.append(token.spelt(TROUBLE + str(error)))
        return self._out

    def _step(self, token: TexToken) -> None:
        text = token.text
        if text in _GROUPING:
            self._group(opens=_GROUPING[text])
            if text in ("{", "}"):
                self._out.append(token)
        elif text[0] != "\\" or token.depth < 0:
            self._out.append(token)
        elif macro := self._macros.get(text):
            self._expand(token, macro)
        elif text in ("\\begin", "\\end"):
            self._environment(token)
        elif not (self._definition(token) or self._conditional(token) or self._file(token)):
            self._out.append(token)

    def _spend(self, size: int, what: str) -> None:
        self._in_all += size
        require("expanded_size", self._in_all, f"with {what}, the length that macros and files add to the document")

    def _expand(self, call: TexToken, macro: Macro) -> None:
        if call.depth == 0:
            self._by_this_use = 0
        require("nesting", call.depth + 1, f"at the macro {call.text}, the depth of macros within macros")
        arguments = macro.arguments(self._stream)
        size = macro.size(arguments)
        self._by_this_use += size
        limit = current_limits().expanded_size
        if self._by_this_use * _SHARE_OF_ONE_USE > limit:
            cause = f"the macro {call.text} takes more than {limit // _SHARE_OF_ONE_USE:,} tokens to expand"
            raise LimitError(f"{cause}, past the limit; {remedy('expanded_size')}")
        self._spend(size, f"the macro {call.text}")
        self._stream.push(macro.expansion(call, arguments))

    def _group(self, opens: bool) -> None:
        if opens:
            self._groups.append({})
        elif self._groups:
            self._macros |= self._groups.pop()

    def _environment(self, token: TexToken) -> None:
        name = self._stream.argument()
        if text_of(name) != "document":
            self._group(opens=token.text == "\\begin")
        elif len(self._open_files) > 1:  # a part that can be typeset alone
            return
        if macro := self._macros.get(f"{token.text}{{{text_of(name)}}}"):
            self._expand(token, macro)
        else:
            self._out += [token, *token.group(name)]

    def _define(self, name: str, macro: Macro | None) -> None:
        """A macro that both branches of an open test define is left unknown."""
        for defined in self._conditionals:
            if defined is not None:
                macro = None if name in defined else macro
                defined.add(name)
        if self._groups and not self._is_global:
            self._groups[-1].setdefault(name, self._macros.get(name))
        self._macros[name] = macro

    def _definition(self, token: TexToken) -> bool:
        text, stream = token.text, self._stream
        if text in ("\\global", "\\long", "\\protected"):
            self._is_global = self._is_global or text == "\\global"
            return True
        if text == "\\let":
            name = text_of(stream.argument())
            stream.take("=")
            stream.skip_spaces()
            if stream:
                self._alias(name, stream.single())
        elif text in DEFINERS:
            self._is_global = self._is_global or text in _ALWAYS_GLOBAL
            for name, macro in DEFINERS[text](stream).items():
                if not (text.lower().startswith("\\provide") and self._macros.get(name)):
                    self._define(name, self._frozen(macro) if text in ("\\edef", "\\xdef") else macro)
        else:
            return False
        self._is_global = False
        return True

    def _frozen(self, macro: Macro) -> Macro:
        """The body of an `\\edef`, in which the macros mean what they mean now."""
        inner = MacroExpander([token._replace(depth=0) for token in macro.body], None)
        inner._macros, inner._in_all = dict(self._macros), self._in_all
        inner._macros |= dict.fromkeys(("\\edef", "\\xdef"), Macro([]))
        body = inner.run()
        self._in_all = inner._in_all
        self._spend(len(self._macros), "\\edef")
        return macro._replace(body=body)

    def _alias(self, name: str, other: TexToken) -> None:
        if other.text in self._switches:
            self._switches[name] = self._switches[other.text]
        elif other.text in ("\\relax", "\\undefined"):
            self._define(name, None)
        else:
            self._define(name, self._macros.get(other.text) or Macro([other._replace(depth=-1)]))

    def _conditional(self, token: TexToken) -> bool:
        """`\\iffalse`, and the switches of `\\newif`. Of any other test both branches are read."""
        text = token.text
        stem = "\\if" + text[1:].removesuffix("true").removesuffix("false")
        if text == "\\newif":
            self._switches[text_of(self._stream.argument())] = False
        elif stem in self._switches and text.endswith(("true", "false")):
            self._switches[stem] = text.endswith("true")
        elif text in self._switches or (text == "\\if" and self._stream.peek() == "0"):
            if self._switches.get(text) or self._skip_branch() == "\\else":
                self._conditionals.append(None)
        elif _is_conditional(text):
            self._conditionals.append(set())
            return False
        elif text in ("\\else", "\\fi") and self._conditionals:
            is_known = self._conditionals[-1] is None
            if text == "\\fi" or (is_known and self._skip_branch()):
                self._conditionals.pop()
            return is_known
        else:
            return False
        return True

    def _skip_branch(self) -> str:
        """Read up to the `\\else` or the `\\fi` of the open conditional, and say which it was."""
        depth = 0
        while self._stream.peek() not in ("", _END_OF_FILE):
            text = self._stream.pop().text
            if depth == 0 and text in ("\\else", "\\fi"):
                return text
            depth += _is_conditional(text) - (text == "\\fi")
        return "\\fi"

    def _file(self, token: TexToken) -> bool:
        text, stream = token.text, self._stream
        if text == _END_OF_FILE:
            if len(self._open_files) > 1 and (length := self._open_files.pop()[1]) >= 0:
                self._out[length:] = _theorem_declarations(self._out[length:])
        elif text == "\\endinput":
            while stream.peek() not in ("", _END_OF_FILE):
                stream.pop()
        elif text in _PACKAGES:
            stream.option()
            for name in reversed(text_of(stream.argument()).split(",")):
                with suppress(InvalidInputError):  # most packages are not the author's
                    self._bring_in(token, name.strip() + ".sty", is_package=True)
        elif text in _INPUTS:
            name = self._file_name(has_folder=text.endswith("import"))
            try:
                self._bring_in(token, name, is_package=False)
            except InvalidInputError as error:
                raise InvalidInputError(f"the file {quoted(name)} was not read: {error}") from None
        else:
            return False
        return True

    def _file_name(self, has_folder: bool) -> str:
        stream = self._stream
        stream.skip_spaces()
        tokens = stream.argument() if stream.peek() == "{" else []
        if has_folder:
            tokens += [*tokens_of("/", ""), *stream.argument()]
        elif not tokens:
            while stream and stream.peek()[0] not in " \\{}":
                tokens.append(stream.pop())
        parts = (macro.body if (macro := self._macros.get(token.text)) else [token] for token in tokens)
        return "".join(map(text_of, parts)).strip('"')

    def _bring_in(self, token: TexToken, name: str, is_package: bool) -> None:
        if self._folder is None:
            raise InvalidInputError("only the text of the document was given")
        path, shown = self._folder.find(name, "" if is_package else ".tex")
        if path in self._known_files and is_package:
            return
        if any(path == other for other, _ in self._open_files):
            raise InvalidInputError("it brings itself in")
        require("nesting", len(self._open_files), "the depth of files within files")
        what = f"the file {quoted(name)}"
        self._spend(0, what)
        tokens = tokens_of(self._folder.read(path, shown), shown)
        self._spend(len(tokens) + 100 if path in self._known_files else -_GROWTH * len(tokens), what)
        self._known_files.add(path)
        self._open_files.append((path, len(self._out) if is_package else -1))
        self._stream.push([*tokens, TexToken(_END_OF_FILE, token.file, token.line)])


def _is_conditional(text: str) -> bool:
    return text.startswith("\\if") and text not in _NO_CONDITIONALS


def _theorem_declarations(tokens: list[TexToken]) -> list[TexToken]:
    """All that a package leaves besides its macros: each `\\newtheorem`, with what may be its arguments."""
    found: list[TexToken] = []
    for at, token in enumerate(tokens):
        if token.text == "\\newtheorem":
            stream = Stream(tokens[at + 1 : at + 60])
            stream.take("*")
            name, _, title = stream.argument(), stream.option(), stream.argument()
            found += [token, *token.group(name), *token.group(title)]
    return found

"""Macros, files that are brought in, and text that is not what it should be."""

import cProfile
import json
import random
import time
from math import isqrt

import pytest

from idealtheta import InvalidInputError, check, prove_file, prove_text
from idealtheta.cli import main
from idealtheta.language import split_document

GAUSS = r"We have $\psi(q) = f_2^2/f_1$."
MISPRINT = r"We have $\psi(q) = f_2/f_1$."
SCRAPS = r"""$ $$ \[ \] { } \\ & = := \equiv \pmod \begin{align} \end{align} \begin{theorem} \end{proof} \item \def \a #1
    f_1 q ( ) \sum_{n=0}^\infty a(n) q^n Let If where then . , \text{ \left \right. \newcommand \iffalse \fi \label{ ```
    \section ^ _ n"""


def verdicts(text, name="paper.tex"):
    return [verdict.verdict for verdict in prove_text(text, name, suggest=False)]


@pytest.mark.parametrize(
    ("preamble", "formula"),
    [
        (r"\newcommand\f[1]{f_{#1}}", r"\f2^2/\f1"),
        (r"\newcommand{\f}[2][1]{f_{#2}^{#1}}", r"\f[2]{2}/\f{1}"),
        (r"\def\f(#1,#2){f_#1^#2}", r"\f(2,2)/\f(1,1)"),
        (r"\def\make#1{\def#1##1{f_##1}}\make\f", r"\f2^2/\f1"),
        (r"\let\old\frac \renewcommand{\frac}[2]{\old{#2}{#1}}", r"\frac{f_1}{f_2^2}"),
        (r"\def\a{f_1}\edef\b{\a}\def\a{f_2}", r"\a^2/\b"),
        (r"\def\a{f_1}\let\b=\a\def\a{f_2}", r"\a^2/\b"),
        (r"\newcommand{\a}{f_1}\providecommand{\a}{f_3}", r"f_2^2/\a"),
        (r"\newif\ifa\atrue\ifa\def\a{f_1}\else\def\a{f_3}\fi", r"f_2^2/\a"),
        (r"\def\a{f_3}{\gdef\a{f_1}\def\b{}}", r"f_2^2/\a"),
        (r"\makeatletter\def\a@b{f_1}\def\a{\a@b}\makeatother", r"f_2^2/\a"),
        (r"\def\a{{f}}", r"\a_2^2/{\a}_1"),
    ],
)
def test_macros(preamble, formula):
    assert verdicts(rf"{preamble} We have $\psi(q) = {formula}$.") == ["proved"]


def test_a_macro_that_depends_on_an_unknown_test_is_not_guessed():
    assert verdicts(r"\ifx\x\y\def\a{f_1}\else\def\a{f_3}\fi We have $\psi(q) = f_2^2/\a$.") == ["invalid"]


@pytest.mark.parametrize(
    "preamble",
    [
        r"\def\a{\a}",
        r"\def\a{\a\a}",
        r"\def\a{\b}\def\b{1+\a}",
        r"\def\b#1{#1#1}\def\a{\b\b}",
        r"\def\b#1{\b{#1#1}}\def\a{\b x}",
        "".join(rf"\def\{x}{{{f'{chr(92)}{y} ' * 10}}}" for x, y in zip("abcdefghi", "bcdefghiq", strict=True)),
    ],
)
def test_macros_that_never_end_meet_a_limit(preamble):
    first, second = prove_text(f"{preamble}\n$f_1 = \\a$.\n\n{GAUSS}", "paper.tex")
    assert (first.verdict, first.line, second.verdict) == ("undecided", 2, "proved")
    assert "limit" in first.reason


def test_input(tmp_path, capsys):
    (tmp_path / "parts").mkdir()
    (tmp_path / "own.sty").write_text("\\newcommand{\\E}[1]{f_{#1}}\n$f_1 = f_9$")
    (tmp_path / "parts" / "one.tex").write_text("Let $P = \\E2^2$.\n\n" + MISPRINT + "\n\\endinput $f_1 = f_8$")
    paper = tmp_path / "paper.tex"
    paper.write_text("\\usepackage{amsmath,own}\\begin{document}\n\\input{parts/one}\nThen $P/\\E1 = \\psi(q)$.\n")
    one = str(tmp_path / "parts" / "one.tex")
    assert [(v.file, v.line, v.verdict) for v in prove_file(paper)] == [
        (one, 3, "disproved"),
        (str(paper), 3, "proved"),
    ]
    assert main(["prove", str(paper)]) == 1
    out, err = capsys.readouterr()
    assert out.startswith(f"{one}:3: disproved: ") and "did you mean: psi(q) = f2^2/f1" in out
    assert err == f"1 proved, 1 disproved\ndisproved at {one}:3\n"
    main(["prove", "--json", str(paper)])
    record = json.loads(capsys.readouterr().out.splitlines()[0])
    assert (record["file"], record["line"], record["text"]) == (one, 3, r"\psi(q) = f_2/f_1")


@pytest.mark.parametrize("name", ["../other", "{other}", "link", "door/other", "paper", "missing", "."])
def test_input_stays_within_the_folder(tmp_path, name):
    folder, other = tmp_path / "paper", tmp_path / "other.tex"
    folder.mkdir()
    other.write_text("$f_1 = f_77$")
    (folder / "link.tex").symlink_to(other)
    (folder / "door").symlink_to(tmp_path)
    (folder / "paper.tex").write_text(f"\\input{{{name.format(other=other)}}}\n\n{GAUSS}\n\n{MISPRINT}")
    found = prove_file(folder / "paper.tex", suggest=False)
    assert [verdict.verdict for verdict in found] == ["invalid", "proved", "undecided"]
    assert "was not read" in found[0].reason and "77" not in found[0].text


def test_a_text_opens_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "one.tex").write_text(GAUSS)
    assert verdicts(r"\input{one}") == ["invalid"]


def test_files_that_multiply_meet_a_limit(tmp_path):
    for level in range(9):
        (tmp_path / f"{level}.tex").write_text(f"\\input{{{level + 1}}}" * 10)
    (tmp_path / "9.tex").write_text("word")
    assert any("limit" in verdict.reason for verdict in prove_file(tmp_path / "0.tex"))


def test_nothing_is_run(tmp_path):
    mark = tmp_path / "mark"
    (tmp_path / "paper.tex").write_text(rf"\immediate\write18{{touch {mark}}} \input{{|touch {mark}}} {GAUSS}")
    assert prove_file(tmp_path / "paper.tex")[-1] and not mark.exists()


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (r"\documentclass{article}\begin{document}" + GAUSS, "<stdin>"),
        ("It is known since long that " + GAUSS, "<input>"),
    ],
)
def test_a_document_is_known_by_its_content(text, name):
    assert verdicts(text, name) == ["proved"]


@pytest.mark.parametrize("name", ["list.tex", "list.md"])
def test_a_list_of_identities_may_have_any_name(name):
    assert verdicts("let A = f2^2\ngauss: psi(q) = A/f1\npsi(q) = A\n", name) == ["proved", "disproved"]


def test_a_paper_without_claims():
    with pytest.raises(InvalidInputError, match="holds no identity"):
        prove_text(r"Let $n = 3$ and $P := f_1^2$, so that $n + 1 = 4$.", "paper.tex")


def test_a_long_paper_is_read_with_linear_work():
    def calls(count):
        part = r"\begin{theorem}Let $P_{%d} = f_1$. If $n$ is odd, then $P_{%d}\psi(q) = f_2^2$.\end{theorem} Put $A_{%d} = f_3$."
        with cProfile.Profile() as profile:
            assert len(split_document("\n".join(part % (k, k, k) for k in range(count)), "paper.tex")) == count
        return sum(entry.callcount for entry in profile.getstats())

    calls(1)  # imports and patterns
    assert calls(100) < 11 * calls(10)


def test_terms_of_an_entry_are_compared_in_one_statement():
    squares = ",".join("1" if n == 0 else "2" if isqrt(n) ** 2 == n else "0" for n in range(100))
    (verdict,) = prove_text(
        f"%S A000122 {squares}\n%N A000122 Expansion of phi(x) in powers of x.\n%O A000122 0,2", "a.seq"
    )
    assert verdict and not verdict.claim.clauses and check(verdict.certificate()).valid


@pytest.mark.parametrize("name", ["paper.tex", "notes.md"])
def test_broken_markup_raises_only_our_errors(name):
    parts = SCRAPS.split()
    chance = random.Random(1)
    for _ in range(300):
        text = "$ $ " + "".join(part + chance.choice(" \n") for part in chance.choices(parts, k=25))
        try:
            split_document(text, name)
        except InvalidInputError as error:
            assert "holds no identity" in str(error)


@pytest.mark.parametrize(
    "text",
    [
        "A000001 x" + " " * 200_000 + "y\nOFFSET\n0\nFORMULA\nG.f.: x = x",
        "%F A000001 G.f. is a period 1 Fourier series which satisfies f(" + "= " * 50_000,
    ],
    ids=["spaces", "signs"],
)
def test_a_long_line_of_an_entry_is_not_searched_from_every_place(text):
    start = time.process_time()
    assert split_document(text, "a.seq")
    assert time.process_time() - start < 10

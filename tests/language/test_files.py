"""Files as people write and save them."""

import pickle

import pytest
from support import corpus_file

from idealtheta.errors import InvalidInputError
from idealtheta.language import ReadError, decode, read_statement, split_lines, to_text

QUARTIC = "theta3^4 = theta2^4 + theta4^4"
SAMPLE = "# Größen\nlet A = f1^2\n\none: 1/A = f2 – 2·q\nf1² = A  # café\n"


def readings(text):
    out = []
    for line in split_lines(text, "in.txt"):
        try:
            out.append((line.label, to_text(line.read())))
        except InvalidInputError:
            out.append((line.label, None))
    return out


def test_labels_comments_and_definitions():
    text = (
        "# a comment\nlet A = f1\na.b-1: A = 2  # why\n\nlet A = A^2\nA\nB := A + sum(n, n=1..1);\nEntry 25(i): B = 0"
    )
    assert readings(text) == [("a.b-1", "f1 = 2"), ("6", "f1^2 = 0"), ("Entry 25(i)", "f1^2 + sum(n, n, 1, 1) = 0")]


def test_a_definition_holds_only_below_it_and_may_shadow_a_name():
    assert readings("f1 = T\nlet f1 = q\nlet T = 2\nf1 = 0\nlet X_1 = T\nlet my_name = 3\nX_{1} = X1 my_name") == [
        ("1", "f1 = T"),
        ("4", "q = 0"),
        ("7", "2 = 6"),
    ]


def test_a_line_can_be_sent_to_another_process():
    (line,) = split_lines("let A = f1 + 1\nx: A^2 = 1 # c", "in.txt")
    copy = pickle.loads(pickle.dumps(line))
    assert (copy.label, copy.number, copy.text) == ("x", 2, "A^2 = 1")
    assert copy.read() == line.read() == read_statement("x: (f1 + 1)^2 = 1")


def test_an_error_points_at_its_place():
    (line,) = split_lines("\nbad: f1 + * f2", "in.txt")
    with pytest.raises(ReadError) as caught:
        line.read()
    error = pickle.loads(pickle.dumps(caught.value))
    assert str(error) == "in.txt:2:11: expected a number, a name or a bracket, but found '*'"
    assert error.caret == "bad: f1 + * f2\n          ^"


def test_the_caret_of_a_long_line_is_in_a_window():
    with pytest.raises(ReadError) as caught:
        read_statement("f1 + " * 500 + "?" + " + f1" * 500)
    row, caret = caught.value.caret.split("\n")
    assert len(row) < 80
    assert row[len(caret) - 1] == "?"


def test_a_bad_definition_spoils_only_the_lines_that_use_it():
    first, second = split_lines("let A = f1 ? 2\nlet B = A + 1\nB = 1\nf1 = 1", "in.txt")
    with pytest.raises(ReadError, match=r"in.txt:1:12: .*'\?'.*definition of B"):
        first.read()
    assert to_text(second.read()) == "f1 = 1"


@pytest.mark.parametrize(
    "text",
    [
        "theta3^4 =\ntheta2^4 +\ntheta4^4",
        "theta3^4\n= theta2^4\n+ theta4^4",
        "theta3^4 = theta2^4  # so far\n    + theta4^4",
        "theta3^4 = (theta2^4\n + theta4^4\n)",
        "theta3^4 = theta2^4 + \\\n theta4^4",
        "theta3^4 = theta2^4\n+theta4^4; \\\\ Jacobi",
        "\\begin{multline}\\theta_3^4 = \\theta_2^4\n\\\\ + theta4^4\n\\end{multline}",
        "theta3^4\n\n= theta2^4\n \n+ theta4^4",
        "theta3^4 =\r\r\ntheta2^4\r\r\n+theta4^4",
        "let ω = theta2\nlet X₁ = theta3\n\\beta_{2} := theta4\nX1^4 = \\omega^4 + β₂⁴",
        "name:\n  theta3^4 = theta2^4 + theta4^4",
        "(* Jacobi,\n 1829 = long ago *)\ntheta3^4 = theta2^4 + theta4^4",
        "\\\\ PARI's comment\n/* and\nanother */ theta3^4 = theta2^4 + theta4^4;",
        "$$\n\\theta_3^4\n=\n\\theta_2^4 % even\n+ \\theta_4^4\n$$",
        "\\begin{multline*}\n\\theta_3^4 = \\theta_2^4 \\\\\n + \\theta_4^4.\n\\end{multline*}",
        "\\begin{equation}\n\\begin{split}\n\\theta_3^4 &= \\theta_2^4"
        " \\\\[2pt] &\\quad + \\theta_4^4\n\\end{split}\n\\end{equation}",
        "\\begin{eqnarray}\\theta_3^4 & = & \\left(\\theta_2^4 \\right."
        " \\nonumber\\\\\n&& \\left. {}+ \\theta_4^4\\right)\\end{eqnarray}",
        "\\documentclass{article}\n\\begin{document}\n\\section{Jacobi}\n\\[\n\\theta_3^4"
        " = \\theta_2^4 + \\theta_4^4\n\\]\n\\end{document}",
        "Identities of Jacobi (1829)\n===========\n\n" + QUARTIC,
        "Table 1: the quartic identity\n" + QUARTIC + "\n\nMore to follow\n",
    ],
)
def test_one_formula_over_several_lines(text):
    assert [reading for _, reading in readings(text)] == [QUARTIC]


def test_the_rows_of_a_display():
    text = (
        "\\begin{align}\n f_1 &= f_2 \\label{eq:a} \\\\\n  &= f_3 \\\\\n  &\\quad\\times f_4, \\\\\n"
        " -f_5 &= f_6 \\\\ f_7 &= f_8\n\\end{align}\n\\[ -f_9 \\] \\[ f_1 = 1 \\]"
    )
    assert readings(text) == [
        ("eq.a", "f1 = f2 = f3*f4"),
        ("5", "-f5 = f6"),
        ("5.2", "f7 = f8"),
        ("7", "-f9 = 0"),
        ("7.2", "f1 = 1"),
    ]


def test_somos_entries_over_lines():
    assert readings("t4_24_48 = +1*u1^16\n +16*q\n-1*u2^24 ;\nq6_1_2a =\n +1*u1 ;") == [
        ("t4_24_48", "f1^16 + 16*q - f2^24 = 0"),
        ("q6_1_2a", "f1 = 0"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "f1 - f2\n-f3 + f4",
        "f1 = f2\n-f3 = f4",
        "+1*u1 -1*u2\n+1*u3",
        "f1 = 1;\n- f2",
        "a: f1 = 1\n-f2 + 1",
        "f1/*f2\nf1*/f2",
    ],
)
def test_lines_that_start_with_a_sign_and_stand_alone(text):
    assert len(readings(text)) == 2


@pytest.mark.parametrize(
    "bad",
    [
        "theta3(z = 1",
        "theta3((z",
        "f1 = f2 +",
        "tehta3 tehta4",
        "Tehta",
        "bad: this is no formula",
        "let = 3",
        "let A f1",
        "(* f1 = f2",
        "%F A000122 f1 = f2",
        "\\\\ f_1 = ?",
        "Let us see: f1 is f2^2",
    ],
)
def test_a_bad_line_neither_vanishes_nor_spoils_the_next(bad):
    assert [reading for _, reading in readings(f"{bad}\n{QUARTIC}\n")] == [None, QUARTIC]


def test_a_display_that_is_left_open_ends_at_a_label():
    assert readings(f"$$ f_1 = ?\nnext: {QUARTIC}") == [("1", None), ("next", QUARTIC)]


def test_a_name_whose_let_is_malformed_is_no_free_variable():
    assert readings("let A(q = f1\nlet B f2\nA = f1\nB = f2") == [(str(n), None) for n in range(1, 5)]


def test_prose_alone_is_an_error():
    assert readings("Nothing but words here") == [("1", None)]
    with pytest.raises(InvalidInputError, match="no formula"):
        read_statement("  # nothing\n")
    with pytest.raises(InvalidInputError, match="a second starts here"):
        read_statement("f1 = 1\nf2 = 1")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(encoding, end):
    data = SAMPLE.replace("\n", end).replace(" = ", "\xa0=\xa0").encode(encoding)
    assert readings(decode(data, "in.txt")) == [("one", "1/f1^2 = f2 - 2*q"), ("5", "f1^2 = f1^2")]


def test_output_saved_from_a_terminal():
    assert decode(b"\x1b[1;32mf1\x1b[0m2 = 1", "in.txt") == "f12 = 1"


def test_a_greek_code_page_is_not_misread():
    data = "η(τ) = θ3".encode("cp1253")
    with pytest.raises(ReadError, match="--encoding"):
        read_statement(decode(data, "in.txt"))
    assert to_text(read_statement(decode(data, "in.txt", "cp1253"))) == "eta(tau) = theta3"


@pytest.mark.parametrize(
    ("data", "encoding", "cause"),
    [
        (b"%PDF-1.5", None, "PDF"),
        (b"\x7fELF\0\0\0\1\1", None, "not text"),
        (b"\xff\xfef\x001", None, "not valid utf-16"),
        (b"f1", "klingon", "no text encoding"),
    ],
)
def test_what_is_no_text(data, encoding, cause):
    with pytest.raises(InvalidInputError, match=cause):
        decode(data, "in.txt", encoding)


@pytest.mark.parametrize("name", ["reports.txt", "eta/products.txt", "theta/landen.txt", "theta/one_variable.txt"])
def test_true_lines_of_the_corpus_are_read_as_true(name, holds):
    lines = list(split_lines(corpus_file(name).read_text(encoding="utf-8")))
    assert [line.label for line in lines[::5] if not holds(line.read())] == []

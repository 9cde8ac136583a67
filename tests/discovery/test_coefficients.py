"""Lists, b-files and pairs as input for `guess`. No index may pass for a coefficient."""

import io
import json
import re

import pytest

from idealtheta import InvalidInputError, LimitError, guess, limits
from idealtheta.cli import main

TAU = [1, -24, 252, -1472, 4830, -6048, -16744, 84480, -113643, -115920, 534612, -370944]  # OEIS A000594, from n = 1
PAIRS = list(enumerate(TAU, 1))
DELTA = "q*f1^24"


def table(row="{} {}", between="\n", pairs=PAIRS):
    return between.join(row.format(*pair) for pair in pairs)


@pytest.mark.parametrize(
    "text",
    [
        table(),
        table() + "\n\n",
        "```text\n" + table() + "\n```",
        table("{}\t{}", "\r\n"),
        table("{},{}", "\r"),
        table("{};{};"),
        table('"{}","{}"'),
        table("  {:3}   {:9}  # remark"),
        table("| {} | {} |"),
        table("{}: {}"),
        table(pairs=PAIRS[::-1]),
        table().replace("-", "−"),
        "\ufeff# A000594, 12 terms\n#\n" + table(between="\n\n"),
        "Table of n, a(n) for n = 1..12\nn,a(n)\n" + table("{},{}"),
        "| n | a(n) |\n|---|---|\n" + table("| {} | {} |"),
        table("{} {}", ", "),
        table("{},{}", " "),
        table("({}, {})", " "),
        table("[{} {}]", "\n "),
        "[" + table("{}, {}", "; ") + "]",
        "[" + table() + "]",
        "{" + table("{{{}, {}}}", ", ") + "}",
        "{" + table("{} -> {}", ", ") + "}",
        str(PAIRS),
        str(dict(PAIRS)),
        json.dumps(PAIRS, indent=2),
        json.dumps(dict(PAIRS), indent=2),
    ],
)
def test_a_table_gives_the_coefficients_at_its_indices(text):
    found = guess(text)
    assert (found.product, found.terms) == (DELTA, len(TAU))


@pytest.mark.parametrize(("offset", "product"), [(0, "f1^24"), (-1, "f1^24/q"), (-20, "f1^24/q^20"), (5, "q^5*f1^24")])
def test_any_offset(offset, product):
    assert guess(table(pairs=list(enumerate(TAU, offset)))).product == product
    assert guess("n a(n)\n" + table(pairs=list(enumerate(TAU, offset)))).product == product


def test_values_that_count_up_too():
    assert guess(table(pairs=list(enumerate(range(1, 41))))).product == "1/(1 - q)^2"


@pytest.mark.parametrize(
    "text",
    [
        table("{1}"),
        "a(n)\n" + table("{1}"),
        "# from n = 0\n" + table("{1}", ", ") + ", ...",
        table("{1}", ";") + ".",
        "1, -24, 252, -1472, 4830,\n-6048, -16744, 84480, -113643, -115920,\n534612, -370944",
        "[1, -24,\n252, -1472,\n4830, -6048,\n-16744, 84480,\n-113643, -115920,\n534612, -370944]",
        json.dumps(TAU, indent=2),
        str(list(map(str, TAU))),
    ],
)
def test_a_list_starts_at_the_constant_term(text):
    found = guess(text)
    assert (found.product, found.terms) == ("f1^24", len(TAU))


def test_values_of_python(tmp_path):
    (path := tmp_path / "b000594.txt").write_text("# tau(n)\n" + table(), encoding="utf-16")
    lines = io.StringIO(table())
    for source in (PAIRS, enumerate(TAU, 1), dict(PAIRS), set(PAIRS), path, path.read_bytes(), lines):
        assert guess(source).product == DELTA


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (table(between=" "), "two readings"),
        (table("{},{}", ","), "two readings"),
        (table("{}\n{}"), "two readings"),
        (table(between=" ") + " 13", "two readings"),
        (table(between=" ", pairs=PAIRS[:4] + PAIRS[5:]), "two readings"),
        (table("{0}", " ") + "\n" + table("{1}", " "), "two readings"),
        (table("7 {} {}"), "two readings"),
        (table("{0} {1} {1}"), "line 1: .* has 3"),
        (table("{} {:,}"), "line 4: .* has 3"),
        (table() + "\n13", "line 13: .* has 1"),
        (table("{1} {0}"), "is missing"),
        (table(pairs=PAIRS[:4] + PAIRS[5:]), r"a\(5\) is missing"),
        (table(pairs=PAIRS + PAIRS[3:]), "n = 4 comes twice"),
        (table().replace("4830", "4.83e3"), "line 5: .*4.83e3"),
        (table().replace("5 4830", "..."), "line 5: "),
        (table() + "\nTotal", "line 13: "),
        (table("{1:,}"), "line 1: .* has 1"),
        ("1\n24\n324\n3,200\n25,650", "not clear"),
        ("O 1\n" + table(), "line 1 may be coefficients"),
        ("n,a(n)\n#REF!,1\n" + table("{},{}", pairs=PAIRS[1:]), "line 2 may be coefficients"),
        (table("{},{}").replace("4830", "#N/A"), "line 5: "),
        (table("{},{},checked"), "line 1: .*checked"),
        (table("{},{}").replace("-24", "(24)"), "negative or positive"),
        ("n,a(n)\n" + table("{0},"), "several columns"),
        ("# nothing\n", "no coefficients"),
        ("1, 24, 324, 3,200, 25,650, 176,256", "not clear"),
        ("1, 24, 324, 3 200, 25 650", "not clear"),
        ("1,1,2,,5,7,11", "not clear"),
        ("1; 0,5; 2; 3", "not clear"),
        ("1 24 324 3'200", "not clear"),
        (str(PAIRS)[:-12], "not clear"),
        ("A000041 1,1,2,3, and\n5,7,11,\n15,22,30", "line 1 may be coefficients"),
        (PAIRS[:4] + PAIRS[5:], r"a\(5\) is missing"),
        ([*PAIRS, 5], "pairs"),
        ([range(12), TAU], "pairs"),
        ([("1/2", 1)], "must be whole"),
        (set(TAU), "no order"),
    ],
)
def test_what_has_no_one_reading_is_refused(source, complaint):
    with pytest.raises(InvalidInputError, match=re.compile(complaint)):
        guess(source)


def test_what_the_message_advises_settles_it():
    numbers = [n // 2 + 1 for n in range(20)]
    pairs = list(zip(numbers[::2], numbers[1::2], strict=True))
    with pytest.raises(InvalidInputError, match="two readings"):
        guess(" ".join(map(str, numbers)))
    assert guess(str(numbers)).product == guess(numbers).product == "1/((1 - q)*(1 - q^2))"
    assert guess(table(pairs=pairs)).product == guess(table("({}, {})", ", ", pairs)).product == "q/(1 - q)^2"


def test_a_formula_over_several_lines_has_no_heading():
    assert guess("f1 + 3\n-1\n-2").identity.endswith("= f1")
    assert guess("sift(1/f1,\n5, 4)").proved


def test_limits():
    with limits(line_length=20):
        assert guess(table()).product == DELTA
    with limits(series_length=5), pytest.raises(LimitError):
        guess(table())
    with pytest.raises(LimitError):
        guess(list(enumerate(TAU, 10**30)))


def test_the_command_takes_a_file(tmp_path, capsys):
    (path := tmp_path / "b000594.txt").write_text(table())
    assert main(["guess", str(path)]) == 0
    assert capsys.readouterr().out.startswith(DELTA)
    assert main(["guess", str(path), str(path)]) == 2
    assert main(["guess", *table().split()]) == 2
    assert "two readings" in capsys.readouterr().err

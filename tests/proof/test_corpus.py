import re
from math import lcm

import pytest
from support import corpus_file

from idealtheta import Verdict, check
from idealtheta.language import split_lines
from idealtheta.proof.decide import decide

THETA = ["constants", "one_variable", "multiples", "other_nomes", "landen", "several_variables"]
ETA = ["eta", "levels", "somos", "forms", "products", "dissections"]
TRUE = [*(f"theta/{name}" for name in THETA), *(f"eta/{name}" for name in ETA), "reports", "spellings"]


def lines_of(name):
    return list(split_lines(corpus_file(f"{name}.txt").read_text(encoding="utf-8"), name))


@pytest.mark.parametrize("name", TRUE)
def test_true_lines_are_proved_and_checked(name):
    lines = lines_of(name)
    verdicts = [Verdict.of(decide(line.read())) for line in lines]
    assert [str(verdict) for verdict in verdicts if not verdict] == []
    sample = verdicts[:: 1 + len(lines) // 200]
    assert [(v.label, result.reason) for v in sample if not (result := check(v.certificate()))] == []


@pytest.mark.parametrize("name", ["theta/false", "eta/false", "eta/near_misses", "reports_false"])
def test_false_lines_are_disproved_where_the_corpus_says(name):
    text = corpus_file(f"{name}.txt").read_text(encoding="utf-8")
    stated = dict(re.findall(r"^([\w.-]+):.*# (first differs at q\^\d+, coefficient -?\d+)", text, re.MULTILINE))
    for line in lines_of(name):
        verdict = decide(line.read())
        assert verdict.verdict == "disproved", line.label
        assert verdict.reason.endswith(stated.get(line.label, ""))


def test_what_lies_beyond_is_not_called_false():
    assert {decide(line.read()).verdict for line in lines_of("beyond")} <= {"undecided", "proved"}


def test_both_sources_agree_on_somoss_small_levels():
    small = [line for line in lines_of("eta/somos") if lcm(*map(int, re.findall(r"u(\d+)", line.text))) <= 30]
    assert len(small) == 2977
    for source in ("level", "monomials"):
        assert {tuple(decide(line.read(), source).proof.sources()) for line in small} == {(source,)}
    assert {tuple(decide(line.read()).methods) for line in small[::5]} == {("level ideal",)}

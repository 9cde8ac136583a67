"""Every algorithm on every line of the corpus that is in its class."""

import pytest
from support import corpus_file

from idealtheta.errors import UnsupportedError
from idealtheta.theta.ye import algorithm_3_1, algorithm_3_2, algorithm_4_1, algorithm_4_2, algorithm_5_1


def lines_of(name):
    lines = corpus_file(f"theta/{name}.txt").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line.strip() and not line.startswith("#")]


@pytest.mark.parametrize("name", ["constants", "one_variable", "multiples", "false"])
def test_the_algorithms_agree_with_the_corpus_and_with_the_normal_form(name):
    from idealtheta import prove

    for line in lines_of(name):
        if name == "false" and not any(f"[{tag}]" in line for tag in ("constants", "one_variable", "multiples")):
            continue
        holds = algorithm_5_1(line).holds
        assert holds == (name != "false"), line
        assert prove(line).verdict == ("proved" if holds else "disproved"), line
        for algorithm in (algorithm_3_1, algorithm_3_2, algorithm_4_1, algorithm_4_2):
            try:
                assert algorithm(line).holds == holds, line
            except UnsupportedError:
                assert name != "constants" or algorithm is algorithm_4_2, line

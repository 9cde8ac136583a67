import pickle
import re
from xml.etree import ElementTree

from sympy.functions.combinatorial.numbers import partition

import idealtheta
from idealtheta.pictures.grid import GridMark, grid_picture, implied


def told(picture):
    return [node.text for node in ElementTree.fromstring(picture.svg).iter("{http://www.w3.org/2000/svg}title")]


def test_every_cell_of_the_partitions_is_a_true_congruence():
    cells = told(idealtheta.congruences("partitions", 14).picture())
    assert cells == [
        "a(5n + 4) ≡ 0 (mod 5)",
        "a(7n + 5) ≡ 0 (mod 7)",
        "a(10n + 4) ≡ 0 (mod 5), by a row above",
        "a(10n + 9) ≡ 0 (mod 5), by a row above",
        "a(11n + 6) ≡ 0 (mod 11)",
        "a(14n + 5) ≡ 0 (mod 7), by a row above",
        "a(14n + 12) ≡ 0 (mod 7), by a row above",
    ]
    for cell in cells:
        m, t, _, modulus = map(int, re.findall(r"\d+", cell))
        assert all(partition(m * n + t) % modulus == 0 for n in range(8))


def test_moduli_from_several_rows_combine():
    assert implied([GridMark(5, 4, 5), GridMark(7, 5, 7)], 35)[19] == 35


def test_nothing_follows_from_what_is_undecided_or_internal():
    marks = [GridMark(2, 1, 3, proved=False), GridMark(2, 0, 3, internal="a(2n) ≡ a(n) (mod 3)")]
    picture = grid_picture(marks, 4)
    assert told(picture) == ["a(2n) ≡ a(n) (mod 3)", "a(2n + 1) ≡ 0 (mod 3), undecided"]
    assert "dashed" in picture.caption
    assert "framed" in picture.caption
    assert "filled" not in picture.caption


def test_an_internal_congruence_is_not_drawn_as_one_with_zero():
    """The 3-cores have a(4n + 1) = a(n), and a(1) = 1."""
    cells = told(idealtheta.congruences("3-cores", 4, internal=True).picture())
    assert "coeff(f3^3/f1, 4*n + 1) = coeff(f3^3/f1, n) for n >= 0" in cells
    assert not [cell for cell in cells if cell.startswith("a(4n + 1)")]


def test_coefficients_that_vanish():
    assert "a(4n + 2) = 0" in told(idealtheta.congruences("phi(q)", 4).picture())


def test_an_empty_search_and_a_long_one():
    assert "No congruence" in grid_picture([], 3).caption
    assert "No congruence" in grid_picture([], 300).caption
    long = grid_picture([GridMark(5, 4, 5), GridMark(121, 116, 121)], 500)
    assert len(told(long)) == 2
    assert int(ElementTree.fromstring(long.svg).get("height")) < 150


def test_the_result_is_still_a_list():
    found = idealtheta.congruences("partitions", 5)
    assert found == [found[0]]
    assert pickle.loads(pickle.dumps(found))._repr_svg_() == found.picture().svg

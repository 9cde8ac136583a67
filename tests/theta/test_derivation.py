"""The results of Hemmecke, Radu and Ye, "The generators of all polynomial relations among Jacobi theta functions"."""

import runpy

from support import ROOT

from idealtheta.groebner import Ideal, is_groebner
from idealtheta.theta.derivation import theta_constant_ideal, theta_generators, theta_ideal

B1 = "t2^2*T2^2 - t3^2*T3^2 + t4^2*T4^2"  # (2) of the paper
B2 = "t2^2*T1^2 + t4^2*T3^2 - t3^2*T4^2"  # (3)


def test_elimination_gives_b1_and_b2():
    b1, b2 = theta_generators()
    assert b1.ring.names == ("T1", "T2", "T3", "T4")
    assert (b1, b2) == (b1.ring(B1), b1.ring(B2))
    assert is_groebner([b1, b2])


def test_dlmf_20_7_3_has_the_cofactors_of_section_7():
    b1, b2 = theta_generators()
    cofactors, remainder = b1.ring("t3^2*T1^2 + t4^2*T2^2 - t2^2*T4^2").divide([b1, b2])
    assert remainder == 0
    assert list(map(str, cofactors)) == ["t4^2/t2^2", "t3^2/t2^2"]


def test_the_ideal_is_that_of_a_quartic_curve_and_holds_dlmf_20_7_4():
    ideal = theta_ideal()
    assert "t2^2*T3^2 - t4^2*T1^2 - t3^2*T2^2" in ideal
    assert "t2^2*T3^2 + t4^2*T1^2 - t3^2*T2^2" not in ideal
    assert (ideal.hilbert_series().dimension, ideal.hilbert_series().degree) == (2, 4)
    assert Ideal(ideal.ring, [B1, B2]).laurent() == ideal


def test_the_eta_relation_of_level_4_gives_jacobis_quartic():
    assert list(map(str, theta_constant_ideal().groebner_basis())) == ["t2^4 - t3^4 + t4^4"]


def test_the_examples_run(capsys):
    for name in ("theta_ideal.py", "jacobi_quartic.py"):
        runpy.run_path(str(ROOT / "examples" / name))
    printed = capsys.readouterr().out
    for line in (f"b1 = {B1}", f"b2 = {B2}", "(t4^2/t2^2)*b1 + (t3^2/t2^2)*b2 + 0", "t2^4 - t3^4 + t4^4 = 0"):
        assert line in printed

import re
import subprocess

import pytest
from support import ROOT, peer

from idealtheta import prove
from idealtheta.cli import main

IDENTITIES = [
    "theta2^2*theta4(z)^2 = theta3^2*theta1(z)^2 + theta4^2*theta2(z)^2",
    "theta1(2*z | 2*tau) = theta1(z)*theta2(z)/theta4(0 | 2*tau)",
    "phi(q) - phi(-q) = 4*q*psi(q^8)",
    "theta1(z)^3*theta1(3*z) + theta4(z)^3*theta4(3*z) = theta4(2*z)^3*theta4",
    "G(q)*H(-q) + G(-q)*H(q) = 2/chi(-q^2)^2",
    "theta3(z) + theta3(z + pi/3) + theta3(z + 2*pi/3) = 3*theta3(3*z, q^9)",
]


@pytest.mark.parametrize("identity", IDENTITIES)
def test_every_lemma_reads_back_as_a_true_identity(identity):
    lemmas = re.findall(r"^Lemma \d+\.\n    (.*)$", prove(identity).explain(), re.MULTILINE)
    assert lemmas
    assert all(prove(lemma) for lemma in lemmas)


@pytest.mark.parametrize("identity", IDENTITIES[:1] + IDENTITIES[2:3])
def test_the_cofactors_multiply_out_as_printed(identity):
    text = prove(identity).explain()
    names = dict(re.findall(r"^    ([bcg]\d+|J|D) = (.*)$", text, re.MULTILINE))
    combination = re.search(r" is\s+(c1\*[\w*+\s]*),", text)[1]
    expanded = re.sub(r"\w+", lambda name: f"({names[name[0]]})", " ".join(combination.split()))
    left = re.search(r"^Lemma 1\.\n    (.*) = 0$", text, re.MULTILINE)[1]
    verdict = prove(f"{left} = {expanded}")
    assert (verdict.verdict, verdict.reason) == ("proved", "the terms cancel once each function is in canonical form")
    assert verdict.generators == []


def test_the_table_of_orders_is_ligozats():
    text = prove(
        "eta(2*tau)^24 = eta(tau)^16*eta(4*tau)^8 + 16*eta(tau)^8*eta(4*tau)^16", generators="monomials"
    ).explain()
    rows = [line.split() for line in text.splitlines() if re.match(r"\s+(oo|0|1/2)\s", line)]
    # By hand: η(δτ) has the order (4/gcd(c², 4))·gcd(c, δ)²/(24δ) at 1/c.
    assert [(row[0], sorted(row[2:5])) for row in rows] == [
        ("oo", list("223")),
        ("0", list("223")),
        ("1/2", list("112")),
    ]
    assert "at most 3" in " ".join(text.split())


def test_the_lemmas_form_a_graph():
    graph = prove(IDENTITIES[1]).lemma_graph()
    assert list(graph.edges) == [(1, 2)]
    assert graph._repr_svg_().count("<rect") == 2


def test_latex_compiles_whatever_the_labels_hold(tmp_path, capsys):
    odd = tmp_path / "odd.txt"
    odd.write_text("a_b-1.c: theta3^4 = theta2^4\nbad_%: \\input{x} & #\nbeyond: eta(-1/tau) = sqrt(-I*tau)*eta(tau)\n")
    files = [ROOT / "examples" / "theta.txt", ROOT / "examples" / "eta.txt", odd]
    main(["prove", "--explain", "--format", "latex", *map(str, files), "f1^5 = f5 (mod 5)"])
    (tmp_path / "proofs.tex").write_text(capsys.readouterr().out)
    command = [peer("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "proofs.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", check=False)
    assert result.returncode == 0, result.stdout[-1500:]

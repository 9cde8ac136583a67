import ast
import os
import random
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest
from report.examples import DISPROVED, PROVED
from report.reader import faults
from support import ROOT, peer

import idealtheta
from idealtheta import congruence, prove
from idealtheta.cli import main
from idealtheta.language.signatures import SIGNATURES
from idealtheta.language.tree import Call, Num, Sym
from idealtheta.proof.decide import decide
from idealtheta.report import notation
from idealtheta.report.document import say
from idealtheta.report.explain import explanation
from idealtheta.report.formulas import phrase
from idealtheta.report.references import WORKS
from idealtheta.report.typesetting import LATEX_END, LATEX_PREAMBLE, typeset

ELEMENTARY = {"sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "log", "exp", "sqrt", "factorial", "binomial"}


@cache
def verdict_on(name):
    return prove((PROVED | DISPROVED)[name])


def in_one_line(text):
    return " ".join(text.split())


def compiled(document, folder):
    """The log of LaTeX, which must have met no error."""
    assert shutil.which("pdflatex") or not os.environ.get("CI"), "CI may not skip this"
    (folder / "proofs.tex").write_text(document)
    command = [peer("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "proofs.tex"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    assert result.returncode == 0, result.stdout[-1500:]
    return result.stdout


def all_methods():
    """Those that the code makes, and those that the docs list."""
    found = set()
    for path in (ROOT / "idealtheta").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        found.update(re.findall(r'method: ClassVar\[str\] = "(.*)"', source))
        if "Method(" in source or "Law(" in source:
            calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call) and node.args)
            made = (call.args[0] for call in calls if getattr(call.func, "id", "") in ("Method", "Law"))
            found |= {name.value for name in made if isinstance(name, ast.Constant)}
    table = (ROOT / "docs" / "proofs.md").read_text(encoding="utf-8").split("| In `methods` |")[1].split("\n\n")[0]
    return found | {name for row in table.splitlines()[2:] for name in re.findall("`(.*?)`", row.split("|")[1])}


def test_each_method_has_a_compiled_example():
    assert {name: verdict_on(name).verdict for name in PROVED} == dict.fromkeys(PROVED, "proved")
    assert {name: verdict_on(name).verdict for name in DISPROVED} == dict.fromkeys(DISPROVED, "disproved")
    assert all_methods() == {method for name in PROVED for method in verdict_on(name).methods}


def test_the_examples_compile_and_fit_the_page(tmp_path):
    verdicts = [verdict_on(name) for name in PROVED | DISPROVED]
    bodies = [explanation(one, "latex", one.repairs, in_full=full) for one in verdicts for full in (True, False)]
    log = compiled("\n\n".join([LATEX_PREAMBLE, *bodies, LATEX_END]), tmp_path)
    assert "Overfull \\hbox" not in log, log[log.find("Overfull \\hbox") :][:600]


@pytest.mark.parametrize("name", PROVED | DISPROVED)
@pytest.mark.parametrize("in_full", [True, False])
def test_no_mathematics_is_set_as_text(name, in_full):
    verdict = verdict_on(name)
    latex = explanation(verdict, "latex", verdict.repairs, in_full=in_full).split("References.")[0]
    words = re.sub(r"(?s)\$.*?\$|\\\[.*?\\\]|\\begin\{align\*\}.*?\\end\{align\*\}|\\hspace\*", " ", latex)
    assert not re.findall(
        r"\\textascii\w+|\\text(?:less|greater|bar)|[=*]|\\[{_]|\b(?:tau|oo|q|Gamma\w*|E\d|lhs)\b", words
    )


@pytest.mark.parametrize("name", PROVED)
def test_each_displayed_equation_is_true(name):
    verdict = verdict_on(name)
    assert list(faults(verdict.explain(), verdict.claim, decide)) == []


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("Weierstrass", "F2 = -theta1(z)^2*F1", "F2 = theta1(z)^2*F1"),
        ("the theta ideal", "c2 = -", "c2 = "),
        ("quasimodular", "F = -F1 + F2", "F = F1 + F2"),
        ("a dissection", "F/(q^(19/24)", "F/(q^(1/24)"),
        ("Sturm", "f1^11*G1", "f1^10*G1 + 1 + G1"),
        ("a derivative", "E4(tau)/3 - E6", "E4(tau)/3 + E6"),
    ],
)
def test_the_reader_finds_a_false_step(name, old, new):
    verdict = verdict_on(name)
    assert len(list(faults(verdict.explain().replace(old, new), verdict.claim, decide))) == 1


def test_each_function_has_a_definition():
    calls = (Call(name, (Num(3), Sym("z"), Sym("q"), Num(1))[: len(row.arguments)]) for name, row in SIGNATURES.items())
    assert {key for call in calls for key in notation.keys_of(call)} - notation.DEFINITIONS.keys() == ELEMENTARY


def test_the_definitions_are_those_of_the_prover():
    sentences = " ".join(definition.sentence for definition in notation.DEFINITIONS.values())
    equations = [text for text in re.findall("`(.*?)`", sentences) if " = " in text and "f_k" not in text]
    assert len(equations) > 25
    assert [text for text in equations if not prove(text)] == []


def test_a_dissection_is_a_sum_whose_symbols_are_defined():
    latex = prove("sift(f2/f1^2, 2, 1) = 2*f2^2*f8^2/(f1^4*f4)").explain("latex")
    opening, rest = latex.split("Theorem.")
    assert r"\sum_{n=0}^{\infty} a(n) q^{n} = \frac{f_{2}}{f_{1}^{2}}" in opening and r"f_{k} = \prod" in opening
    assert r"\sum_{n=0}^{\infty} a(2 n + 1) q^{n}" in rest and "sift" not in latex
    assert "C.-S. Radu, " in rest and "An algorithmic approach to Ramanujan--Kolberg identities" in rest


def test_a_sequence_takes_no_letter_that_is_in_use():
    assert "sum(b1(3*n + 2)*q^n, n, 0, oo) = 0" in prove("sift(a(q), 3, 2) = 0").explain()
    assert "sum(a1(2*n)*q^n, n, -oo, oo)" in prove("sift(j(tau), 2, 0) = 744 (mod 2)").explain()


def test_a_letter_for_a_sequence_is_not_defined_as_a_function():
    text = prove("sift(f1*f2, 3, 1) = -f3*f6").explain()
    assert "sum(a(n)*q^n, n, 0, oo) = f1*f2" in text and "a(q)" not in text


def test_a_sum_at_a_number_is_shown_as_a_modular_form():
    text = in_one_line(prove("sum(n/(exp(2*pi*n) - 1), n, 1, oo) = 1/24 - 1/(8*pi)").explain())
    assert "= 1/24 - E2(tau)/24" in text and "E2(tau) - 3/(pi*Im(tau))" in text


def test_long_formulas_fit_the_page(tmp_path):
    terms = "+".join(f"{k}*f{k}^{k}" for k in range(1, 40))
    powers = "+".join(f"{k}*n^{k}" for k in range(1, 30))
    lines = [
        f"{'123456789' * 30}*f1 = f2",
        f"sqrt(1 + q*({terms})) = 2",
        f"1/({terms}) = 1",
        f"sum(q^({powers}), n, 0, oo) = 2",
    ]
    bodies = [explanation(prove(line, suggest=False), "latex", in_full=False) for line in lines]
    assert "Overfull \\hbox" not in compiled("\n\n".join([LATEX_PREAMBLE, *bodies, LATEX_END]), tmp_path)


def test_any_reason_compiles(tmp_path):
    generator = random.Random(1)
    signs = [
        *"()[]{}|^_'*/+-=<>,;.$%&#~\\ ",
        " ",
        " ",
        "q",
        "x1",
        "tau",
        "sqrt",
        "(mod ",
        "2F1",
        "1e5",
        "f(",
        "the",
        "é",
    ]
    reasons = ["".join(generator.choices(signs, k=12)) for _ in range(800)]
    for reason in reasons:
        assert "".join(getattr(piece, "text", piece) for piece in phrase(reason)) == reason
    compiled(
        "\n".join([LATEX_PREAMBLE, typeset((say("A ", *phrase(text)) for text in reasons), "latex"), LATEX_END]),
        tmp_path,
    )


def test_the_derivative_in_e2_is_shown_to_vanish():
    text = prove(PROVED["quasimodular"], generators="monomials").explain()
    # E2(2τ) − E2(τ)/2 is modular.
    assert "    partial E2(tau) = 1\n    partial E2(2*tau) = 1/2\n" in text
    assert re.search(r"^    partial F = (.*) - \1 = 0$", text, re.MULTILINE)


def test_the_values_at_the_zeros_are_shown():
    text = verdict_on("addition").explain()
    assert "at x = 0: F = -theta4^2*theta1(y)^2 + theta4^2*theta1(y)^2 = 0" in text
    assert "1 and exp(-4*I*x)/q^2" in text and "term by term" not in text


@pytest.mark.parametrize(
    "identity",
    [
        "theta3^4 = theta2^4 + theta4^4",
        "theta1' = theta2*theta3*theta4",
        "2*eta(tau)^3 = theta2*theta3*theta4",
        "theta3^2*theta3(z)^2 = theta4^2*theta4(z)^2 + theta2^2*theta2(z)^2",
        "theta1(2*z)*theta2*theta3*theta4 = 2*theta1(z)*theta2(z)*theta3(z)*theta4(z)",
        "2*E4(tau) = theta2^8 + theta3^8 + theta4^8",
    ],
)
def test_a_generator_or_a_rule_is_not_proved_from_itself(identity):
    text = in_one_line(prove(identity).explain())
    assert "[HRY]" not in text and "[Ye]" not in text
    assert any(words in text for words in ("triple product", "argument principle"))


def test_legendres_relation_is_not_proved_from_itself():
    assert "transformation laws for -1/tau" in in_one_line(prove("E*Kp + Ep*K - K*Kp = pi/2").explain())


def test_the_table_of_orders_is_ligozats():
    text = prove("eta(2*tau)^24 = eta(tau)^16*eta(4*tau)^8 + 16*eta(tau)^8*eta(4*tau)^16").explain()
    rows = [line.split() for line in text.splitlines() if re.match(r"\s+(oo|0|1/2)\s", line)]
    # By hand: η(δτ) has the order (4/gcd(c², 4))·gcd(c, δ)²/(24δ) at 1/c.
    assert [(row[0], sorted(row[2:5])) for row in rows] == [
        ("oo", list("223")),
        ("0", list("223")),
        ("1/2", list("112")),
    ]
    assert "at most 3" in in_one_line(text)


def test_the_coefficients_that_sturm_asks_for_are_shown():
    assert "11 divides p(6) = 11, p(17) = 297, p(28) = 3718" in in_one_line(congruence("1/f1", 11, 6, 11).explain())


def test_a_long_computation_is_left_to_the_certificate():
    text = prove("(phi(q)^4 - phi(-q)^4)^40 = (16*q*psi(q^2)^4)^40").explain()
    assert "more terms]" in text and "left to the certificate" in in_one_line(text) and len(text) < 8000


def test_the_commands_set_their_mathematics_as_such(capsys):
    main(["congruence", "1/f1", "5", "4", "--mod", "5", "--explain", "--format", "latex"])
    main(["prove", "--format", "latex", "sift(1/f1, 5, 4) = 0 (mod 5)"])
    main(["info", "--format", "latex", "f1^2"])
    latex = capsys.readouterr().out
    assert r"$\Gamma_{0}(5)$ (orbit $\{4\}$, $n < 1$)" in latex and r"$n \le 4$" in latex and "$q^{1/12}$" in latex
    assert "textascii" not in latex and "textless" not in latex


def test_the_lemmas_form_a_graph():
    graph = prove("theta1(2*z | 2*tau) = theta1(z)*theta2(z)/theta4(0 | 2*tau)").lemma_graph()
    assert list(graph.edges) == [(1, 2)]
    assert graph._repr_svg_().count("<rect") == 2


def test_latex_compiles_whatever_the_labels_hold(tmp_path, capsys):
    odd = tmp_path / "odd.txt"
    odd.write_text("a_b-1.c: theta3^4 = theta2^4\nbad_%: \\input{x} & #\nbeyond: eta(-1/tau) = sqrt(-I*tau)*eta(tau)\n")
    main(["prove", "--explain", "--format", "latex", str(odd), "f1^5 = f5 (mod 5)"])
    assert "Overfull \\hbox" not in compiled(capsys.readouterr().out, tmp_path)


def test_each_work_is_cited_and_each_citation_has_its_work():
    sources = "".join(path.read_text(encoding="utf-8") for path in Path(notation.__file__).parent.glob("*.py"))
    assert set(
        re.findall(r"[ \"]\[([A-Z][A-Za-z]+(?: \d{4})?)(?:, (?:\d|Theorem|Definition)[^]]*)?\]", sources)
    ) == set(WORKS)


def test_a_very_long_normal_form_is_left_out_of_a_paper():
    verdict = idealtheta.prove("phi(q)^2 = 1 + 4*sum(q^n/(1 + q^(100*n)), n, 1, oo)", suggest=False)
    assert "too long to be shown" in verdict.explain("latex")
    assert len(verdict.explain("latex")) < 5000 < len(verdict.normal_form)

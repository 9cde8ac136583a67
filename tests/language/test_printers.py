"""What is printed reads back unchanged, and LaTeX compiles."""

import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest
import sympy
from random_trees import LEAVES, random_statements
from support import peer

from idealtheta.errors import InvalidInputError, LimitError
from idealtheta.language import latex_escape, read_expression, read_statement, to_latex, to_sympy, to_text
from idealtheta.language.tree import Add, Call, Mul, Num, Pow, Statement, Sym


@pytest.mark.parametrize("printer", [to_text, to_latex])
def test_random_statements_read_back(printer):
    for statement in random_statements(1000):
        assert read_statement(printer(statement)) == statement, printer(statement)
        if not (statement.clauses or statement.variables):
            assert read_expression(printer(statement.sides[-1])) == statement.sides[-1]


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("theta3^4 - theta1'(z | 2*tau)^2", r"\theta_{3}^{4} - \theta_{1}'(z \mid 2 \tau)^{2}"),
        ("-3*q^(1/4)*f2^5/(2*f1)", r"-\frac{3 q^{1/4} f_{2}^{5}}{2 f_{1}}"),
        ("exp(pi*I/4)*eta(tau/2)", r"e^{\pi i/4} \eta(\tau/2)"),
        ("qpoch(-q, q^2)^2*(1 + phi(q))", r"(-q; q^{2})_\infty^{2} (1 + \varphi(q))"),
    ],
)
def test_the_look(text, latex):
    assert (to_text(read_expression(text)), to_latex(read_expression(text))) == (text, latex)


@pytest.mark.parametrize("printer", [to_text, to_latex])
def test_a_tree_in_another_shape_keeps_its_value(printer, values):
    z, tau = Sym("z"), Sym("tau")
    tree = Add(
        (
            Mul((Num(-1), Mul((Num(-2), Add((z, Num(1))))), Pow(Mul((z, tau)), Num(-1)))),
            Add((Pow(Num(-2), Num(1)), Mul((Num(-1), Add((z, Mul((Num(-1), tau)))))))),
            Call("theta3", (tau,)),
            Mul((Mul((Mul((z, Num(3))), Num(Fraction(1, 2)))), Pow(Num(2), Num(-1)))),
        )
    )
    before, after = values(Statement((tree, read_expression(printer(tree))), "theta"))
    assert abs(before - after) < 1e-20


def test_latex_compiles_and_labels_stay_text(tmp_path):
    label = latex_escape("a_b & 100% #1 $x^2$ \\input{no} ~ <|> [é] θ₃ Θ ς ο 中 ` −∞\n")
    body = "\n\n".join(f"${to_latex(statement)}$" for statement in random_statements(150))
    document = f"\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}{label}\n\n{body}\\end{{document}}"
    (tmp_path / "all.tex").write_text(document, encoding="ascii")
    command = [peer("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120, check=False)
    assert run.returncode == 0, run.stdout[-600:]


def test_sympy_in(holds):
    q, z, tau = sympy.symbols("q z tau")
    t2, t3, t4 = sympy.symbols("theta_2 theta3 theta4")
    eta, theta1, wp = sympy.symbols("eta theta1 wp", cls=sympy.Function)
    assert holds(read_statement(sympy.Eq(t3**4, t2**4 + t4**4)))
    assert holds(read_statement(eta(tau + 1) - sympy.exp(sympy.I * sympy.pi / 12) * eta(tau)))
    assert holds(read_statement(theta1(sympy.pi / 3, q) - sympy.sqrt(3 * sympy.sqrt(q)) * sympy.Symbol("f6")))
    assert holds(read_statement(sympy.Eq(theta1(2 * z).diff(z).subs(z, 0), 2 * t2 * t3 * t4)))
    assert read_expression(wp(z).diff(z, 2)) == read_expression("wp''(z)")
    assert read_expression(sympy.Poly(2 * q, q)) == read_expression("2*q")


def test_what_sympy_cannot_hand_over():
    z, tau = sympy.symbols("z tau")
    theta3 = sympy.Function("theta3")
    for value in (
        sympy.Float(0.5) * z,
        sympy.Eq(z, z),
        sympy.zeta(z),
        z > 0,
        sympy.zoo,
        sympy.Integral(theta3(z), tau),
    ):
        with pytest.raises(InvalidInputError):
            read_statement(value)


def test_sympy_out_and_in_keeps_the_value(values):
    for text in [*LEAVES.split(";"), "sift(1/f1, 5, 4) - sqrt(2)*exp(I*z)/(1 + q)^2"]:
        statement = read_statement(f"{text} = 1")
        tree = read_expression(to_sympy(statement.sides[0]))
        before, after = values(replace(statement, sides=(statement.sides[0], tree)))
        assert abs(before - after) < 1e-20, text
    assert to_sympy(read_statement("f1 = q")) == sympy.Eq(*sympy.symbols("f1 q"))
    with pytest.raises(LimitError):
        to_sympy(read_expression("9^9^9^9"))

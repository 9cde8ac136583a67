"""Sums, derivatives, definitions and clauses: each spelling gives the tree of the plain notation."""

from dataclasses import replace

import pytest
import sympy
from support import CORPUS, corpus_file

from idealtheta.errors import InvalidInputError
from idealtheta.language import read_expression, read_statement, split_lines, to_latex, to_sympy, to_text
from idealtheta.language.tree import (
    Among,
    Between,
    Call,
    Derivative,
    Index,
    Mul,
    Num,
    Pow,
    Product,
    Substitution,
    Sum,
    Sym,
)

q, n, f1 = Sym("q"), Index("n"), Call("euler", (Num(1),))

# The plain notation, and after it other spellings of the same.
SPELLINGS = r"""
sum(n*q^n/(1 - q^n), n, 1, oo)
    \sum_{n=1}^\infty \frac{nq^n}{1-q^n}
    \sum\limits^{\infty}_{n=1} {n q^n \over 1-q^n}
    \sum_{n>0} nq^n/(1-q^n)
    \sum_{n\in\mathbb{Z}^+} \dfrac{nq^n}{1-q^n}
    ∑_{n≥1} nqⁿ/(1 − qⁿ)
    Sum[n q^n/(1 - q^n), {n, Infinity}]
    add(n*q^n/(1-q^n), n=1..infinity)
    suminf(n=1, n*q^n/(1-q^n))
    Sum_{n>=1} n*x^n/(1-x^n)
    Sum(n*q**n/(1 - q**n), (n, 1, oo))
sum(sum(q^(m^2 + m*n + n^2), n, -oo, oo), m, -oo, oo)
    \sum_{m,n\in\mathbb Z} q^{m^2+mn+n^2}
    \sum_{(m,n)\in\mathbb{Z}^2} q^{m^2+mn+n^2}
    \sum_{m,n=-\infty}^{\infty} q^{m^2+mn+n^2}
    Sum[q^(m^2 + m n + n^2), {m, -Infinity, Infinity}, {n, -Infinity, Infinity}]
    Sum(q**(m**2 + m*n + n**2), (n, -oo, oo), (m, -oo, oo))
sum(sum(binomial(n, k)^2*q^n, k, 0, n), n, 0, oo)
    \sum_{n\ge0}\sum_{k=0}^n \binom nk^2 q^n
    \sum_{n\in\mathbb{N}_0}\sum_{0\le k\le n} {n\choose k}^2 q^n
sum(sum(divides(d, n)*kronecker(d, 3)*q^n, d, 1, n), n, 1, oo)
    \sum_{n\ge1}\sum_{d\mid n}\left(\frac{d}{3}\right)q^n
    suminf(n=1, sumdiv(n, d, kronecker(d,3)*q^n))
sum(kronecker(-4, n)*sigma(3, n)*tau(n)*p(n)*q^n, n, 1, oo)
    \sum_{n=1}^\infty\left(\frac{-4}{n}\right)\sigma_3(n)\tau(n)p(n)q^n
    Sum[KroneckerSymbol[-4, n] DivisorSigma[3, n] RamanujanTau[n] PartitionsP[n] q^n, {n, 1, Infinity}]
sum(factorial(4*n)*poch(1/2, n)/factorial(n)^4, n, 0, oo)
    \sum_{n=0}^\infty\frac{(4n)!\left(\frac12\right)_n}{n!^4}
    Sum[(4 n)! Pochhammer[1/2, n]/(n!)^4, {n, 0, Infinity}]
sum(qpoch(-q, q^2, n)*q^(n^2)/qpoch(q, q, 2*n), n, 0, oo)
    \sum_{n\ge0}\frac{(-q;q^2)_nq^{n^2}}{(q)_{2n}}
    Sum[QPochhammer[-q, q^2, n] q^(n^2)/QPochhammer[q, q, 2 n], {n, 0, Infinity}]
    add(aqprod(-q,q^2,n)*q^(n^2)/aqprod(q,q,2*n), n=0..infinity)
prod(1 - q^n, n, 1, oo)*prod(1 + q^n, n, 1, oo)*f1
    \prod_{n\ge1}(1-q^n)\prod_{n\ge1}(1+q^n) f_1
cot(z) + sum(sin(2*n*z)*q^n, n, 1, oo)
    \cot z + \sum_{n\ge1}\sin 2nz\, q^n
wp(1/2)*z + cos(2)*diff(f1, q)
    \wp(1/2) z + \cos(2) \frac{d}{dq} f_1
sum(exp(pi*I*tau*(n + 1/2)^2), n, -oo, oo)
    \sum_{n\in\mathbb Z} e^{\pi i\tau(n+1/2)^2}
q*diff(f1, q)
    q\frac{d}{dq}f_1
    q\frac{\mathrm{d}f_1}{\mathrm{d}q}
    q{d\over dq}(f_1)
    q d/dq f1
    q D[f1, q]
diff(diff(theta3(z), z), z)
    \frac{\partial^2}{\partial z^2}\theta_3(z)
    \frac{\partial^2\theta_3(z)}{\partial z^2}
    \partial_z^2\theta_3(z)
    diff(theta3(z), z, 2)
    D[theta3[z], {z, 2}]
diff(K, tau)/diff(k, tau)
    \frac{dK}{dk}
diff(eta(tau), tau) + diff(phi(q), q) + subs(diff(R(q), q), q, q^2)
    \eta'(\tau) + \varphi'(q) + R'(q^2)
diff(theta3(0, q), q) + theta1'(0, q)
    \theta_3'(q) + \theta_1'(q)
D(D(E4(tau))) + D(E6(tau))^2 + D(eta(tau))
    D^2E_4 + D(E_6)^2 + D\eta
U(5, f1) + T(2, f2) + U(3, U(3, f3))
    U_5(f_1) + T_2 f_2 + U_3^2 f_3
    f_1|U_5 + f_2\mid T(2) + f_3|U_3|U_3
k*kp*K*Kp*E*Ep*e1*g2
    kk'K(k)K(k')E(k)E'e_1g_2
sn(u + I*Kp)*cd(u)
    \operatorname{sn}(u+iK',k)\,\mathrm{cd}\,u
    JacobiSN[u + I Kp, k^2] JacobiCD[u, k^2]
wp(z) + wzeta(z) + wsigma(z)
    \wp(z) + \zeta(z) + \sigma(z)
    WeierstrassP[z, {g2, g3}] + WeierstrassZeta[z, {g2, g3}] + WeierstrassSigma[z, {g2, g3}]
hyp2f1(1/2, 1/2, 1, lambda(tau))*gamma(1/4)*ellipk(k^2)
    {}_2F_1\left(\tfrac12,\tfrac12;1;\lambda\right)\Gamma(\tfrac14)\operatorname{ellipk}(k^2)
    hypergeom([1/2, 1/2], [1], lambda)*GAMMA(1/4)*EllipticK(k)
    Hypergeometric2F1[1/2, 1/2, 1, lambda] Gamma[1/4] EllipticK[k^2]
p(5*n + 4) = 0 (mod 5) for n >= 0
    p(5n+4) \equiv 0 \pmod 5
    p(5n+4) \equiv 0 \pmod{5} \quad \text{for all } n \ge 0.
    p(5n+4) ≡ 0 (mod 5), n = 0, 1, 2, ...
    p(5n+4) \equiv 0 \pmod 5 \qquad (n \geq 0)
p(5^k*n + r) = 0 (mod 5^k) for n >= 1, k >= 1, r in {4, 9}
    p(5^kn+r) \equiv 0 \pmod{5^k} \text{ for } n, k > 0 \text{ and } r = 4, 9
    p(5^k n+r) \equiv 0 \pmod{5^k}, \quad \forall n\ge1,\ k\ge1,\ r\in\{4,9\}
"""


def spellings():
    for line in SPELLINGS.strip().split("\n"):
        if not line.startswith(" "):
            plain = line
        yield plain, line.strip()


@pytest.mark.parametrize(("plain", "spelling"), list(spellings()))
def test_a_spelling_is_read_as_the_plain_notation(plain, spelling):
    statement = read_statement(spelling, nome="theta")
    assert to_text(statement).removesuffix(" where q = exp(pi*I*tau)").removesuffix(" = 0") == plain
    assert read_statement(to_latex(statement)) == statement


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("sum(q^n, n, 0, oo)", Sum(Pow(q, n), n, Num(0), None)),
        ("prod(n*q, n, -oo, 3)", Product(Mul((n, q)), n, None, Num(3))),
        ("sum(k, k, 1, 2)*k", Mul((Sum(Index("k"), Index("k"), Num(1), Num(2)), Call("k", ())))),
        ("diff(f1, q)", Derivative(f1, q)),
        ("qpoch(q, q, 3)", Call("qpoch", (q, q, Num(3)))),
        ("factorial(3)", Call("factorial", (Num(3),))),
    ],
)
def test_the_parser_evaluates_nothing(text, tree):
    assert read_expression(text) == tree


def test_clauses():
    statement = read_statement("p(n + r) = k for r in {1, 2}, 0 <= k < 5")
    k, r = Index("k"), Index("r")
    assert statement.clauses == (Between(n, Num(0)), Among(r, (Num(1), Num(2))), Between(k, Num(0), Num(4)))
    assert statement.sides[1] == k


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("let A(q) = phi(q)^2*q\nA(-q^3)", "-phi(-q^3)^2*q^3"),
        ("let A(q) = f1\nA(-q) + A(q)", "subs(f1, q, -q) + f1"),
        ("let A(tau) = eta(tau)/E4(2*tau)\nA(3*tau)", "eta(3*tau)/E4(6*tau)"),
        ("let A(tau) = theta3\nA(3*tau)", "subs(theta3, tau, 3*tau)"),
        ("let A(x) = theta3(x)\nA(q^2)", "theta3(0, q^2)"),
        ("F[x_, y_] := f(x, y) - x\nF[q, z]", "f(q, z) - q"),
        ("let a(n) = coeff(f1, n)\na(2*n + 1) - a_n", "coeff(f1, 2*n + 1) - coeff(f1, n) = 0 for n >= 0"),
        ("let L(x) = sum(x^n, n, 1, oo)\nsum(L(q^n), n, 1, 2)", "sum(sum((q^n)^n1, n1, 1, oo), n, 1, 2)"),
        ("let t(n) = q^n\nsum(t(n), n, 1, oo)", "sum(q^n, n, 1, oo)"),
        ("let m = k^2\nsum(m^k, k, 1, 2)", "sum((k^2)^n1, n1, 1, 2)"),
        ("let A(z) = diff(theta1(z), z)\nA(2*w)", "subs(diff(theta1(z), z), z, 2*w)"),
        ("let R = R(q)\nR(q^2)*R", "R(q^2)*R(q)"),
        ("let k = f1\nk", "f1"),
        ("k*theta1(k)", "k*theta1(k)"),
        ("var k, u1\nk*theta1(u1)", "k*theta1(u1) = 0 for k in C, u1 in C"),
    ],
)
def test_definitions_and_declarations(text, reading):
    expected = read_statement(reading)
    assert read_statement(text).sides == expected.sides
    assert read_statement(text).variables == expected.variables


def test_a_substitution_keeps_a_q_that_is_not_written():
    assert read_statement("let A(q) = f1\nA(q^2)").sides[0] == Substitution(f1, q, Pow(q, Num(2)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\sum_{n\in\mathbb N} q^n", "n >= 0 or n >= 1"),
        (r"\sum_{n=3}^{1} q^n", "empty"),
        (r"\sum_{n=1/2}^{\infty} q^n", "integers"),
        (r"\sum_{n\ge1} \left(\frac{n+1}{4}\right) q^n", "kronecker(a, n)"),
        (r"\sum_{n\ge0} (a)_n q^n", "poch(a, n) or qpoch(a, q, n)"),
        (r"\sum_{n\ge0} \theta_n", "subscript"),
        (r"\frac{d}{dq} f_1 f_2", "in brackets"),
        (r"D E_4 E_6", "in brackets"),
        (r"f_1 f_2 | U_5", "U(m, F)"),
        (r"\frac{d^2}{dq} f_1", "orders"),
        (r"\sin z w", "in brackets"),
        (r"\sin z/2", "sin(x/y) or sin(x)/y"),
        ("E4'(q)", "diff(E4(tau), tau) or D(E4(tau))"),
        ("theta3''(q)", "diff(theta3(0, q), q, 2)"),
        ("K(1/2)", "ellipk(x^2), ellipk(x) or K*(x)"),
        ("sn(u, 1/2)", "sn(u, k)"),
        ("sum(sigma(n, 3)*q^n, n, 1, oo)", "PARI/GP"),
        ("p(5^k*n + 4) = 0 (mod 5)", "for k >= 0"),
        ("p(n) = 0 for n", "for n >= 0"),
        ("p(n) = 0 for n >= 0, n >= 1", "two ranges"),
        ("let A(x) = psi(x)*f1\nA(q^2)", "let A(q)"),
        ("let A(q) = f1\nA", "needs its argument"),
        ("let A(q) = f1\nA(q, q)", "takes 1 argument"),
        ("var a\na(q)", "hides the function"),
        ("var f1\nf1", "cannot be a variable"),
    ],
)
def test_what_is_refused_says_what_to_type(text, cause):
    with pytest.raises(InvalidInputError) as caught:
        read_statement(text)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    "text", ["sum(q^n/factorial(n), n, 0, oo)", "prod(sin(k), k, 1, 3)", "diff(K, tau)", "gamma(3)"]
)
def test_sympy_out_and_in(text):
    tree = read_expression(text)
    assert read_expression(to_sympy(tree)) == tree


def test_sympy_in():
    x, m, j, tau = sympy.symbols("q m j tau")
    assert read_expression(sympy.Sum(x**j, (j, 0, m), (m, 1, sympy.oo))) == read_expression(
        "sum(sum(q^j, j, 0, m), m, 1, oo)"
    )
    assert read_expression(sympy.Function("eta")(tau).diff(tau)) == read_expression("diff(eta(tau), tau)")


@pytest.mark.parametrize("folder", ["sums", "analytic", "coefficients"])
def test_each_line_of_the_corpus_is_read_and_reads_back(folder):
    paths = sorted(corpus_file(folder).glob("*.txt"))
    statements = [line.read() for path in paths for line in split_lines(path.read_text(encoding="utf-8"), path.name)]
    assert len(statements) > 50, CORPUS
    for statement in statements:
        for printer in (to_text, to_latex):
            assert replace(read_statement(printer(statement)), label=statement.label) == statement

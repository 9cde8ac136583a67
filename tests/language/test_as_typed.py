"""Sums, products and derivatives as people type them: conditions on an index, named series, and other systems' names."""

import random
from itertools import product
from math import gcd

import pytest
import sympy

import idealtheta
from idealtheta.errors import InvalidInputError
from idealtheta.language import read_expression, read_statement, split_lines, to_latex, to_sympy, to_text

# The plain notation, and after it other spellings of the same.
SPELLINGS = r"""
sum(q^(n^2)/(1 - q^n), n, 1, oo) + sum(q^(n^2)/(1 - q^n), n, -oo, -1)
    \sum_{n\ne0}\frac{q^{n^2}}{1-q^n}
    \sum_{\substack{n=-\infty\\n\neq0}}^\infty\frac{q^{n^2}}{1-q^n}
    \sum_{n\in\mathbb Z\setminus\{0\}}\frac{q^{n^2}}{1-q^n}
    \sum_{n\in\Z,\,n\not=0}\frac{q^{n^2}}{1-q^n}
    \sum'_{n\in\mathbb Z}\frac{q^{n^2}}{1-q^n}
    \sideset{}{'}\sum_{n=-\infty}^\infty\frac{q^{n^2}}{1-q^n}
    ∑_{n≠0} q^(n²)/(1 − qⁿ)
    Sum_{n in Z, n != 0} x^(n^2)/(1 - x^n)
sum(q^(2*n + 1), n, 0, oo)
    \sum_{n\ge1,\ n\text{ odd}} q^n
    \sum_{n\ge1\text{ odd}} q^n
    \sum_{\text{odd }n>0} q^n
    \sum_{\substack{n=1\\ \text{$n$ is odd}}}^\infty q^n
    \sum_{n=1 \atop n\ {\rm odd}}^\infty q^n
    \sum_{\begin{subarray}{c}n\ge1\\ 2\nmid n\end{subarray}} q^n
    \sum_{n=1,3,5,\dots} q^n
    \sum_{n\equiv1\,(2),\ n\in\mathbb N} q^n
    \sum_{n>0,\ \gcd(n,2)=1} q^n
    Sum[q^n, {n, 1, Infinity, 2}]
    Sum_{n>=0, n == 1 (mod 2)} x^n
prod(1 - q^(5*n + 1), n, 0, oo)*prod(1 - q^(5*n + 4), n, 0, oo)*f5
    \prod_{n\equiv\pm1\pmod5}(1-q^n)\,f_5
    \prod_{n\ge1,\ n\equiv 1,4 \bmod 5}(1-q^n)\,f_5
    \prod_{\substack{n\ge1\\ n\not\equiv 0,\pm2\ (\mathrm{mod}\ 5)}}(1-q^n)\,f_5
sum(q^((n + 1/2)^2), n, -oo, oo)
    \sum_{n\in\mathbb Z+1/2} q^{n^2}
    \sum_{n\in\frac12+\mathbb Z} q^{n^2}
sum(n*q^n/(1 - q^n), n, 1, oo)
    \sum_{n\in\mathbb N}\frac{nq^n}{1-q^n}
    \sum_1^\infty\frac{nq^n}{1-q^n}
    \Sigma_{n=1}^\infty\frac{nq^n}{1-q^n}
    Sum(n=1..oo, n*x^n/(1 - x^n))
prod(1 - q^n, n, 1, oo)
    \prod_{n\in\mathbb N}(1-q^n)
sum(sum(q^(m*n), m, n + 1, oo), n, 1, oo)
    \sum_{m>n>0} q^{mn}
    \sum_{0<n<m<\infty} q^{mn}
sum(sum(q^(n^2 + j), j, -n, n), n, 0, oo)
    \sum_{n\ge0}\sum_{|j|\le n} q^{n^2+j}
sum(q^n*sum(divides(d, n)*d^3, d, 1, n), n, 1, oo)
    Sum[q^n DivisorSum[n, #^3 &], {n, Infinity}]  # a comment
    Sum[q^n DivisorSum[n, #1^3 &], {n, Infinity}]
    Sum[q^n Sum[d^3, {d, Divisors[n]}], {n, Infinity}]
    add(q^n*add(d^3, d in numtheory[divisors](n)), n=1..infinity)
    sum(q^n*sum(d^3 for d in divisors(n)), n, 1, oo)
    Sum_{n>0} x^n*Sum_{d divides n} d^3
sum(q^n*sum(divides(a, n)*a^2*(n/a)^3, a, 1, n), n, 1, oo)
    \sum_{n\ge1} q^n\sum_{ab=n} a^2b^3
    \sum_{n\ge1} q^n\sum_{a,b\ge1,\ a\cdot b=n} a^2b^3
sum(q^n*sum(divides(d, n)*(1 - divides(4, d))*d, d, 1, n), n, 1, oo)
    \sum_{n\ge1} q^n\sum_{d|n,\ 4\nmid d} d
    \sum_{n\ge1} q^n\sum_{\substack{d\mid n\\ d\not\equiv0\pmod4}} d
sum(q^n*sum(sigma(1, i)*sigma(1, n - i), i, 1, n - 1), n, 2, oo)
    \sum_{n\ge2} q^n\sum_{\substack{i+j=n\\ i,j\ge1}}\sigma(i)\sigma(j)
sum(q^n*sum((1 - divides(4, d))*divides(d, n)*(n/d)^3, d, 1, n), n, 1, oo)
    \sum_{n\ge1} q^n\sum_{4\nmid d|n}\left(\frac nd\right)^3
sum(sum((m + I*n)^4*q^(m^2 + n^2), n, -oo, oo), m, -oo, oo)
    \sum_{(m,n)\in\mathbb Z\times\mathbb Z}(m+in)^4q^{m^2+n^2}
sum((-1)^((n - divides(2, n - 1))/2)*q^n, n, 0, oo)
    \sum_{n\in\mathbb N\cup\{0\}}(-1)^{\lfloor n/2\rfloor}q^n
    Sum_{n>=0} (-1)^floor(n/2)*x^n
sum(q^n, n, 1, 4)
    sum(q^n for n in range(1, 5))
    sum([q^n for n in [1..4]])
sum(kronecker(n, 3)*q^n, n, 1, oo)
    \sum_{n\ge1}\genfrac(){}{}{n}{3}q^n
    \sum_{n\ge1}\genfrac{(}{)}{}{1}{n}{3}q^n
    \sum_{n\ge1}\legendre{n}{3}q^n
    \sum_{n\ge1}(n|3)q^n
    add(numtheory[jacobi](n, 3)*q^n, n=1..infinity)
    add(NumberTheory:-LegendreSymbol(n, 3)*q^n, n=1..infinity)
    Sum(legendre_symbol(n, 3)*q**n, (n, 1, oo))
sum(kronecker(-4, n)*sigma(0, n)*sigma(3, n)*q^n, n, 1, oo)
    \sum_{n\ge1}\chi_{-4}(n)d(n)\sigma_3(n)q^n
    suminf(n=1, kronecker(-4,n)*numdiv(n)*sigma(n,3)*x^n)
    add(Kronecker(-4,n)*numtheory[tau](n)*numtheory[sigma][3](n)*q^n, n=1..infinity)
    Sum(kronecker_symbol(-4, n)*divisor_count(n)*divisor_sigma(n, 3)*q**n, (n, 1, oo))
sum(sigma(1, n)*q^n/n, n, 1, oo)
    \sum_{n\ge1}\sigma_{-1}(n)q^n
sum(q^(n^2)/qpoch(q, q, n)^2, n, 1, oo)
    \sum_{n\ge1}\frac{q^{n^2}}{(q)^2_n}
    \sum_{n\ge1}\frac{q^{n^2}}{(1-q)^2(1-q^2)^2\cdots(1-q^n)^2}
sum(qpoch(a, q, n)/qpoch(q, q^2, n), n, 1, oo)
    \sum_{n\ge1}\frac{(1-a)(1-aq)\cdots(1-aq^{n-1})}{(1-q)(1-q^3)\dots(1-q^{2n-1})}
qpoch(-q, q)
    (1+x)*(1+x^2)*(1+x^3)*...
sum(qpoch(q^(5 - k + 1), q, k)*q^k/qpoch(q, q, k), k, 0, 5)
    \sum_{k=0}^5 {5\brack k}_q q^k
    \sum_{k=0}^5 \binom5k_q q^k
    \sum_{k=0}^5 \begin{bmatrix}5\\k\end{bmatrix} q^k
    \sum_{k=0}^5 \left[{5\atop k}\right] q^k
    \sum_{k=0}^5 \genfrac[]{0pt}{}{5}{k} q^k
    Sum[QBinomial[5, k, q] q^k, {k, 0, 5}]
sum(qpoch(a, q, n)*qpoch(b, q, n)*(c/(a*b))^n/(qpoch(q, q, n)*qpoch(c, q, n)), n, 0, oo)
    {}_2\phi_1\left(a,b;c;q,\frac{c}{ab}\right)
    {}_{2}\phi_{1}\left[\begin{matrix}a,b\\c\end{matrix};q,\frac{c}{ab}\right]
    \sum_{n\ge0}\frac{(a)_n(b)_n}{(q)_n(c)_n}\left(\frac{c}{ab}\right)^n
    QHypergeometricPFQ[{a, b}, {c}, q, c/(a b)]
sum((-1)^n*q^(n*(n - 1)/2)*z^n/qpoch(q, q, n), n, 0, oo)
    {}_0\phi_0(-;-;q,z)
    QHypergeometricPFQ[{}, {}, q, z]
sum(qpoch(a, q, n)*z^n/qpoch(b, q, n), n, -oo, oo)
    {}_1\psi_1\left({a\atop b};q,z\right)
qpoch(a, q)*qpoch(b, q)*qpoch(c/(a*b), q)
    (a,b,c/ab;q)_\infty
q*diff(q*diff(f1, q), q)
    \left(q\frac{d}{dq}\right)^2 f_1
    (q*d/dq)^2 f1
    (q\partial_q)^2 f_1
diff(diff(f1, q), q)
    diff(f1, q$2)
    derivative(f1, q, 2)
diff(log(eta(tau)), tau)
    \frac{d\ln\eta}{d\tau}
subs(diff(theta1(z), z), z, 0)
    \left.\frac{d}{dz}\theta_1(z)\right|_{z=0}
theta1'(z)/theta1(z) + 1/sin(z)^2 + 1/cos(2*z)
    \frac{\theta_1'}{\theta_1}(z) + \csc^2 z + \sec 2z
D(E4(tau)) + D(eta(tau)^24)
    E_4'(\tau) + \Delta'
diff(E4(tau), tau)/pi
    E_4'(z)/\pi
1 + 480*sum(sigma(7, n)*exp(2*pi*I*n*tau), n, 1, oo)
    E_8
    E8(tau)
1 + 65520*sum(sigma(11, n)*(q^2)^n, n, 1, oo)/691
    E_{12}(q^2)
coeff(f2/f1^2, 4*n + 3) = 0 (mod 8) for n >= 0
    \bar p(4n+3) \equiv 0 \pmod 8
    \overline{p}(4n+3) \equiv 0 \pmod 8
f1 = f(-q)
    f1 = f(-q) ?
    f_1 \stackrel{?}{=} f(-q)
    f_1 = f(-q) \quad\text{(Entry 22(iii))}
    (Euler) f1 = f(-q)
    i. f1 = f(-q)
    (A) f1 = f(-q)
    f_1 = f(-q) \qquad (B)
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


def conditions(rng):
    """Conditions on m and n as they are typed, each with its meaning."""
    modulus, r, s = rng.randint(2, 5), rng.randint(-3, 3), rng.randint(-3, 3)
    return {
        r"n \text{ odd}": lambda m, n: n % 2 == 1,
        r"m + n \text{ even}": lambda m, n: (m + n) % 2 == 0,
        rf"m \equiv {r} \pmod {modulus}": lambda m, n: (m - r) % modulus == 0,
        rf"n \not\equiv \pm {abs(r)} \pmod {modulus}": lambda m, n: (n - r) % modulus and (n + r) % modulus,
        rf"m \equiv n \pmod {modulus}": lambda m, n: (m - n) % modulus == 0,
        rf"{modulus} \nmid mn": lambda m, n: m * n % modulus != 0,
        rf"{modulus} \mid m + 2n": lambda m, n: (m + 2 * n) % modulus == 0,
        "(n, 6) = 1": lambda m, n: gcd(n, 6) == 1,
        rf"n \ne {r}": lambda m, n: n != r,
        rf"(m, n) \ne ({r}, {s})": lambda m, n: (m, n) != (r, s),
    }


@pytest.mark.parametrize("seed", range(40))
def test_conditions_pick_the_terms_that_they_say(seed):
    rng = random.Random(seed)
    chosen = rng.sample(list(conditions(rng).items()), 2)
    first, last = rng.randint(-4, 0), rng.randint(1, 5)
    under = ", ".join(rng.sample([rf"{first} \le m, n \le {last}", *(text for text, _ in chosen)], 3))
    pairs = [pair for pair in product(range(first, last + 1), repeat=2) if all(holds(*pair) for _, holds in chosen)]
    expected = sum(2 ** (10 * m + n + 50) for m, n in pairs)
    assert idealtheta.prove(rf"\sum_{{{under}}} 2^{{10m + n + 50}} = {expected}").verdict == "proved"


@pytest.mark.parametrize(
    "text",
    [
        r"\prod_{n\ge1,\ 3\nmid n}(1-q^n) = f_1/f_3",
        r"\prod_{n\equiv\pm1\pmod5}\frac1{1-q^n} = G(q)",
        r"\sum_{n\in\mathbb Z,\ n\text{ odd}} q^{n^2} = 2q\psi(q^8)",
        r"\sum_{n\in2\mathbb Z} q^{n^2} = \varphi(q^4)",
        r"\sum_{r\in\{1,2,4\}} q^r = q + q^2 + q^4",
        r"\sum_{-5\le n\le5,\ 3\nmid n}\frac1{1-q^n} = 4",
        r"\sum_{k=0}^3 {3\brack k} q^{k(k+1)/2} = (1+q)(1+q^2)(1+q^3)",
        r"1728\Delta = E_4^3 - E_6^2",
        "Sum[Floor[n/3] + 10 Ceiling[(n + 1)/2], {n, -2, 3}] = 59",
        "Sum[Mod[n, 3], {n, -2, 5}] = 9",
    ],
)
def test_a_true_line_is_proved(text):
    assert idealtheta.prove(text).verdict == "proved"


@pytest.mark.parametrize(
    "text",
    [
        "Delta = E4^3 - E6^2",
        "let A = Delta\nA = E4^3 - E6^2",
        "E_8 = 1 - q^8",
        "E_4' = E_2 E_4 - E_6",
        "j'(tau) = -j*E6/E4",
        r"\sum_{n=1}^2 (n/3) = 0",
        r"\sum_{n=0}^1 \left(\frac{-4}{2n+1}\right) = 1",
        r"\sum_{n=1}^2 \left({n\over3}\right) = 0",
        r"\sum_{n=1}^2 [n/2] = 1",
        r"\sum_{n=1}^3 d(n) = 4",
        r"\sum_{n=1}^3 \tau(n) = 5",
        r"\sum_{n=1}^3 \chi_5(n) = 1",
    ],
)
def test_a_line_is_not_disproved_on_one_of_two_readings(text):
    assert idealtheta.prove(text).verdict in ("invalid", "undecided")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\sum_{n\text{ odd}} q^{n^2}", "from where"),
        (r"\sum_{n\le 5} q^n", "from where"),
        (r"\sum_{n\ge1} q^n\sum_{i+j=n} ij", "from where i and j"),
        (r"\prod_{n\in\mathbb N}(1+q^n)", "n >= 0 or n >= 1"),
        (r"\sum_{m,n\in\mathbb N} mq^{mn}", "n >= 0 or n >= 1"),
        (r"\sum'_{n\ge0} q^n", "halve"),
        (r"\sum'_{n\in\mathbb Z} q^{n^2}", "halve"),
        (r"\sum_{m,n\ge1,\ \gcd(m,n)=1} q^{mn}", "gcd"),
        (r"\sum_{m\ge1}\sum_{n\in\mathbb Z,\ m\nmid n}\frac{q^{m+n^2}}{1-q^n}", "pole"),
        (r"\sum_{m,n\ge1,\ m\ne n} q^{mn}", "split the range"),
        (r"\sum_{n=1,2,4,\dots} q^n", "equal steps"),
        (r"(1+q)(1+q^2)\cdots", "not clear"),
        (r"(1+q)(1+q^2)(1+q^4)\cdots", "not clear"),
        (r"\sum_{n\ge1}(1-q)(1-q^3)\cdots(1-q^n)", "not clear"),
        (r"\sum_{d|6,\ d\in\mathbb Z} d", "negative"),
        (r"{5\brack 2}", "Stirling"),
        (r"{}_2\phi_1(a;c;q,z)", "takes 5 arguments"),
        (r"\sum_{n\ge1}\chi_{-5}(n)q^n", "discriminant"),
        (r"z\frac{d}{dz}\theta_1(z)|_{z=0}", "subs"),
        (r"f_1 = f(-q) \text{(n odd)}", "expected"),
    ],
)
def test_what_is_refused_says_what_to_type(text, cause):
    with pytest.raises(InvalidInputError) as caught:
        read_statement(text)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("let \\bar p(n) = coeff(f1, n)\n\\overline{p}(2)", "coeff(f1, 2)"),
        ("let A = f2\n(A) f1", "f2*f1"),
        ("let odd = f2\nodd", "f2"),
        ("let E8 = f8\nE8", "f8"),
        ("let d(n) = n^2\nd(3)", "3^2"),
    ],
)
def test_a_definition_comes_first(text, reading):
    assert read_statement(text).sides == read_statement(reading).sides


def test_a_stack_ends_no_row_of_a_display():
    text = "\\begin{align}\n\\sum_{\\substack{n=1\\\\\n n\\ne2}}^3 q^n &= q + q^3 \\\\\nf_1 &= f(-q)\n\\end{align}"
    assert [str(line.read()) for line in split_lines(text)] == ["q^3 + q = q + q^3", "f1 = f(-q)"]


def test_sympy_objects():
    q, n, z = sympy.symbols("q n z")
    term = sympy.divisor_sigma(n, 3) * sympy.jacobi_symbol(n, 3) * sympy.Mod(n, 2) * sympy.csc(z) * q**n
    plain = "sum(sigma(3, n)*kronecker(n, 3)*divides(2, n - 1)*q^n/sin(z), n, 1, oo)"
    assert to_sympy(read_expression(sympy.Sum(term, (n, 1, sympy.oo)))) == to_sympy(read_expression(plain))
    with pytest.raises(InvalidInputError, match="polynomial"):
        read_expression(sympy.Sum(sympy.legendre(n, 3) * q**n, (n, 1, sympy.oo)))

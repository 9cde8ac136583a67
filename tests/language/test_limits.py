"""No input gets more than an error of ours."""

import pickle
import random
from dataclasses import replace

import pytest

from idealtheta.bounds import limits
from idealtheta.errors import InvalidInputError, LimitError
from idealtheta.language import decode, read_expression, read_statement, split_lines, to_latex, to_text
from idealtheta.language.tree import Num

SIGNS = r"""
( ( ( ) ) ) [ ] { { } } + - * / ^ ^ _ _ = , ; | ' . .. : $ $$ & \\ \ % # (* *) 0 1 2 3 12 0.5 q q z x n e E i I pi tau
oo f f1 u2 eta eta2 theta theta1 theta3 jtheta wp sn j lambda E4 phi G a p O qpoch sift exp sqrt sum prod mod where
let A := >= EllipticTheta QPochhammer etaq JAC Subscript \frac \frac1 \sqrt \theta \eta \sum_{n=0}^\infty
\prod_{n=1}^2 \prod_{n>0} \prime \over \equiv \pmod \quad \left \right. \begin{align} \end{align} \[ \] \[Tau] \text θ
η ² ⁻ ₁ ⁽ ½ √ ∞ ′ ″ − ≡ é ٣ ① (q;q) (1-q^n) q^{n^2} (z) (q) (tau) (5n+4)
D U_2 T k K' d dq ! for in Z > < var diff coeff sigma zeta \binom \partial \sin \text{(i)} \frac{d}{dq} _n (i) (2)
odd \ne \nmid \pm \atop \substack \brack \gcd \cdots \setminus \bar N Delta E8 csc divisors range ? \chi_{-4} |_{z=0}
"""
PIECES = [*SIGNS.split(), " ", " ", " ", "\n", "\xa0", "\ud800", "\0"]
SEEDS = [
    r"\sum_{n=0}^{\infty} p(5n+4)q^n \equiv 5\frac{(q^5;q^5)_\infty^5}{(q;q)_{\infty}^6} \pmod{5}",
    r"\frac{\theta_1^{(3)}(0|\tau)}{\theta_1^{\prime}(0|\tau)} = \sum_{j=2}^4 \theta_j''(0, q) e^{2iz}",
    "let A = eta(x + O(x^9))\nb: A(1 - A) = Product[1 - x^(2 n), {n, 1, Infinity}] sum((-1)^n x^(n^2), n=1..oo)",
    "θ₂(z + π/2)² = −θ₁′(z | 2τ)/wp(z) + E4(q) f(-q, -q^2) where q = exp(pi*I*tau)",
    r"(ii) q\frac{d}{dq}\sum_{d|n}\left(\frac{d}{3}\right)\frac{(q;q)_n}{n!} = k'K(k) U_5(D\eta) \sin 2z \quad (3)",
    "var s\nlet A(q) = f2/f1\nlet a(n) = coeff(A(-q), n)\na(5^k*n + r) = s*sigma(3, n) (mod 5^k) for k >= 1, r in {1, 2}",
    r"\sum_{\substack{m,n\in\mathbb Z\\ m\equiv\pm1 (3), (m,n)\ne(0,0)}} q^{mn} \sum_{ab=6, b odd} \prod_{i>j>0} d(i)",
    r"{}_1\phi_0({a\atop -};q,z) {4\brack 2}_q = (q\frac{d}{dq})^2 E_8' + (1-q)(1-q^2)\cdots(1-q^5) \text{(Entry 2)}",
    "Sum[DivisorSum[n, #^2 &, OddQ] q^n, {n, 1, 9, 2}] = sum(q^k for k in range(1, 4)) + Sum_{i+j=3, i,j>=0} Mod[i, 2]",
]


def mutants(count, seed):
    rng = random.Random(seed)
    for _ in range(count):
        if rng.random() < 0.5:
            yield "".join(rng.choices(PIECES, k=rng.randint(1, 7)))
            continue
        text = rng.choice(SEEDS)
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(["", rng.choice(PIECES)]) + text[at + rng.choice([0, 1, 1, 3]) :]
        yield text


def survives(text):
    """Read every line. What is read must print, and read back unchanged."""
    for line in split_lines(text):
        try:
            statement = line.read()
        except (InvalidInputError, LimitError) as error:
            assert "\n" not in str(error)
            continue
        for printer in (to_text, to_latex):
            again = read_statement(printer(statement))
            assert replace(again, label=statement.label) == statement, text


def test_fuzzed_text():
    for text in mutants(3000, 0):
        survives(text)


@pytest.mark.parametrize("text", ["phi(x) = psi(xE4)", "phi(x) = f(eta2-x)", "phi(x) = f(-xtheta1)"])
def test_what_the_fuzzer_found(text):
    survives(text)


def test_fuzzed_bytes():
    rng = random.Random(0)
    for _ in range(500):
        try:
            text = decode(rng.choice([b"", b"\xff\xfe", b"f1 = "]) + rng.randbytes(rng.randrange(12)), "in.txt")
        except InvalidInputError:
            continue
        survives(text)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("f1 + " * 300_000 + "1", "line_length"),
        ("(" * 100_000 + "q" + ")" * 100_000, "nesting"),
        ("exp(" * 200 + "q" + ")" * 200, "nesting"),
        ("q^" * 1000 + "q", "nesting"),
        (r"\frac{1}{1+" * 100 + "q" + "}" * 100, "nesting"),
        (r"\sum_{n=1}^1 " * 200 + "q", "nesting"),
        ("let A = q\n" + "let A = 1/(1 + A)\n" * 1000 + "A", "nesting"),
        ("let A = q\n" + "let A = A + A\n" * 100 + "A", "expanded_size"),
        ("let A = 99\n" + "let A = A*A\n" * 100 + "A", "exponent"),
        (r"\sum_{n=1}^{1000000000} x_n", "expanded_size"),
        (r"\sum_{n=1}^{999} \sum_{m=1}^{999} \sum_{k=1}^{999} x_k y_m z_n", "expanded_size"),
        ("9" * 900_000, "exponent"),
        ("f1 = 1 (mod 9^999999999)", "exponent"),
        ("theta1" + "'" * 1000, "derivative"),
        ("jtheta(1, z, q, 1000000000000)", "derivative"),
    ],
    ids=lambda value: value[:20],
)
def test_input_past_a_limit_names_it(text, limit):
    with pytest.raises(LimitError, match=f"--limit {limit}="):
        read_statement(text)


@pytest.mark.parametrize(("opening", "count"), [("(", 150), ("exp(", 150), ("theta1(z + ", 75), ("q*(1 + ", 75)])
def test_the_deepest_trees_can_be_used(opening, count):
    text = opening * count + "z" + ")" * count
    tree = read_expression(text)
    assert hash(tree) == hash(pickle.loads(pickle.dumps(tree)))
    assert tree == read_expression(to_text(tree))
    assert to_latex(tree).count("z") == text.count("z")


def test_limits_can_be_changed():
    text = "let A = (((q)))\nA"
    with limits(nesting=2), pytest.raises(LimitError):
        read_statement(text)
    assert to_text(read_statement(text)) == "q = 0"
    with limits(nesting=10**6, tokens=10**6), pytest.raises(LimitError, match="stack"):
        read_statement("(" * 100_000 + "q" + ")" * 100_000)


def test_long_sums_and_long_integers():
    assert len(read_expression(" - ".join(["theta3(z)"] * 5000)).terms) == 5000
    assert read_expression("1" + "0" * 9000) == Num(10**9000)
    assert to_text(Num(10**9000)) == "1" + "0" * 9000


def test_divisors_need_their_bracket():
    with pytest.raises(InvalidInputError, match=r"expected '\('"):
        read_statement(r"\sum_{n \in divisors 6} q^n = 1")

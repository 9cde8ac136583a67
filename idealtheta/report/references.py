"""The works that proofs cite, and the list of them at the end of one."""

from collections.abc import Iterable, Iterator

from idealtheta.report.document import Block, Bold, Citation, Italic, pieces_in, say
from idealtheta.report.prose import prose

WORKS = {
    "Andrews": "G. E. Andrews, *The Theory of Partitions*, Cambridge University Press, 1998.",
    "BBG": "J. M. Borwein, P. B. Borwein and F. G. Garvan, *Some cubic modular identities of Ramanujan*, "
    "Trans. Amer. Math. Soc. 343 (1994), 35–47.",
    "CC": "H. H. Chan and S. Cooper, *Rational analogues of Ramanujan's series for $1/pi$*, "
    "Math. Proc. Cambridge Philos. Soc. 153 (2012), 361–383.",
    "Cooper 2012": "S. Cooper, *Sporadic sequences, modular forms and new series for $1/pi$*, "
    "Ramanujan J. 29 (2012), 163–183.",
    "Cooper 2017": "S. Cooper, *Ramanujan's Theta Functions*, Springer, 2017.",
    "CS": "S. Chowla and A. Selberg, *On Epstein's zeta-function*, J. Reine Angew. Math. 227 (1967), 86–110.",
    "DLMF": "F. W. J. Olver et al. (eds.), *NIST Digital Library of Mathematical Functions*, https://dlmf.nist.gov.",
    "GR": "G. Gasper and M. Rahman, *Basic Hypergeometric Series*, 2nd ed., Cambridge University Press, 2004.",
    "HM": "D. Hickerson and E. Mortenson, *Hecke-type double sums, Appell–Lerch sums, and mock theta functions*, "
    "Proc. London Math. Soc. (2014).",
    "HPR": "R. Hemmecke, P. Paule and C.-S. Radu, "
    "*An algorithm to compute algebraic relations between modular functions*.",
    "HR": "R. Hemmecke and S. Radu, *Construction of all polynomial relations among Dedekind eta functions of level $N$*, "
    "RISC Report 18-03, Johannes Kepler University Linz.",
    "HRY": "R. Hemmecke, C.-S. Radu and L. Ye, "
    "*The generators of all polynomial relations among Jacobi theta functions*.",
    "Johansson": "F. Johansson, *Arb: efficient arbitrary-precision midpoint-radius interval arithmetic*, "
    "IEEE Trans. Comput. 66 (2017), 1281–1292.",
    "KL": "D. Kubert and S. Lang, *Modular Units*, Grundlehren Math. Wiss. 244, Springer, 1981.",
    "KZ": "M. Kaneko and D. Zagier, *A generalized Jacobi theta function and quasimodular forms*, "
    "in The Moduli Space of Curves, Progr. Math. 129, 1995, 165–172.",
    "Ligozat": "G. Ligozat, *Courbes modulaires de genre 1*, Publ. Math. Orsay, 1975.",
    "Miyake": "T. Miyake, *Modular Forms*, Springer, 2006.",
    "Newman": "M. Newman, *Construction and application of a class of modular functions II*, "
    "Proc. London Math. Soc. (3) 9 (1959).",
    "Radu": "C.-S. Radu, *An algorithmic approach to Ramanujan–Kolberg identities*, J. Symbolic Comput.",
    "Shimura": "G. Shimura, *Introduction to the Arithmetic Theory of Automorphic Functions*, "
    "Princeton University Press, 1971.",
    "Sturm": "J. Sturm, *On the congruence of modular forms*, "
    "in Number Theory, Lecture Notes in Math. 1240, Springer, 1987, 275–280.",
    "Watson": "G. N. Watson, *Ramanujans Vermutung über Zerfällungsanzahlen*, "
    "J. Reine Angew. Math. 179 (1938), 97–128.",
    "Weil": "A. Weil, *Elliptic Functions according to Eisenstein and Kronecker*, Springer, 1976.",
    "WW": "E. T. Whittaker and G. N. Watson, *A Course of Modern Analysis*, 4th ed., Cambridge University Press, 1927.",
    "Ye": "L. Ye, *Complex Analysis Based Computer Algebra Algorithms for Proving Jacobi Theta Function Identities*, "
    "doctoral thesis, Johannes Kepler University Linz, 2016.",
    "Zagier": "D. Zagier, *Elliptic modular forms and their applications*, "
    "in The 1-2-3 of Modular Forms, Springer, 2008, 1–103.",
}
"""By the labels under which they are cited. The title stands between asterisks."""


def references(blocks: Iterable[Block]) -> Iterator[Block]:
    """The works that the blocks cite, by their labels."""
    labels = {piece.label for piece in pieces_in(blocks) if isinstance(piece, Citation)}
    if labels:
        yield say(Bold("References."))
    for label in sorted(labels, key=str.lower):
        authors, title, source = WORKS[label].split("*")
        italics = [Italic(piece) if isinstance(piece, str) else piece for piece in prose(title)]
        yield say(Citation(label), f" {authors}", *italics, source)

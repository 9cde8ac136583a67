"""The analytic algorithms of Liangjie Ye's thesis, which certify the generators and rules of the normal forms.

They use the defining series and the transformation laws of the functions, and nothing of the prover.
"""

from idealtheta.theta.ye.algorithms import (
    algorithm_3_1,
    algorithm_3_2,
    algorithm_4_1,
    algorithm_4_2,
    algorithm_5_1,
    decide,
    leading_term_orbit,
    s_action,
    t_action,
    weierstrass_form,
)
from idealtheta.theta.ye.decision import Decision, Failure

__all__ = [
    "Decision",
    "Failure",
    "algorithm_3_1",
    "algorithm_3_2",
    "algorithm_4_1",
    "algorithm_4_2",
    "algorithm_5_1",
    "decide",
    "leading_term_orbit",
    "s_action",
    "t_action",
    "weierstrass_form",
]

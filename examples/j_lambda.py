"""The run of MultiSamba on j and λ in section 5.1 of Hemmecke, Paule and Radu."""

import idealtheta

basis = idealtheta.module_basis("j(tau)", {"y": "lambda(tau)"})
print(basis.explain())
print(basis)
print(idealtheta.modular_polynomial("j(tau)", "lambda(tau)"))

"""The released paths of two modules of `idealtheta.api`."""

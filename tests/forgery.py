"""Certificates whose proof is left as it is, and whose claim is another."""

from idealtheta.language import read_statement, to_text
from idealtheta.report.certificate.trees import tree_record


def restated(certificate, claim, nome=None):
    """The certificate with another statement, in both its text and its tree."""
    statement = read_statement(claim, nome=nome)
    return {**certificate, "statement": to_text(statement), "tree": tree_record(statement), "nome": statement.nome}


def in_format_1(certificate, text=None, nome=None):
    """The certificate without its tree, and perhaps with another statement."""
    rest = {key: value for key, value in certificate.items() if key != "tree"}
    return {**rest, "version": 1, "statement": text or rest["statement"], "nome": nome or rest["nome"]}

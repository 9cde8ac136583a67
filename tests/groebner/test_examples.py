import pytest

from idealtheta import fields, groebner


@pytest.mark.parametrize("package", [fields, groebner], ids=lambda package: package.__name__)
def test_every_public_name_has_an_example(package):
    """`test_docs.py` runs them."""
    assert [name for name in package.__all__ if ">>> " not in getattr(package, name).__doc__] == []

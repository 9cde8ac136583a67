"""What tests share: the corpus beside the checkout, and the peers, both optional."""

import shutil
from pathlib import Path

import pytest

from idealtheta.eta import dividers
from idealtheta.eta.ideal import ideal_of

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT.parent / "shared" / "corpus"
NO_CORPUS = "the corpus is not beside this checkout"


def corpus_file(name):
    """The path of a corpus file; skips the test where there is no corpus."""
    if not (CORPUS / name).exists():
        pytest.skip(NO_CORPUS)
    return CORPUS / name


def peer(program):
    """The path of another system's program; skips the test where it is not installed."""
    return shutil.which(program) or pytest.skip(f"{program} is not installed")


def forget_levels():
    """Go back to what a new process knows of the level ideals."""
    dividers._levels.cache_clear()
    ideal_of.cache_clear()

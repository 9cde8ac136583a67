"""Shell scripts written for the release still run. Commands, flags, choices and JSON keys may be added."""

import shlex

import pytest
from release import surface

FLAGS, OUTCOMES = surface.stored("flags"), surface.stored("outcomes")


@pytest.mark.parametrize("command", FLAGS)
def test_flags_and_choices(command):
    now = surface.flags(command)
    for flag, takes in FLAGS[command].items():
        assert flag in now
        assert bool(now[flag]) == bool(takes), f"whether {flag} takes a value has changed"
        if isinstance(now[flag], list):
            assert isinstance(takes, list), f"{flag} took any value"
            assert set(takes) <= set(now[flag])
        elif isinstance(takes, list):
            pytest.fail(f"the help no longer lists the choices of {flag}")


@pytest.mark.parametrize("call", OUTCOMES)
def test_exit_status_and_json_keys(call):
    now, then = surface.outcome(shlex.split(call)), OUTCOMES[call]
    assert now["status"] == then["status"]
    assert set(then["keys"]) <= set(now["keys"])


@pytest.mark.parametrize(
    "name", ["line_length", "nesting", "exponent", "derivative", "level", "series_length", "expanded_size"]
)
def test_names_of_limits(name):
    assert surface.run("prove", surface.TRUE, "--limit", f"{name}=1000")[0] == 0

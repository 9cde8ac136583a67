import json
import os
import signal
import subprocess
import sys

import pytest

from idealtheta.cli import main

TRUE = "theta3^4 = theta2^4 + theta4^4"
SLOW = "theta1(29*z)*theta1(z)^3 = theta1(16*z)*theta1(14*z)^3 - theta1(13*z)*theta1(15*z)^3"
COMMAND = [sys.executable, "-m", "idealtheta"]


@pytest.fixture
def prove(capsys, tmp_path):
    def run(content, *options):
        path = tmp_path / "identities.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["prove", str(path), *options])
        out = capsys.readouterr().out
        return status, [json.loads(line) for line in out.splitlines()] if "--json" in options else out

    return run


@pytest.mark.parametrize(
    ("identity", "status"),
    [
        (TRUE, 0),
        ("-theta3^4=-theta2^4", 1),
        ("theta3 = (", 2),
        ("sum((1/2)^n, n, 0, oo) = 2", 3),
        ("missing.txt", 2),
        ("", 2),
    ],
)
def test_exit_status(identity, status):
    assert main(["prove", identity]) == status


def test_a_syntax_error_has_its_place_and_costs_one_line(prove):
    status, out = prove(f"{TRUE}\nbad: theta3 + * 2\n{TRUE}\n")
    lines = out.splitlines()
    assert status == 2
    assert "identities.txt:2:15:" in lines[1]
    assert lines[2][lines[3].index("^")] == "*"
    assert (lines[0][:9], lines[4][:9]) == ("1: proved", "3: proved")


def test_json_has_one_record_a_line_in_order(prove):
    text = "".join(f"{TRUE}\nn{k}: phi(q) - phi(-q) = {k}*q*psi(q^8)\n" for k in (3, 4))
    status, records = prove(text, "--json", "--jobs", "2")
    assert status == 1
    assert [(r["label"], r["verdict"]) for r in records] == [
        ("1", "proved"),
        ("n3", "disproved"),
        ("3", "proved"),
        ("n4", "proved"),
    ]
    assert "phi(q) - phi(-q) = 4*q*psi(q^8)" in records[1]["suggestions"]
    assert prove(text, "--json", "--no-suggestions")[1][1]["suggestions"] == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(prove, encoding):
    assert prove("theta3^4\u00a0= theta2^4 + theta4^4\r\n\r\n".encode(encoding), "--json")[0] == 0


def test_certificates_stay_in_their_folder_and_check(prove, tmp_path, capsys):
    folder = tmp_path / "out"
    assert (
        prove(
            f"a: {TRUE}\nA: {TRUE}\n..a: {TRUE}\nno: theta3 = 1\n", "--certificates", str(folder), "--no-suggestions"
        )[0]
        == 1
    )
    assert sorted(os.listdir(folder)) == ["A-2.json", "_.a.json", "a.json"]
    assert main(["check", str(folder)]) == 0
    (folder / "a.json").write_text((folder / "a.json").read_text().replace("theta3^4", "theta3^5"))
    capsys.readouterr()
    assert main(["check", "--json", str(folder / "a.json")]) == 1
    assert json.loads(capsys.readouterr().out)["valid"] is False


def test_the_time_limit_costs_one_line(prove):
    _, records = prove(f"{SLOW}\n{TRUE}\n", "--json", "--timeout", "1.5")
    assert [r["verdict"] for r in records] == ["undecided", "proved"]
    assert "time limit" in records[0]["reason"]


def test_limits_reach_the_workers(prove):
    _, records = prove("f7^2 = f7*f7\nf1^3 = f1^3\n", "--json", "--limit", "exponent=2")
    assert [r["verdict"] for r in records] == ["proved", "undecided"]


def test_standard_input_and_a_terminal_that_is_not_utf8():
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    text = "θ₃⁴ = θ₂⁴ + θ₄⁴\nθ₃ = )\n".encode()
    result = subprocess.run([*COMMAND, "prove", "-"], input=text, capture_output=True, env=environment, check=False)
    assert (result.returncode, result.stdout[:9]) == (2, b"1: proved")
    assert b"Traceback" not in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_keeps_the_results_so_far(jobs):
    arguments = [*COMMAND, "prove", TRUE, SLOW, "--jobs", jobs]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert "proved" in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode, out, err.strip()) == (130, "", "idealtheta: interrupted")


def test_a_closed_pipe_is_no_error(tmp_path):
    (tmp_path / "long.txt").write_text(f"{TRUE}\n" * 5000)
    arguments = [*COMMAND, "prove", str(tmp_path / "long.txt")]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


def test_the_time_limit_of_a_whole_command(capsys):
    assert main(["relations", "--level", "96", "--timeout", "0.5"]) == 3
    assert "time limit" in capsys.readouterr().err
    assert main(["expand", "1/f1", "--terms", "3", "--timeout", "60"]) == 0
    assert capsys.readouterr().out == "1 + q + 2*q^2  # + O(q^3)\n"
    assert main(["expand", "1/", "--timeout", "60"]) == 2

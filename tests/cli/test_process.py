"""The command as a process: closed and full streams, scarce memory, and workers whose parent is killed."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import idealtheta
from idealtheta.cli import main

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full, /proc and ulimit -v")


def shell(line, typed=""):
    command = line.replace("IT", f"'{sys.executable}' -m idealtheta")
    done = subprocess.run(["bash", "-c", command], input=typed, capture_output=True, text=True, timeout=120)
    assert "Traceback" not in done.stderr
    return done


def test_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"idealtheta {idealtheta.__version__}\n"


@on_linux
@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("IT prove 'f1 = f1' > /dev/full", 2, "cannot write the output"),
        ("IT expand f1 --timeout 60 > /dev/full", 2, "cannot write the output"),
        ("IT prove - <&-", 2, "it is closed"),
        ("IT guess - <&-", 2, "it is closed"),
        ("IT prove /dev/zero --limit file_size=100000", 3, "file_size"),
        ("IT guess - --limit file_size=100000 < /dev/zero", 3, "file_size"),
        ("ulimit -v 2000000; IT expand '1/E4(tau)' --terms 100000", 3, "series_bits"),
        ("ulimit -v 2000000; IT reduce --level 4 eta2^100000", 3, "expanded_size"),
        ("ulimit -v 150000; IT expand 1/f1 --terms 200000", 3, "more memory"),
    ],
)
def test_trouble_ends_in_one_line_and_never_in_the_status_of_a_disproof(line, status, cause):
    done = shell(line)
    assert done.returncode == status
    assert cause in done.stderr.splitlines()[-1]


@on_linux
def test_a_command_with_a_time_limit_reads_standard_input():
    assert shell("IT guess - --timeout 60", "1 1 2 3 5 7 11 15 22").stdout.startswith("1/f1")


def is_running(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


@on_linux
def test_a_worker_ends_with_its_parent_even_in_a_call_that_holds_the_interpreter():
    task = "import os; os.write(2, b'%d\\\\n' % os.getpid()); 7 ** 10**9"
    script = f'from idealtheta.workers import Worker; list(Worker().map(exec, ["{task}"]))'
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as parent:
        worker = int(parent.stderr.readline())
        parent.kill()
    deadline = time.monotonic() + 10
    while is_running(worker) and time.monotonic() < deadline:
        time.sleep(0.05)
    if survived := is_running(worker):
        os.kill(worker, signal.SIGKILL)
    assert not survived


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux copies the process")
def test_a_worker_that_is_a_copy_neither_repeats_output_nor_loses_more_than_its_item():
    script = """
import os
from functools import partial
from operator import call
from idealtheta.executors import guarded_map
from idealtheta.process import take_over

take_over()
print("once", end=" ")
tasks = [os.getppid, partial(os._exit, 7), partial(print, "never", flush=True), *[partial(abs, -2)] * 300]
results = list(guarded_map(None, call, tasks, None))
print(results[0] == os.getpid(), results[1].reason, sum(results[3:]))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout == "once True the worker crashed (status 7) 600\n"


def test_a_timed_worker_may_start_workers():
    """Its watchdog is a thread that Python does not count."""
    words = ["relations", "--level", "8", "--fresh", "--jobs", "2", "--timeout", "60"]
    done = subprocess.run([sys.executable, "-m", "idealtheta", *words], capture_output=True, text=True, check=True)
    assert len(done.stdout.splitlines()) == 1 + 5  # Hemmecke and Radu's basis has five elements


@pytest.mark.skipif(sys.platform == "win32", reason="there is no SIGCHLD")
def test_the_status_stands_where_the_end_of_a_child_is_ignored():
    done = subprocess.run(
        [sys.executable, "-m", "idealtheta", "prove", "f1 = f(-q)", "f1 = f2"],
        capture_output=True,
        preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN),
    )
    assert done.returncode == 1

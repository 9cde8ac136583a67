import json
import os
import time
from functools import partial
from operator import call

import pytest

from idealtheta import UnsupportedError, level_ideal
from idealtheta.cli import main
from idealtheta.executors import guarded_map, open_executor
from idealtheta.workers import Lost


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_crash_costs_one_item(jobs):
    tasks = [partial(abs, -1), partial(os._exit, 7), *[partial(abs, -2)] * 200]
    with open_executor(jobs) as executor:
        assert list(guarded_map(executor, call, tasks, None)) == [1, Lost("the worker crashed (status 7)"), *[2] * 200]


def test_errors_of_tasks_come_back():
    with open_executor(2) as executor:
        with pytest.raises(ZeroDivisionError):
            executor.submit(divmod, 1, 0).result()
        with pytest.raises(UnsupportedError, match="crashed"):
            executor.submit(os._exit, 1).result()


def test_a_level_is_the_same_on_two_cores():
    with open_executor(2) as executor:
        assert level_ideal(10, fresh=True, executor=executor).generators == level_ideal(10).generators


def test_a_cluster_that_loses_a_worker_gives_the_same_results(tmp_path, capsys):
    distributed = pytest.importorskip("distributed")
    path = tmp_path / "lines.txt"
    path.write_text("".join(f"phi(q^{k}) - phi(-q^{k}) = {4 + k % 2}*q^{k}*psi(q^{8 * k})\n" for k in range(1, 150)))
    arguments = ["prove", str(path), "--json", "--no-suggestions"]
    main(arguments)
    expected = capsys.readouterr().out
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, local_directory=str(tmp_path)
    ) as cluster:
        main([*arguments, "--scheduler", cluster.scheduler_address])
        assert capsys.readouterr().out == expected
        with open_executor(scheduler=cluster.scheduler_address) as executor:
            results = guarded_map(executor, time.sleep, [0.02] * 64, None)
            first = next(results)
            next(iter(cluster.workers.values())).process.process.kill()
            assert [first, *results] == [None] * 64
            assert level_ideal(8, fresh=True, executor=executor).generators == level_ideal(8).generators
        main([*arguments, "--scheduler", cluster.scheduler_address])
        assert capsys.readouterr().out == expected
    assert {json.loads(line)["verdict"] for line in expected.splitlines()} == {"proved", "disproved"}

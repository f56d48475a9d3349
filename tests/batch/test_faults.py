"""No fault loses work, and no way of running changes the output."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass
from itertools import count

import pytest

import fibersec
from batch_support import FAULTY_ROW, PLUGIN, ROWS, beams, read, write
from fibersec.batch.workers import _run_chunk, in_order
from support import REFERENCE

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")

CASE = REFERENCE / "rectangle.toml"
TABLE = ("-m", "fibersec", "table", "in.csv", "--method=stranger", "--out=out.csv")
STUDY = (*TABLE[:2], "study", CASE, f"--vary=materials.concrete.fc=20:79:{ROWS}", *TABLE[4:])


@pytest.fixture
def start(tmp_path, install):
    """Start Python in a process group of its own, which ends with the test."""
    install("stranger", PLUGIN, methods={"stranger": "Stranger"})
    write(tmp_path / "in.csv", beams())
    started = []

    def begin(*arguments, **environment):
        with open(tmp_path / f"log-{len(started)}", "w") as log:
            process = subprocess.Popen(
                [sys.executable, *map(str, arguments)],
                cwd=tmp_path,
                env={**os.environ, "PYTHONPATH": str(tmp_path / "site"), **environment},
                stdout=log,
                stderr=log,
                start_new_session=True,
                # A shell's background job inherits a SIGINT that is ignored.
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        process.log = tmp_path / f"log-{len(started)}"
        started.append(process)
        return process

    yield begin
    for process in started:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


@pytest.fixture
def unbroken(python, start, tmp_path, outputs={}):  # noqa: B006
    """The output of a command that nothing disturbs."""

    def run(command):
        if command not in outputs:
            assert python(*command, "--out=whole.csv").returncode == 0
            assert [r["status"] for r in read(tmp_path / "whole.csv")].count("ok") == ROWS - 1
            outputs[command] = (tmp_path / "whole.csv").read_bytes()
            (tmp_path / "calls").unlink()
        return outputs[command]

    return run


@pytest.fixture
def resumes(python, unbroken, tmp_path):
    """Check a stopped run, and finish it. Gives the number of rows that had been kept."""

    def check(command):
        out, partial, calls = (tmp_path / name for name in ("out.csv", "out.csv.partial", "calls"))
        assert not out.exists()
        heading, *kept, _ = partial.read_bytes().split(b"\n")
        assert b"unfinished" in heading
        calls.write_text("")
        done = python(*command, "--resume")
        assert done.returncode == 0, done.stderr
        assert len(calls.read_text().split()) == ROWS - len(kept)
        assert out.read_bytes() == unbroken(command)
        assert not list(tmp_path.glob("*partial*"))
        return len(kept)

    return check


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid):
    psutil = pytest.importorskip("psutil")
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.parametrize(("command", "jobs"), [(TABLE, 2), (STUDY, 1)], ids=["table", "study"])
def test_ctrl_c(start, resumes, tmp_path, command, jobs):
    process = start(*command, f"--jobs={jobs}", FAULT="wait")
    wait_until((tmp_path / "waiting").exists)
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait(60) == 130
    assert "--resume" in process.log.read_text() and "Traceback" not in process.log.read_text()
    assert resumes(command) in ([FAULTY_ROW] if jobs == 1 else range(1, FAULTY_ROW + 1))


def test_a_killed_process_leaves_no_worker_behind(start, resumes, tmp_path):
    process = start(*TABLE, "--jobs=2", FAULT="wait")
    wait_until((tmp_path / "waiting").exists)
    process.kill()
    wait_until(lambda: all(map(has_ended, set((tmp_path / "calls").read_text().split()))))
    assert resumes(TABLE) > 0


def test_stopping_early_kills_the_workers_and_no_other_process():
    results = in_order(time.sleep, iter([0, 0, 60, 60]), 2, None)
    next(results), next(results)
    workers = multiprocessing.active_children()
    other = multiprocessing.get_context("spawn").Process(target=time.sleep, args=(60,))
    other.start()
    try:
        results.close()
        assert [worker.exitcode for worker in workers] == [-signal.SIGKILL] * len(workers) != []
        other.join(0.2)
        assert other.is_alive()
    finally:
        other.kill()
        other.join()


def test_a_killed_worker(start, resumes):
    process = start(*TABLE, "--jobs=2", FAULT="die once")
    assert process.wait(120) == 2
    assert "a worker died" in process.log.read_text()
    assert resumes(TABLE) > 0


def test_a_full_disk(python, start, resumes):
    limited = (
        "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)); "
        "from fibersec.cli.app import main; main()"
    )
    done = python("-B", "-c", limited, *TABLE[2:])
    assert done.returncode == 2
    assert "cannot write out.csv.partial" in done.stderr and "Traceback" not in done.stderr
    assert 0 < resumes(TABLE) < ROWS


def test_a_disk_that_fills_at_the_very_end_keeps_the_old_output(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    table, out = write(tmp_path / "in.csv", beams(3)), tmp_path / "out.csv"
    out.write_text("old")
    with monkeypatch.context() as patch, pytest.raises(fibersec.InputError, match="No space"):
        patch.setattr(os, "fsync", full)
        fibersec.compare(table, "aci318-19", out=out)
    assert out.read_text() == "old"
    fibersec.compare(table, "aci318-19", out=out, resume=True)
    fibersec.compare(table, "aci318-19", out=tmp_path / "whole.csv")
    assert out.read_bytes() == (tmp_path / "whole.csv").read_bytes()
    assert not list(tmp_path.glob("*partial*"))


@dataclass(frozen=True)
class Stopped(fibersec.Method):
    factor: float = 1.0

    def run(self, member):
        if member.concrete.fc > 22:
            raise KeyboardInterrupt
        return fibersec.Result({"shear_capacity": 1e5})


def test_changed_inputs_are_refused(tmp_path):
    table, out = write(tmp_path / "in.csv", beams(9)), tmp_path / "out.csv"
    with pytest.raises(KeyboardInterrupt):
        fibersec.compare(table, Stopped, out=out)
    kept = (tmp_path / "out.csv.partial").read_bytes()
    other = [*beams(8), {**beams(9)[8], "b_mm": 201}]
    for rows, method in ((beams(9), Stopped(2.0)), (beams(9), "aci318-19"), (other, Stopped)):
        with pytest.raises(fibersec.InputError, match="cannot resume: the inputs"):
            fibersec.compare(write(table, rows), method, out=out, resume=True)
    assert (tmp_path / "out.csv.partial").read_bytes() == kept
    assert len(fibersec.compare(table, "aci318-19", out=out).records) == len(read(out)) == 9


def test_a_changed_seed_or_case_is_refused(tmp_path):
    case, vary = tmp_path / "case.toml", {"materials.concrete.fc": "norm(mean=30, std=1)"}
    case.write_text(CASE.read_text())
    how = {"samples": 3, "out": tmp_path / "out.csv", "resume": True}
    with pytest.raises(KeyboardInterrupt):
        fibersec.study(case, vary, Stopped, **how)
    for seed, fy in ((1, "fy = 500.0"), (0, "fy = 400.0")):
        case.write_text(CASE.read_text().replace("fy = 500.0", fy))
        with pytest.raises(fibersec.InputError, match="cannot resume"):
            fibersec.study(case, vary, Stopped, seed=seed, **how)


def test_a_changed_plugin_is_refused(python, start, install):
    assert start(*TABLE, FAULT="die once").wait(120) == -signal.SIGKILL
    install("stranger", PLUGIN.replace("**0.5", "**0.66"), methods={"stranger": "Stranger"})
    done = python(*TABLE, "--resume")
    assert done.returncode == 2
    assert "cannot resume" in done.stderr and "stranger changed" in done.stderr


def test_a_worker_with_other_code_is_refused():
    with pytest.raises(fibersec.PluginError, match="another version of fibersec_methods"):
        _run_chunk(abs, [1], {"fibersec_methods": "0"})


def test_only_a_few_items_are_read_ahead():
    class AtOnce(Executor):
        def submit(self, function, *arguments):
            (future := Future()).set_result(function(*arguments))
            return future

    items = count()
    results = in_order(abs, items, 1, AtOnce())
    assert [next(results) for _ in range(100_000)] == list(range(100_000))
    assert next(items) < 120_000


def test_a_dask_cluster_that_loses_a_worker(python, start, unbroken, tmp_path):
    distributed = pytest.importorskip("distributed")
    expected = {command: unbroken(command) for command in (TABLE, STUDY)}
    local = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")
    contact = tmp_path / "scheduler.json"
    start("-m", "dask", "scheduler", *local, "--port=0", f"--scheduler-file={contact}")
    wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    worker = ("-m", "dask", "worker", address, *local, "--nthreads=1", "--no-nanny")
    workers = [start(*worker, f"--local-directory={tmp_path}", FAULT="die once") for _ in "ab"]
    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
    for command, output in expected.items():
        done = python(*command, f"--scheduler={address}")
        assert done.returncode == 0, done.stderr
        assert (tmp_path / "out.csv").read_bytes() == output
    assert set((tmp_path / "calls").read_text().split()) == {str(w.pid) for w in workers}
    assert [worker.poll() for worker in workers].count(-signal.SIGKILL) == 1


HUGE = """
import signal, sys, traceback, numpy as np, fibersec as fs
from dataclasses import replace
small = fs.load_case(sys.argv[1]).section
path, envelope = fs.LoadPath(huge := replace(small, layers=200_000)), fs.Envelope(huge)
path.states(2), envelope.at([0.0])
forces = np.linspace(0.0, -3e6, 1_000_000)
signal.signal(signal.SIGALRM, signal.default_int_handler)
for work in (lambda: path.states(1_000_000), lambda: envelope.at(forces)):
    signal.setitimer(signal.ITIMER_REAL, 0.5)
    try:
        work()
    except KeyboardInterrupt as stop:
        print(traceback.extract_tb(stop.__traceback__)[-2].name)
print(len(path.states(2)))
"""


def test_a_compiled_loop_of_many_minutes_can_be_interrupted(start):
    process = start("-c", HUGE, CASE)
    assert process.wait(120) == 0
    assert process.log.read_text().split()[-3:] == ["states", "_sweep", "3"]


@pytest.mark.filterwarnings("ignore:.*cannot be compiled")
def test_ctrl_c_in_an_interpreted_law_is_not_taken_for_a_failure():
    stop = []

    @dataclass(frozen=True)
    class Interpreted(fibersec.Law):
        def stress(self, strain):
            if stop:
                raise stop.pop()
            return 3e4 * strain

    region = fibersec.Region(fibersec.Material(Interpreted()), fibersec.Rectangle(100, 100))
    path = fibersec.LoadPath(fibersec.Section([region], layers=10), through=[1e-5])
    stop.append(KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        path.states([3e-6])

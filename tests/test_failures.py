"""A failure is not a verdict: it gets one line, an exit code of its own, and leaves nothing."""

import errno
import os
import pickle
import select
import signal
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import fair_matroid as fm
from fair_matroid.solve.progress import Progress
from fair_matroid.solve.search import improve, pipeline
from fair_matroid.solve.worker import apart
from fair_matroid.ui import cli

FAILED = 5
CUT_SHORT = 6
PATIENCE = 60  # seconds, after which a process is taken to hang
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(fm.__file__).parents[1]))
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")  # a limit on size would cut it short
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    values = np.random.default_rng(0).integers(1, 100, (300, 3))
    rows = [f"g{k},{a},{b},{c}\n" for k, (a, b, c) in enumerate(values)]
    Path("t.csv").write_text("good,A,B,C\n" + "".join(rows))


def command(line, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    words = [sys.executable, "-m", "fair_matroid", *line.split()]
    return subprocess.run(words, text=True, timeout=PATIENCE, **streams)


def assert_failed(code, err, cause):
    assert code == FAILED and "Traceback" not in err
    assert err.splitlines()[-1].startswith("fair-matroid: ") and cause in err.splitlines()[-1]


def raising(error):
    def fail(*args, **keywords):
        raise error

    return fail


@on_linux
@pytest.mark.parametrize(
    "flag, name, room",
    [
        ("--out", "o.csv", 100),
        ("--out", "o.json", 100),
        ("--out", "o.xlsx", 100),
        ("--plot", "o.svg", 100),
    ],
)
def test_a_file_that_does_not_fit(flag, name, room):
    import resource

    import_module("matplotlib.font_manager")  # writes its cache while there is room

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    Path(name).write_text("old")
    done = command(f"allocate t.csv --no-improve {flag} {name}", preexec_fn=limit)
    assert_failed(done.returncode, done.stderr, "File too large")
    assert Path(name).read_text() == "old" and sorted(os.listdir()) == [name, "t.csv"]


def test_no_file_is_replaced_unless_both_are(monkeypatch, capsys):
    full = raising(OSError(errno.ENOSPC, "No space left on device"))
    syncs = iter([os.fsync, full])
    monkeypatch.setattr(os, "fsync", lambda descriptor: next(syncs)(descriptor))
    code = cli.main("allocate t.csv --no-improve --out o.csv --plot o.svg".split())
    assert_failed(code, capsys.readouterr().err, "o.svg")
    assert os.listdir() == ["t.csv"]


def test_a_failed_write_in_python():
    with pytest.raises(fm.WriteFailed) as caught:
        fm.save("absent/a.json", fm.allocate([[1]]))
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, OSError)
    assert error.errno == errno.ENOENT and str(error).startswith("Cannot write")


@on_linux
@pytest.mark.parametrize("flags", ["", "--json", "--dry-run", "--help"])
def test_standard_output_on_a_full_device(flags):
    with open("/dev/full", "w") as full:
        done = command(f"allocate t.csv --no-improve {flags}", stdout=full)
    assert_failed(done.returncode, done.stderr, "standard output: No space")


@on_linux
def test_standard_error_on_a_full_device_changes_no_verdict():
    with open("/dev/full", "w") as full:
        assert command("allocate t.csv --total 1", stderr=full).returncode == 3


@on_linux
def test_a_reader_that_has_gone_is_no_failure():
    reader, writer = os.pipe()
    os.close(reader)
    done = command("allocate t.csv --no-improve", stdout=writer)
    os.close(writer)
    assert done.returncode == 141 and "fair-matroid:" not in done.stderr


@pytest.mark.parametrize(
    "fault, cause",
    [
        (raising(KeyError("lost")), "KeyError"),
        (raising(AssertionError("two\nlines")), "AssertionError"),
        (raising(MemoryError()), "memory"),
        (lambda *args: apart(Progress(), "os", "_exit", 9), "ended early"),
    ],
)
def test_a_crash_does_not_mean_unfair(fault, cause, monkeypatch, capsys):
    monkeypatch.setattr(pipeline, "fold", fault)
    code = cli.main("allocate t.csv --out o.csv".split())
    assert_failed(code, capsys.readouterr().err, cause)
    assert os.listdir() == ["t.csv"]


@pytest.mark.parametrize("stage", [(improve, "spread_worthless"), (cli, "nearness")])
def test_ctrl_c_writes_the_fair_answer(stage, monkeypatch, capsys):
    monkeypatch.setattr(*stage, raising(KeyboardInterrupt()))
    assert cli.main("allocate t.csv --bound --out o.csv".split()) == CUT_SHORT
    assert "Interrupted" in capsys.readouterr().err
    assert cli.main("check t.csv o.csv".split()) == 0


BESIDE_HIGHSPY = """
import sys, numpy as np, fair_matroid as fm
sys.modules.update(highspy=sys, ortools=None)  # the one is loaded, and the other cannot be
values = np.random.default_rng(0).random((5, 20))
given = fm.allocate(values, improve=False)
for call in fm.allocate, fm.optimum, lambda _: fm.nash_bound(given):
    try:
        call(values)
    except fm.FairMatroidError as error:
        print(error)
"""


def test_a_highspy_that_keeps_ortools_out_is_named():
    said = subprocess.check_output([sys.executable, "-c", BESIDE_HIGHSPY], text=True)
    assert said.count('pip install --upgrade "highspy>=1.16.1"') == 3


def test_ctrl_c_with_nothing_in_hand_writes_nothing(monkeypatch):
    monkeypatch.setattr(pipeline, "_start", raising(KeyboardInterrupt()))
    Path("off.csv").write_text("A,g1\n")
    assert cli.main("allocate t.csv --total 100 --forbid off.csv --out o.csv".split()) == 130
    assert not Path("o.csv").exists()


@pytest.mark.parametrize(
    "call, cause",
    [
        pytest.param(("signal", "raise_signal", 9), "signal 9", marks=on_linux),
        (("os", "_exit", 0), "code 0"),
        (("math", "sqrt", -1), "ValueError"),
    ],
)
def test_a_second_process_that_gives_no_answer(call, cause):
    with pytest.raises(fm.ProcessFailed, match=cause) as caught:
        apart(Progress(), *call)
    assert "\n" not in str(caught.value)


def test_a_second_process_that_cannot_start(monkeypatch):
    monkeypatch.setattr(sys, "executable", os.path.abspath("absent"))
    with pytest.raises(fm.ProcessFailed, match="could not be run"):
        apart(Progress(), "math", "comb", 6, 2)


def test_what_the_second_process_prints_is_not_its_answer(monkeypatch):
    noise = "import atexit\nopen('ran', 'w')\nprint('hi', flush=True)\natexit.register(print, 1)"
    Path("sitecustomize.py").write_text(noise)
    monkeypatch.setenv("PYTHONPATH", os.getcwd())
    assert apart(Progress(), "os", "write", 1, b"more") == 4
    assert Path("ran").exists()


PARENT = """
from fair_matroid.solve.progress import Progress
from fair_matroid.solve.worker import apart
# `sum` holds the interpreter's lock throughout, as a compiled solver does.
job = "import os; os.write(os.open('alive', os.O_WRONLY), b'%d' % os.getpid()); sum(range(10**15))"
apart(Progress(), "builtins", "exec", job)
"""


@on_linux
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_the_second_process_ends_with_the_first(name):
    os.mkfifo("alive")
    alive = os.open("alive", os.O_RDONLY | os.O_NONBLOCK)
    with subprocess.Popen([sys.executable, "-c", PARENT]) as parent:
        select.select([alive], [], [], PATIENCE)
        parent.send_signal(getattr(signal, name))
    child = int(os.read(alive, 100))
    has_ended, _, _ = select.select([alive], [], [], PATIENCE)
    os.close(alive)
    if not has_ended:
        os.kill(child, signal.SIGKILL)
    assert has_ended

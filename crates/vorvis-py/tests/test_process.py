"""Living in a Python process: threads, signals, forks and imports."""

import multiprocessing
import subprocess
import sys

import pytest

import vorvis


def owners(position):
    return vorvis.Scene([0, 50, 100], [0, 31, 0], [position]).voronoi().viewpoints


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_gets_threads_of_its_own():
    expected = [owners(0), owners(100)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(owners, [0, 100]).get(60) == expected


def test_python_runs_while_a_file_is_read(tmp_path):
    # Whoever opens a pipe waits for the other end, so this would hang if reading held the interpreter lock.
    script = """if True:
        import os, sys, threading, time, vorvis
        os.mkfifo(sys.argv[1])
        def feed():
            with open(sys.argv[1], "w") as pipe:
                pipe.write("x,y\\n0,0\\n")
                pipe.flush()
                time.sleep(0.2)
                pipe.write("7,0\\n")
        threading.Thread(target=feed).start()
        print(vorvis.Scene.read(sys.argv[1]).x[-1])
    """
    done = subprocess.run([sys.executable, "-c", script, tmp_path / "pipe"], capture_output=True, timeout=60)
    assert done.stdout == b"7.0\n"


def test_signals_are_heard_during_work(tmp_path):
    # Only the handler lets the reading end.
    script = """if True:
        import os, signal, sys, vorvis
        os.mkfifo(sys.argv[1])
        pipe, read = os.open(sys.argv[1], os.O_RDWR), vorvis.Scene.read
        def interrupt(*_):
            os.close(pipe)
            raise KeyboardInterrupt
        signal.signal(signal.SIGALRM, interrupt)
        signal.alarm(2)
        try:
            read(sys.argv[1])
        except KeyboardInterrupt:
            print(vorvis.Scene([0, 1], [0, 0], [0]).voronoi().viewpoints)
    """
    done = subprocess.run([sys.executable, "-c", script, tmp_path / "pipe"], capture_output=True, timeout=60)
    assert done.stdout == b"[[0]]\n"


def test_only_what_is_used_is_imported():
    script = """if True:
        import sys, vorvis.__main__
        assert "numpy" not in sys.modules
        from vorvis import *
        Scene([0, 1], [0, 0], [0]).site().to_dict()
        assert "pandas" not in sys.modules
    """
    subprocess.run([sys.executable, "-c", script], check=True)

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


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
@pytest.mark.parametrize(
    "work", ["scene.height_needed()", "scene.site(share=90, time_limit=1e6)", "plan.curve(1e6)"]
)
def test_ctrl_c_ends_long_work_and_leaves_no_thread_running(work):
    # Each would take far longer than the timer, and the timer counts only time that is spent at work.
    script = f"""if True:
        import os, signal, time, numpy as np, vorvis
        dice, is_map = np.random.default_rng(1), "height" in {work!r}
        side, count = (400, 50_000) if is_map else (80, 2000)
        dem = vorvis.Dem(dice.integers(0, 9, (side, side)), (10, 0, 0, 0, -10, 10 * side))
        places = dice.uniform(5, 10 * side - 5, (count, 2))
        scene = vorvis.Scene.read(dem, [vorvis.Viewpoint(easting=x, northing=y, height=4) for x, y in places])
        plan = is_map or scene.site(time_limit=0)
        threads = len(os.listdir("/proc/self/task"))
        signal.signal(signal.SIGPROF, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_PROF, 1)
        try:
            {work}
        except KeyboardInterrupt:
            before = time.process_time()
            time.sleep(0.5)
            print(time.process_time() - before < 0.2, len(os.listdir("/proc/self/task")) - threads)
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (done.stdout, done.stderr) == (b"True 0\n", b"")


def test_only_what_is_used_is_imported():
    script = """if True:
        import sys, vorvis.__main__
        assert "numpy" not in sys.modules
        from vorvis import *
        Scene([0, 1], [0, 0], [0]).site().to_dict()
        assert not {"dask", "pandas", "rasterio", "shapely"} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", script], check=True)

"""The programs run from where they are, with no environment set."""
import contextlib
import subprocess
import time

from installation import PATIENCE_S, expect_equal


@contextlib.contextmanager
def started(command, **options):
    with subprocess.Popen(command, encoding="utf-8", **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def has_window(env, title):
    search = ["xdotool", "search", "--onlyvisible", "--name", title]
    return subprocess.run(search, env=env, stdout=subprocess.DEVNULL, check=False).returncode == 0


def wait_for_window(program, env, title, act=lambda: None):
    give_up = time.monotonic() + PATIENCE_S
    while not has_window(env, title):
        assert program.poll() is None, f"the program has ended with {program.returncode}"
        assert time.monotonic() < give_up, f"no window is called {title}"
        act()
        time.sleep(0.2)


def test_the_command_line_scans_the_demo_network(it):
    rows = it.cli("scan", "--bus", "sim:", "--timeout", "2000").splitlines()
    expect_equal([row.split("\t")[0] for row in rows], ["2", "3", "16", "64", "127"])


def test_the_command_line_needs_no_toolkit(it):
    libraries = it.run("ldd", it.prefix / "bin/nodetune-cli")
    assert "libglib" in libraries and "libgtk" not in libraries, libraries


def test_the_window_shows_the_demo_and_its_preferences(it):
    it.need_window()
    xvfb = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp",
            "-noreset"]
    with started(xvfb, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        # None of this is for Nodetune: it keeps GTK off the desktop's session and off OpenGL.
        env = it.env | {
            "DISPLAY": ":" + server.stdout.readline().strip(),
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "GDK_DEBUG": "gl-disable",
            "GSETTINGS_BACKEND": "memory",
            "GSK_RENDERER": "cairo",
            "GTK_A11Y": "none",
            "G_DEBUG": "fatal-criticals",
        }
        keys = ["xdotool", "search", "--onlyvisible", "--name", "AX031701", "windowfocus",
                "key", "--window", "0", "ctrl+comma"]
        with started([it.prefix / "bin/nodetune", "--demo"], env=env, cwd=it.scratch) as program:
            wait_for_window(program, env, "AX031701")
            wait_for_window(program, env, "Preferences",
                            lambda: subprocess.run(keys, env=env, check=False))

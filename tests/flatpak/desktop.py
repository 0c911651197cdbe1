"""Uses the sandboxed window and the portal's file chooser, through AT-SPI."""
import subprocess
import time

import pyatspi
from gi.repository import GLib

APP_ID = "app.nodetune.Nodetune"
# Only ends a wait that would never end.
PATIENCE_S = 120


def run(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def wait_for(what, find):
    give_up = time.monotonic() + PATIENCE_S
    while time.monotonic() < give_up:
        while GLib.MainContext.default().iteration(False):
            pass
        try:
            if found := find():
                return found
        except GLib.Error:
            pass  # A widget has gone while it was being looked at.
        time.sleep(0.2)
    raise AssertionError(f"waited in vain for {what}")


def walk(widget):
    yield widget
    for child in widget:
        if child is not None:
            yield from walk(child)


def list_windows(program):
    programs = [each for each in pyatspi.Registry.getDesktop(0) if each and each.name == program]
    for each in programs:
        each.clearCache()
    return [window for each in programs for window in each if window is not None]


def do(widget, name):
    """Returns whether the widget has that action. One that is disabled is not listed."""
    try:
        actions = widget.queryAction()
    except NotImplementedError:
        return False
    names = [actions.getName(i) for i in range(actions.nActions)]
    if name in names:
        actions.doAction(names.index(name))
    return name in names


def press(title, keys):
    run("xdotool", "search", "--sync", "--onlyvisible", "--name", title, "windowfocus", "--sync",
        "key", "--window", "0", keys)


def choose(title, path):
    """Answers the file chooser, which runs outside the sandbox."""
    chooser = wait_for(title, lambda: next(
        (each for each in list_windows("xdg-desktop-portal-gtk") if each.name == title), None))

    def answer():
        if not any(each.name == title for each in list_windows("xdg-desktop-portal-gtk")):
            return True
        widgets = [each for each in walk(chooser)
                   if each.getState().contains(pyatspi.STATE_SHOWING)]
        entry = next((each for each in widgets if each.getRole() == pyatspi.ROLE_TEXT), None)
        if entry is None:
            any(do(each, "show_location") for each in widgets)
        elif entry.queryText().getText(0, -1).rstrip("/") != str(path):
            entry.queryEditableText().setTextContents(str(path))
        else:
            any(do(each, "click") for each in widgets if each.name in ("Open", "Save", "Select"))
        return False

    wait_for(f"{title} to take {path}", answer)


class Window:
    """Nodetune in its sandbox. Leaving the `with` block kills it, as a crash would."""

    def __init__(self, *arguments):
        self.process = subprocess.Popen(
            ["flatpak", "run", "--die-with-parent", "--file-forwarding", "--env=GSK_RENDERER=cairo",
             "--env=G_DEBUG=fatal-criticals", APP_ID, *arguments])

    def __enter__(self):
        return self

    def __exit__(self, kind, *rest):
        if kind is not None:
            run("import", "-window", "root", "failure.png")
        self.process.kill()
        self.process.wait()
        wait_for("the window to go", lambda: not list_windows("nodetune"))

    def list_widgets(self):
        assert self.process.poll() is None, f"it has ended with {self.process.returncode}"
        return (each for window in reversed(list_windows("nodetune")) for each in walk(window))

    def has_title(self, title):
        return any(each.name == title for each in list_windows("nodetune"))

    def shows(self, text):
        """Pages that are not in front count too."""
        return any(text in each.name for each in self.list_widgets())

    def see(self, text):
        wait_for(text, lambda: self.shows(text))

    def click(self, name):
        """Finds a control by its own name or by that of its label."""
        wait_for(name, lambda: any(do(each, "click") or do(each.parent, "click")
                                   for each in self.list_widgets() if each.name == name))

    def activate(self, action):
        wait_for(action, lambda: any(do(each, action) for each in list_windows("nodetune")))

    def quit(self):
        def has_ended():
            for each in list_windows("nodetune"):
                do(each, "window.close")
            return self.process.poll() is not None

        wait_for("the program to end", has_ended)
        assert self.process.returncode == 0

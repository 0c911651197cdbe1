"""An installed Nodetune, and running programs beside it with next to no environment."""
import json
import re
import subprocess
import tempfile
from pathlib import Path

APP_ID = "app.nodetune.Nodetune"
SOURCE = Path(__file__).resolve().parents[2]
# Only ends a wait that would never end.
PATIENCE_S = 300


class Skip(Exception):
    """The check does not apply to this installation."""


class Installation:
    def __init__(self, prefix, scratch):
        self.prefix = prefix
        self.share = prefix / "share"
        self.scratch = scratch
        self.env = {"PATH": "/usr/bin:/bin", "HOME": str(self.new_folder()), "LC_ALL": "C.UTF-8"}

    @classmethod
    def from_build(cls, build, scratch):
        options = json.loads((build / "meson-info/intro-buildoptions.json").read_text())
        prefix = next(option["value"] for option in options if option["name"] == "prefix")
        subprocess.run(["meson", "install", "-C", build, "--no-rebuild", "--quiet",
                        "--destdir", scratch / "stage"], check=True, stdout=subprocess.DEVNULL)
        return cls((scratch / "stage" / prefix.lstrip("/")).rename(scratch / "moved"), scratch)

    def new_folder(self):
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def find(self, pattern):
        (path,) = self.prefix.glob(pattern)
        return path

    def has_window(self):
        return (self.prefix / "bin/nodetune").exists()

    def need_window(self):
        if not self.has_window():
            raise Skip("built with -Dgui=false")

    def run(self, *command, status=0, **env):
        """Returns what the command printed, on both streams."""
        result = subprocess.run(
            command, env=self.env | {name: str(value) for name, value in env.items()},
            cwd=self.scratch, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            encoding="utf-8", timeout=PATIENCE_S, check=False)
        assert result.returncode == status, f"{command} gave {result.returncode}:\n{result.stdout}"
        return result.stdout

    def cli(self, *arguments):
        return self.run(self.prefix / "bin/nodetune-cli", *arguments)

    def version(self):
        return self.cli("--version").split()[1]

    def list_needed(self, path):
        return re.findall(r"NEEDED +(\S+)", self.run("objdump", "-p", path))


def expect_equal(found, expected):
    assert found == expected, f"{found!r} is not {expected!r}"

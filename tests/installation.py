"""The wheel, installed as a user would have it, and run where it can reach and keep nothing."""

import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from dataclasses import dataclass
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

from support import ROOT, run

# Python imports this as each process starts. It lists the process, and any use of the network.
WATCHER = """\
import os, sys

def note(name, text):
    with open(os.path.join(sys.prefix, name), "a", encoding="utf-8") as file:
        print(text, file=file)

def refuse(event, arguments):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"):
        note("network_uses.txt", (event, arguments))
        raise OSError("offline")

sys.addaudithook(refuse)
note("watched.txt", sys.orig_argv)
"""


@dataclass(frozen=True)
class Installation:
    """``outside`` is the home, temporary and current folder of each command."""

    wheel: Path
    environment: Path
    outside: Path

    def path(self, kind):
        places = dict.fromkeys(["base", "platbase"], self.environment)
        return Path(sysconfig.get_path(kind, "venv", places))

    def program(self, name):
        return shutil.which(name, path=self.path("scripts"))

    def run(self, name, *arguments, status=0, **variables):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "XDG_"))}
        places = dict.fromkeys(["HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"], str(self.outside))
        command = [*_without_network(), self.program(name), *arguments]
        return run(command, status, cwd=self.outside, env=inherited | places | variables)

    def package_files(self):
        """Each file's hash, and None for each folder."""
        return {
            path: hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None
            for path in (self.path("purelib") / "eskd").rglob("*")
        }

    def noted(self, name):
        notes = self.environment / f"{name}.txt"
        return notes.read_text(encoding="utf-8") if notes.exists() else ""


def install(folder):
    """Needs no network: the wheel's declared dependencies are linked from this environment."""
    run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT)
    (wheel,) = folder.glob("*.whl")
    installed = Installation(wheel, folder / "Seán O'Neill's [1] {{ venv }}", folder / "outside")
    installed.outside.mkdir()
    venv.create(installed.environment, symlinks=os.name != "nt")
    pip = [sys.executable, "-m", "pip", "--python", installed.program("python")]
    run([*pip, "install", "--no-deps", "--no-index", "--ignore-installed", wheel])

    packages = installed.path("purelib")
    (ours,) = map(Distribution.at, packages.glob("*.dist-info"))
    entries = {
        file.parts[0]: dependency.locate_file(file.parts[0])
        for dependency in _dependencies(ours)
        for file in dependency.files
    }
    for name in entries.keys() - {"..", "__pycache__"}:
        _link(packages / name, entries[name])
    (packages / "watcher.py").write_text(WATCHER, encoding="utf-8")
    (packages / "watcher.pth").write_text("import watcher\n", encoding="utf-8")
    return installed


def _link(place, target):
    """The wheel's adapter shares the folder `dbt` with dbt's own packages."""
    if not place.exists():
        place.symlink_to(target, target_is_directory=target.is_dir())
    else:
        for child in target.iterdir():
            _link(place / child.name, child)


def _dependencies(root):
    """What pip would install with a distribution."""
    found, waiting = {}, [(root, "")]
    while waiting:
        parent, extra = waiting.pop()
        for needed in map(Requirement, parent.requires or []):
            if needed.marker and not needed.marker.evaluate({"extra": extra}):
                continue
            child = distribution(needed.name)
            assert needed.specifier.contains(child.version, prereleases=True), needed
            for key in {(child.name, wanted) for wanted in ("", *needed.extras)} - found.keys():
                found[key] = child
                waiting.append((child, key[1]))
    return [child for (_, extra), child in found.items() if not extra]


def _without_network():
    """Compiled libraries pass the watcher by, so take the network away where the system lets us."""
    prefix = ["unshare", "--map-root-user", "--net"]
    is_allowed = (
        shutil.which("unshare")
        and subprocess.run([*prefix, "true"], capture_output=True).returncode == 0
    )
    return prefix if is_allowed else []

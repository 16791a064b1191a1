"""Running Coq on a folder of sources: each file after those that it needs, on all cores."""

import os
import shlex
import shutil
import subprocess
import time
from collections.abc import Callable, Collection
from contextlib import ExitStack
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any

from ...runtime import children, workers

FLAGS = ("-Q", ".", "Cascade")
PACKAGES = "coq libcoq-mathcomp-ssreflect libcoq-mathcomp-algebra libcoq-mathcomp-zify libcoq-coquelicot"
_INSTALL = f"On Debian 12: apt-get install {PACKAGES}"
_PROBE = "From mathcomp Require all_ssreflect zify. From Coquelicot Require Rcomplements."
# Coq spends much of a short run on collecting garbage. So its heap starts large, and it looks less often.
_COLLECTOR = {"OCAMLRUNPARAM": "s=8M,h=96M,o=400,a=2"}


def version(scratch: Path) -> str:
    """The version of Coq, once it is seen to load the libraries."""
    if not all(map(shutil.which, ("coqc", "coqdep", "coqchk"))):
        raise ValueError(f"Coq is not installed. {_INSTALL}")
    (scratch / "Probe.v").write_text(_PROBE, encoding="utf-8")
    if children.run(["coqc", "Probe.v"], cwd=scratch).returncode:
        raise ValueError(f"Coq cannot load MathComp, its zify, or Coquelicot. {_INSTALL}")
    return children.run(["coqc", "--print-version"]).stdout.split()[0]


def dependencies(folder: Path) -> dict[str, set[str]]:
    """For each source file, those that it requires, as coqdep gives them."""
    files = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.v"))
    needs: dict[str, set[str]] = {file: set() for file in files}
    for rule in children.run(["coqdep", *FLAGS, *files], cwd=folder).stdout.splitlines():
        targets, _, sources = rule.partition(": ")
        if (target := targets.split()[0]).endswith(".vo"):
            required = {Path(source).with_suffix(".v").as_posix() for source in shlex.split(sources)[1:]}
            needs[Path(target).with_suffix(".v").as_posix()] = required & set(files)
    return needs


def closure(needs: dict[str, set[str]], targets: Collection[str]) -> dict[str, set[str]]:
    """The part of the dependencies that these files rest on."""
    found: dict[str, set[str]] = {}
    pending = list(targets)
    while pending:
        if (file := pending.pop()) not in found:
            found[file] = needs.get(file, set())
            pending += found[file]
    return found


class Build:
    """The files compiled so far in a folder. `errors` has Coq's words for each that failed, or rests on such."""

    def __init__(self, folder: Path, on_done: Callable[[], None]) -> None:
        self.folder = folder
        self.on_done = on_done
        self.compiled: set[str] = set()
        self.errors: dict[str, str] = {}

    def output(self, file: str) -> str:
        """What Coq printed for a file."""
        return (self.folder / file).with_suffix(".out").read_text(encoding="utf-8", errors="replace")

    def make(self, targets: Collection[str]) -> None:
        """Compile these files, and all that they require."""
        needs = closure(dependencies(self.folder), targets)
        order = TopologicalSorter(needs)
        order.prepare()
        ready: list[str] = []
        running: dict[str, tuple[subprocess.Popen[Any], ExitStack]] = {}
        with ExitStack() as everything:
            while order.is_active():
                ready += order.get_ready()
                if ready and len(running) < workers.cores():
                    file = ready.pop(0)
                    if self._settled(file, needs[file]):
                        order.done(file)
                    else:
                        stack = everything.enter_context(ExitStack())
                        running[file] = self._start(file, stack), stack
                    continue
                file = _first_to_end(running)
                process, stack = running.pop(file)
                stack.close()
                self._record(file, process.returncode)
                order.done(file)

    def _settled(self, file: str, required: set[str]) -> bool:
        if file in self.compiled or file in self.errors:
            return True
        broken = sorted(required & self.errors.keys())
        if broken:
            self.errors[file] = self.errors[broken[0]]
            self.on_done()
        return bool(broken)

    def _start(self, file: str, stack: ExitStack) -> subprocess.Popen[Any]:
        path = self.folder / file
        out = stack.enter_context(path.with_suffix(".out").open("wb"))
        err = stack.enter_context(path.with_suffix(".err").open("wb"))
        command = ["coqc", "-q", "-noglob", "-w", "none", *FLAGS, file]
        settings = {**_COLLECTOR, **os.environ}
        return stack.enter_context(
            children.started(command, cwd=self.folder, env=settings, stdin=subprocess.DEVNULL, stdout=out, stderr=err)
        )

    def _record(self, file: str, status: int) -> None:
        if status < 0:
            raise ChildProcessError(f"Coq was killed by signal {-status} while it checked {file}")
        if status:
            words = (self.folder / file).with_suffix(".err").read_text(encoding="utf-8", errors="replace")
            self.errors[file] = words.strip() or f"coqc ended with status {status} on {file}"
        else:
            self.compiled.add(file)
        self.on_done()


def _first_to_end(running: dict[str, tuple[subprocess.Popen[Any], ExitStack]]) -> str:
    while True:
        for file, (process, _) in running.items():
            if process.poll() is not None:
                return file
        time.sleep(0.02)


def recheck(folder: Path, files: Collection[str]) -> str | None:
    """What coqchk, Coq's separate checker, has against these compiled files and every library under them."""
    modules = [f"Cascade.{Path(file).stem}" for file in files]
    done = children.run(["coqchk", "-silent", *FLAGS, *modules], cwd=folder)
    if done.returncode:
        return f"coqchk ended with status {done.returncode}: {done.stderr.strip()}"
    return None

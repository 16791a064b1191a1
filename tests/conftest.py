import json
import os
import sys
import warnings
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, Phase, settings

from cascadegt.runtime.memory import exit_quickly, keep_warm

settings.register_profile(
    "quick", max_examples=60, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=2000, derandomize=False)
settings.register_profile("mutants", settings.get_profile("quick"), phases=[Phase.explicit, Phase.generate])
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # its idle threads spin in every process that imports NumPy
keep_warm()
exit_quickly()
os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def pytest_collection_finish():
    keep_warm()  # again, now that the tests have imported all that they need


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refused(self, *words):
        """Exit status 2, and one line that holds these words."""
        return (self.status, self.out, self.err.count("\n")) == (2, "", 1) and all(word in self.err for word in words)


@pytest.fixture
def cgt(capsys, monkeypatch):
    """Run the command in this process. The first argument is split at spaces; the rest are kept whole."""
    from cascadegt.cli.main import main

    monkeypatch.setenv("CGT_DEBUG", "1")  # so that a crash is never taken for a refusal

    def run(words, *rest):
        monkeypatch.setattr(sys, "argv", ["cgt", *words.split(), *map(str, rest)])
        with pytest.raises(SystemExit) as stop, warnings.catch_warnings(action="always"):
            main()
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent

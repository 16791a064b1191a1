"""The simulator against the exact law of the running reference, got by walking every draw."""

import json
import os
import signal
import subprocess
import sys
import tracemalloc
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import binomtest, chisquare, hypergeom

from cascadegt import fast, reference
from cascadegt.fast import trials
from cascadegt.verify.checks.small import chance, laboratory, last, law


def agrees(scheme, truth, count=20_000):
    low, high = fast.simulate(scheme, count, 1, workers=1).interval(1e-6)
    return 0 < low <= truth <= high < 1


def fits(drawn, exact):
    seen = Counter(drawn)
    assert seen.keys() <= exact.keys()
    return chisquare([seen[key] for key in exact], [len(drawn) * float(p) for p in exact.values()]).pvalue > 1e-6


@pytest.mark.parametrize(
    ("scheme", "design"),
    [
        (fast.OneStage(4, 2, 2), lambda rng: reference.random_design(4, 2, rng)),
        (fast.OneStage(4, 2, 3, max_size=2), lambda rng: reference.random_design(4, 3, rng, 2)),
        (fast.OneStage(4, 3, 3, "1/3", 1), lambda rng: reference.random_design(4, 3, rng, 1)),
        (fast.OneStage(3, 3, 3, design="stratified"), lambda rng: reference.stratified_design(3, 3, rng)),
        (fast.OneStage(5, 3, 4, max_size=3, design="partition"), lambda rng: reference.partition_design(5, 2, rng, 3)),
    ],
)
def test_one_stage(scheme, design):
    truth, allowed = last(scheme.n, scheme.k), Fraction(scheme.alpha or 0) * scheme.k
    assert agrees(
        scheme, chance(lambda rng: len(truth - reference.decode(reference.outcomes(design(rng), truth))) > allowed)
    )


def test_stages():
    truth, lab = last(5, 2), laboratory(last(5, 2))
    assert agrees(
        fast.Printed(5, 2, (1, 2), 2), chance(lambda rng: reference.multi_stage(5, (1, 2), lab, rng, 2) != truth), 8000
    )
    dropping = chance(
        lambda rng: reference.repaired_multi_stage(5, 2, 2, lambda stage, *_: 3 - stage, lab, rng, 2) != truth
    )
    assert agrees(fast.Printed(5, 2, (2, 1), 2, drop_cleared=True), dropping, 8000)


def test_what_a_stage_resolves():
    def remaining(rng):
        design = reference.random_design(5, 3, rng, 2)
        masked = reference.masked(5, design, reference.outcomes(design, {1, 2}))
        return len(masked), len(masked & {1, 2})

    rng = np.random.default_rng(0)
    assert fits([trials.resolving_stage(5, 2, 3, 2, rng) for _ in range(8000)], law(remaining))


def test_positions_and_the_estimator():
    def first(rng):
        test = reference.random_test(range(1, 7), rng)
        return (result := reference.outcome(test, {1, 2})) - 1, reference.position(test, result)

    def misses(rng):
        places = [reference.position(test, reference.outcome(test, {1})) for test in reference.random_design(3, 4, rng)]
        return abs(reference.estimate_k(3, places, 2) - 1) > Fraction(1, 3)

    assert fits(list(zip(*trials.first_positions(6, 2, 50_000, np.random.default_rng(0)), strict=True)), law(first))
    assert agrees(fast.Estimator(3, 1, "1/3", 2, 2), chance(misses), 8000)
    assert fast.simulate(fast.Estimator(9, 0, "1/3", 2, 2), 10, 0).failures == 0


@pytest.mark.parametrize("drawn", [3, 20, 47])
def test_the_sampler_for_populations_past_numpys_limit(monkeypatch, drawn):
    monkeypatch.setattr(trials, "NUMPY_HYPERGEOMETRIC", 3)
    counts = trials.hypergeometric(*(np.full(40_000, size) for size in (4, 46, drawn)), np.random.default_rng(0))
    assert fits(counts.tolist(), {x: p for x in range(5) if (p := hypergeom.pmf(x, 50, 4, drawn))})


def test_the_interval_is_clopper_pearson():
    for failures in (0, 3, 50):
        assert fast.Tally(50, failures).interval() == pytest.approx(binomtest(failures, 50).proportion_ci())


def test_a_seed_gives_one_result_for_any_number_of_workers():
    tallies = [
        fast.simulate(fast.OneStage(10**12, 50, 200), 3000, seed, workers=w)
        for seed, w in ((7, 1), (7, 2), (7, 3), (8, 1))
    ]
    assert tallies[0] == tallies[1] == tallies[2] != tallies[3]


def test_memory_is_flat_in_the_trials():
    peaks = []
    for count in (10**5, 2 * 10**6):
        tracemalloc.start()
        fast.simulate(fast.OneStage(10**12, 3, 6), count, 0, workers=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.5 * peaks[0]


@pytest.mark.parametrize(
    "scheme",
    [
        "",
        "--alpha 0.2",
        "-G 1e10",
        "--stages 2",
        "--stages 2 -G 1e10",
        "--stages 2 -G 1e10 --as-printed",
        "--epsilon 0.9",
        "--design stratified",
        "--design partition -G 1e10",
    ],
)
def test_every_scheme_runs_on_a_trillion_items(cgt, scheme):
    result = cgt(f"simulate -n 1e12 -k 16 --delta 0.3 --trials 200 --seed 1 --json {scheme}").json
    assert result["trials"] == 200
    assert result["interval"][0] <= result["failures"] / 200 <= result["interval"][1]
    assert fast.Tally(200, result["failures"]).interval(1e-6)[0] <= (result["exact"] or result["bound"])


def test_ctrl_c_stops_the_workers_and_reports_the_trials_done():
    code = """import contextlib, sys
from cascadegt.cli.commands import simulate
from cascadegt.cli.main import main
simulate.progress = lambda label: contextlib.nullcontext(lambda done, total: print(done, file=sys.stderr, flush=True))
main()"""
    words = [
        "simulate",
        "-n",
        "1e6",
        "-k",
        "100",
        "-T",
        "900",
        "--trials",
        "1e9",
        "--seed",
        "1",
        "--workers",
        "2",
        "--json",
    ]
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [sys.executable, "-c", code, *words],
        stdout=pipe,
        stderr=pipe,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        done = int(process.stderr.readline())
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert (process.returncode, "Traceback" in err, json.loads(out)["interrupted"]) == (130, False, True)
    assert done <= json.loads(out)["trials"] < 10**9
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)

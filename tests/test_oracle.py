import hashlib
import json
import math
import shlex
import shutil
import subprocess
from random import Random
from types import SimpleNamespace
from xml.etree import ElementTree

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st
from zoo import ZOO, implementation

from cascadegt.verify.oracle import answers, assert_conforms, cases, offered, runner, server, strategies, uniformity
from cascadegt.verify.oracle.judge import REFUSAL, expectation, float_safe, judge
from cascadegt.verify.oracle.protocol import OPERATIONS


def failures(module, *only, **more):
    outcomes = runner.run(runner.in_process(module), runner.select(False, only, ()), **more)
    return [outcome for outcome in outcomes if outcome.status == "failed"]


@pytest.mark.parametrize("description", ZOO)
def test_every_faulty_implementation_is_caught_where_the_docs_say(description, root):
    op, module = implementation(description)
    (failure,) = failures(module, op)
    assert failure.mismatch.broken is None
    assert f"| {description} | `{failure.name}` |" in (root / "docs/zoo.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", ["cgt serve", "cgt serve --fast"])
def test_the_reference_and_its_twin_pass_everything(cgt, command):
    run = cgt(f"check --strict --json -- {command}")
    assert (run.status, run.json["failures"], run.json["not_offered"], run.json["skipped"]) == (0, [], [], [])
    assert run.json["passed"] > 20_000


@pytest.mark.skipif(not shutil.which("node"), reason="Node is not installed")
def test_the_javascript_candidate_passes(cgt, root):
    run = cgt("check --json -- node", root / "examples/candidate.js")
    assert (run.status, run.json["failures"], run.json["not_offered"]) == (0, [], [])


def test_a_failure_is_shrunk_to_the_smallest_input():
    (failure,) = failures(implementation("items kept in 16 bits")[1], "outcomes")
    assert failure.mismatch.request == {"op": "outcomes", "n": 65_536, "tests": [[65_536]], "defectives": [65_536]}
    (failure,) = failures(implementation("drops the tail after the last block of 32")[1], "outcomes")
    assert [len(test) for test in failure.mismatch.request["tests"]] == [33]


def test_strict_catches_designs_that_overlap_between_consecutive_seeds():
    module = SimpleNamespace(
        design=lambda n, count, size, seed: [answers.design(n, 1, size, seed + t)[0] for t in range(count)]
    )
    ended = runner.run(runner.in_process(module), runner.select(True, ["design/next-seeds"], ()))
    assert [outcome.status for outcome in ended] == ["failed"]


def test_a_set_numbered_from_0_is_a_failure_and_not_bad_input():
    request = {"op": "map_decode", "n": 2, "k": 1, "tests": [[1]], "outcomes": [1]}
    assert "outside 1..n" in judge(lambda _: {"result": [0]}, request).reason


def test_any_satisfying_set_is_right():
    def from_the_top(n, k, tests, outcomes):
        def flipped(items):
            return [item and n + 1 - item for item in items]

        return sorted(flipped(answers.map_decode(n, k, list(map(flipped, tests)), flipped(outcomes))))

    assert from_the_top(3, 1, [], []) != answers.map_decode(3, 1, [], [])
    assert not failures(SimpleNamespace(map_decode=from_the_top), "map_decode")


def test_a_python_module_as_pytest_cases():
    assert offered(answers) == list(OPERATIONS)
    assert_conforms(answers, "stages")
    with pytest.raises(AssertionError, match=r"request +.*\n +expected \[\]\n +actual +\[0\]"):
        assert_conforms(implementation("keeps 0 in the union")[1], "decode")
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        assert_conforms(SimpleNamespace(budget=lambda **_: 1 / 0), "budget")
    with pytest.raises(AssertionError, match="nothing was checked"):
        assert_conforms(SimpleNamespace(budget=answers.budget), "decode")
    with pytest.raises(ValueError, match="no function"):
        offered(math)


def test_max_n_is_respected():
    def outcomes(n, tests, defectives):
        assert n <= 64
        return answers.outcomes(n, tests, defectives)

    ended = runner.run(
        runner.in_process(SimpleNamespace(outcomes=outcomes, max_n=64)), runner.select(False, ["outcomes"], ())
    )
    assert {outcome.status for outcome in ended} == {"passed", "past max_n"}


def test_default_cases_are_valid_and_safe_in_floats():
    for case in cases.named():
        assert (expectation(case.request) is REFUSAL) == ("/invalid-" in case.name)
        assert case.strict or float_safe(case.request), case.name


@given(st.sampled_from(OPERATIONS[:-2]).flatmap(strategies.requests))
def test_generated_requests_are_valid(request_):
    assert expectation(request_) is not REFUSAL


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 5) | st.floats() | st.text(max_size=3), st.lists, max_leaves=5
)


@given(st.sampled_from(OPERATIONS[:-2]).flatmap(lambda op: strategies.requests(op, 9)), st.data())
def test_the_server_never_crashes_on_a_spoilt_request(request_, data):
    spoilt = {**request_, data.draw(st.sampled_from(sorted(request_))): data.draw(JUNK)}
    assert set(server.reply(answers, spoilt)) in ({"result"}, {"error"})


def test_the_server_survives_garbage():
    lines = [
        "nonsense",
        "[]",
        "[" * 10**5,
        '{"op": "hello", "protocol": 2}',
        '{"op": "budget", "k": 100, "delta": "0.01"}',
    ]
    served = subprocess.run(["cgt", "serve"], input="\n".join(lines), text=True, capture_output=True, check=True)
    replies = list(map(json.loads, served.stdout.splitlines()))
    assert [list(reply) for reply in replies[:-1]] == [["error"]] * 4
    assert replies[-1] == {"result": 922}
    assert "maxsize" in server.reply(answers, {"op": "budget", "k": 3, "delta": "0.1", "maxsize": 2})["error"]


def test_a_run_keeps_within_the_comparisons_that_its_false_alarm_rate_assumes(monkeypatch):
    made, tallies = [], uniformity.tallies
    monkeypatch.setattr(uniformity, "tallies", lambda *given: made.append(list(tallies(*given))) or made[-1])
    assert not failures(answers, "design", "next_stage")
    assert 1000 < sum(len(some) + 1 for some in made) < uniformity.MAX_COMPARISONS / 2


def test_the_tail_bound_is_above_the_exact_binomial_tail():
    for seen in range(51):
        side = range(seen + 1) if seen < 15 else range(seen, 51)
        tail = sum(math.comb(50, j) * 0.3**j * 0.7 ** (50 - j) for j in side)
        assert 2 * tail <= math.exp(-uniformity.Tally("", seen, 50, 0.3).surprise()) * (1 + 1e-9)


@pytest.mark.parametrize(("n", "size"), [(3, 2), (9, 1), (21, 21), (1001, 7)])
def test_each_statistic_has_the_chance_that_it_states(n, size):
    rng = Random(n)
    for _, seen, tries, chance in uniformity.tallies([rng.sample(range(1, n + 1), size) for _ in range(20_000)], n):
        assert abs(seen - tries * chance) <= 5 * math.sqrt(tries * chance * (1 - chance))


FAULTY = [
    "python",
    "-c",
    "import sys; sys.path[:0] = sys.argv[1:]; import zoo, cascadegt.verify.oracle as o; "
    "o.serve(zoo.implementation('keeps repeats')[1])",
]


def test_a_failure_comes_with_a_command_that_replays_it(cgt, root, tmp_path):
    run = cgt("check --json --junit", tmp_path / "junit.xml", "--", *FAULTY, root / "tests")
    (failure,) = run.json["failures"]
    assert (run.status, run.json["failed"], failure["op"], failure["expected"], failure["actual"]) == (
        1,
        1,
        "decode",
        [1],
        [1, 1],
    )
    assert len(run.json["not_offered"]) == len(OPERATIONS) - 1
    again = cgt("check", *shlex.split(failure["replay"])[2:])
    assert again.status == 1
    assert "actual   [1,1]" in again.out
    suite = ElementTree.parse(tmp_path / "junit.xml").find("testsuite")
    assert (suite.get("failures"), suite.find("testcase[failure]").get("name")) == ("1", "decode/small")


def test_known_failures_must_fail(cgt, root, tmp_path):
    known = tmp_path / "known.txt"
    known.write_text("# repeats\ndecode/small  # for now\n", encoding="utf-16")
    options = ["--only", "decode/small,decode/item-million", "--known-failures", known, "--"]
    assert cgt("check", *options, *FAULTY, root / "tests").status == 0
    mended = cgt("check", *options, "cgt", "serve")
    assert (mended.status, "take it off the list" in mended.out) == (1, True)
    known.write_text("decoed\n")
    assert cgt("check", *options, "cgt", "serve").refused("decoed")


def test_vectors_are_pinned_and_fit_their_schema(cgt, tmp_path):
    assert cgt("vectors --out", tmp_path).status == 0
    manifest, schema = (json.loads((tmp_path / name).read_text()) for name in ("manifest.json", "schema.json"))
    data = (tmp_path / "cases.jsonl").read_bytes()
    vectors = list(map(json.loads, data.splitlines()))
    assert (
        manifest["sha256"]
        == hashlib.sha256(data).hexdigest()
        == "3aa9d3d25a8e61711a77e83ff639ff972f8895bb13e80a84085c7058675306b2"
    )
    assert (manifest["format"], manifest["count"]) == (1, len({vector["name"] for vector in vectors}))
    validator = jsonschema.Draft202012Validator(schema)
    for vector in vectors[::40] + vectors[-200:]:
        if len(str(vector)) < 10**4:
            validator.validate(vector)
    assert not validator.is_valid({**vectors[0], "compare": "error"})

"""A candidate that misbehaves as a process cannot pass, and leaves nothing running."""

import subprocess
import sys
import time

import pytest

HELLO = """import os, subprocess, sys, time
def say(text): print(text, flush=True)
input(); say('{"result": {"ops": ["budget"]}}')
"""


def check(cgt, code, only="budget/round-up"):
    return cgt(f"check --json --timeout 2 --only {only} --", sys.executable, "-c", code)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("", "exited with status 0 before it answered"),
        ('input(); print(\'{"result": {"ops": []}}\', flush=True)', "nothing was checked"),
        ('input(); print(\'{"result": {"ops": "budget"}}\', flush=True)', "the answer to hello"),
        (HELLO + "input(); sys.exit('it went wrong')", "standard error ends with:\nit went wrong"),
        (HELLO + "input(); os.kill(os.getpid(), 11)", "killed by signal 11"),
        (HELLO + "time.sleep(60)", "no answer within 2 s"),
        (HELLO + "input(); say('ready!'); input()", "'ready!'"),
        (HELLO + "input(); say('{\"result\": NaN}'); input()", "one line of JSON"),
        (HELLO + "input(); say('{\"result\": 1e999}'); input()", "one line of JSON"),
        (HELLO + 'input(); say(\'{"result": 922, "error": null}\'); input()', "one line of JSON"),
        (HELLO + "input(); say('[' * 10**6); input()", "one line of JSON"),
        (HELLO + "input()\nwhile True: sys.stdout.write('x' * 10**6)", "more than 64 MiB"),
        (HELLO + "while True: sys.stderr.write('x' * 10**6)", "no answer within"),
        (HELLO + 'input(); say(\'{"result": 922}\\n{"result": 922}\')', "nothing asked for"),
        (HELLO + "input(); say('{\"result\": 922}'); sys.stdin.read(); sys.exit(3)", "status 3 when its input ended"),
        (HELLO + 'for _ in sys.stdin: say(\'{"error": "no"}\')', "refused a valid request"),
    ],
)
def test_it_fails_with_a_clear_message(cgt, code, words):
    run = check(cgt, code)
    reason = run.json["failures"][0]["reason"]
    assert (run.status, words in reason, len(reason) < 3000) == (1, True, True), reason


def test_the_same_harness_passes_a_right_answer(cgt):
    assert check(cgt, HELLO + "input(); say('{\"result\": 922}')").status == 0


def test_a_candidate_that_reads_nothing_cannot_block_a_large_request(cgt):
    run = check(cgt, HELLO.replace("budget", "outcomes") + "time.sleep(60)", "outcomes/late-past-2^16")
    assert "no answer within" in run.json["failures"][0]["reason"]


def test_a_child_that_holds_the_pipes_is_ended_too(cgt, tmp_path):
    pid = tmp_path / "pid"
    code = f"import subprocess; open({str(pid)!r}, 'w').write(str(subprocess.Popen(['sleep', '60']).pid))"
    assert "exited with status 0" in check(cgt, code).json["failures"][0]["reason"]
    for _ in range(100):
        if gone := not running(pid.read_text()):
            break
        time.sleep(0.05)
    assert gone


def running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


def test_a_command_that_does_not_exist(cgt):
    assert cgt("check -- ./no-such-program").refused("cannot start ./no-such-program")

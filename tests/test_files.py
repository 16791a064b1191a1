"""cgt design and cgt decode, on files as people save them."""

import csv
import subprocess
import time
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cascadegt import reference
from cascadegt.files import designs, names
from cascadegt.files.writing import replacing
from cascadegt.verify.oracle.strategies import experiments

DESIGN = "test,item\nA,007\nA,Zoë\nA,NA\nB,1E5\nB,7\nC,NA\nC,x\nD,x\n"
RESULTS = "test,outcome\nA,Zoë\nB,None\nC,\n"
ANSWER = {"defective": ["Zoë"], "cleared": ["7", "007", "1E5"], "unresolved": ["NA", "x"], "not_run": ["C", "D"]}


@pytest.fixture
def decode(cgt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(design=DESIGN, results=RESULTS, options=""):
        for name, data in (("d.csv", design), ("r.csv", results)):
            (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return cgt(f"decode d.csv r.csv --json {options}")

    return run


FORMS = {
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    **{repr(mark): lambda text, mark=mark: text.replace(",", mark) for mark in (";", "\t", "|", " , ", ",\u00a0")},
    **{
        repr(end): lambda text, end=end: text.replace("\n", end)
        for end in ("\r\n", "\r", "\n\n", ",,\n,,\n", ",note\n")
    },
    "header case": lambda text: text[:12].upper() + text[12:] if "outcome" in text else text[:9].title() + text[9:],
    "a title": lambda text: 'Run 4, "north"; final\n\n' + text,
    "sep=": lambda text: "sep=;\n" + text.replace(",", ";"),
    "no last newline": lambda text: text.rstrip("\n"),
    "quoted": lambda text: '"' + text.strip().replace(",", '","').replace("\n", '"\n"') + '"\n',
    "swapped columns": lambda text: "".join(",".join(line.split(",")[::-1]) + "\n" for line in text.splitlines()),
    "a repeated header": lambda text: text + text.splitlines()[0],
    "two files joined": lambda text: text + "\ufeff" + text.splitlines()[0],
    "200 lines of title": lambda text: "title\n" * 200 + text,
    "a note on two lines": lambda text: text.replace("\n", ',"a\nb"\n').replace('"a\nb"', "note", 1),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_saved_form_gives_the_same_answer(decode, form):
    assert decode(FORMS[form](DESIGN), FORMS[form](RESULTS)).json == ANSWER


def test_accents_match_however_they_are_encoded(decode):
    assert decode(results=unicodedata.normalize("NFD", RESULTS)).json == ANSWER
    assert "Windows-1252" in decode(DESIGN.encode("cp1252")).err
    polish = decode(DESIGN.replace("Zoë", "Łódź").encode("cp1250"), RESULTS.replace("Zoë", "Łódź"), "--encoding cp1250")
    assert (polish.json["defective"], polish.err) == (["Łódź"], "")


def test_what_may_be_misread_gets_a_warning(decode, tmp_path):
    assert "line 2: a column with no heading" in decode("test,item,\nA,Smith, J\n", "test,outcome\n").err
    (tmp_path / "items").write_text("item,\n,\nx,\n")
    run = decode("test,item\nA,x\n", "test,outcome\n", "--items items")
    assert (run.json["unresolved"], "no header" in run.err) == (["item", "x"], True)


def test_sigterm_leaves_no_draft(tmp_path):
    words = ["cgt", "design", "-n", "1e6", "-k", "100", "-G", "1e4", "--delta", "1e-9", "--seed", "1", "--out", "d.csv"]
    with subprocess.Popen(words, cwd=tmp_path) as process:
        while not any(tmp_path.iterdir()) and process.poll() is None:
            time.sleep(0.01)
        process.terminate()
    assert (process.returncode, list(tmp_path.iterdir())) == (143, [])


def test_with_k(decode):
    assert decode(options="-k 2").json == {**ANSWER, "satisfying_sets": "2", "map_error": 0.5}
    assert decode(options="-k 0").refused("show 1 defective")
    assert decode(options="-k 4").refused("only 3 items")
    huge = decode("test,item\n1,1\n", "test,outcome\n", "-n 20000 -k 10000").json
    assert (len(huge["satisfying_sets"]), huge["map_error"], len(huge["unresolved"])) == (6019, 1, 20_000)


@pytest.mark.parametrize(
    ("design", "results", "words"),
    [
        (DESIGN + "E,0\n", RESULTS, ["d.csv, line 10", "'0'"]),
        (DESIGN + "E,NONE\n", RESULTS, ["d.csv, line 10", "'NONE'"]),
        (DESIGN + "A,NA\n", RESULTS, ["d.csv, line 10", "twice", "line 4"]),
        (DESIGN + "E,\n", RESULTS, ["d.csv, line 10", "blank"]),
        (DESIGN + ",y\n", RESULTS, ["d.csv, line 10", "no test"]),
        (DESIGN + "E,Smith, J\n", RESULTS, ["d.csv, line 10", "more cells"]),
        (DESIGN + 'E,"y\nE,z\n', RESULTS, ["d.csv, line 10", "never closed"]),
        ('test,item,note\nA,x,"open\nA,y,\n', RESULTS, ["d.csv, line 2", "never closed"]),
        (DESIGN + 'E,"y\nz"\n', RESULTS, ["d.csv, line 10", "line break"]),
        ("test,item,Item\n", RESULTS, ["d.csv, line 1", "two columns"]),
        ("test,item\n", RESULTS, ["d.csv", "no tests"]),
        ("", RESULTS, ["d.csv", "no header"]),
        (DESIGN + "E,a\0b\n", RESULTS, ["d.csv, line 10", "zero byte"]),
        ('test,item,note\nA,x,"\nA,y,"\nA,z,\n', RESULTS, ["d.csv, line 2", "further rows"]),
        (b"PK\x03\x04", RESULTS, ["d.csv", "save it as CSV"]),
        (b"test,item\nA,\x81\n", RESULTS, ["d.csv, line 2", "UTF-8"]),
        (DESIGN, RESULTS + "Z,x\n", ["r.csv, line 5", "no test 'Z'"]),
        (DESIGN, RESULTS + "D,NA\n", ["r.csv, line 5", "'NA' is not an item of test 'D'"]),
        (DESIGN, RESULTS + "A,NA\n", ["r.csv, line 5", "'A'", "line 2"]),
        (DESIGN, RESULTS + "C,0\nD,x\n", ["lines 6 and 5", "'D'", "'C'", "'x'"]),
    ],
)
def test_what_is_ambiguous_names_the_file_line_and_cause(decode, design, results, words):
    run = decode(design, results)
    assert run.refused(*words), run.err


def test_an_item_outside_those_given(decode):
    assert decode("test,item\n1,007\n", "test,outcome\n", "-n 9").refused("line 2", "'007'")


@given(experiments(max_n=30))
def test_decoding_a_file_agrees_with_brute_force(tmp_path_factory, experiment):
    from cascadegt.files.results import read_results

    n, tests, truth = experiment
    tests, folder = [*filter(None, tests), [1]], tmp_path_factory.mktemp("files")
    designs.write_design(folder / "d", tests)
    results = reference.outcomes(tests, set(truth))
    (folder / "r").write_text("test,outcome\n" + "".join(f"{t},{y}\n" for t, y in enumerate(results, 1)))
    status = read_results(folder / "r", designs.read_design(folder / "d", list(map(str, range(1, n + 1)))))
    unsure = [item for item in range(1, n + 1) if reference.outcomes(tests, set(truth) ^ {item}) == results]
    assert status.unresolved == list(map(str, unsure))
    assert status.defective == [str(item) for item in sorted(truth) if item not in unsure]


@given(
    st.lists(
        st.text("=+-@'\",;\t 0aé\\", min_size=1, max_size=5)
        .map(str.strip)
        .filter(lambda name: not names.problem(name)),
        min_size=1,
        unique=True,
    )
)
def test_names_read_back_unchanged_and_none_is_a_formula(tmp_path_factory, items):
    path = tmp_path_factory.mktemp("files") / "d.csv"
    designs.write_design(path, [range(1, len(items) + 1)], items)
    assert designs.read_design(path).items == items
    assert designs.read_design(path, items).tests == [list(range(1, len(items) + 1))]
    with path.open(encoding="utf-8", newline="") as file:
        assert not any(cell.startswith(tuple("=+-@\t\r")) for row in csv.reader(file) for cell in row)


def read(path):
    tests = {}
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        tests.setdefault(row["test"], []).append(row["item"])
    return list(tests.values())


@pytest.mark.parametrize(
    ("options", "name", "count", "size"),
    [
        ("", "stratified", 34, 100),
        ("--design random", "random", 53, 100),
        ("-G 5", "partition", 60, 5),
        ("-G 5 --design random", "random", 135, 5),
    ],
)
def test_design(cgt, tmp_path, options, name, count, size):
    words = f"design -n 100 -k 10 --delta 0.05 --json {options} --out"
    result = cgt(words, tmp_path / "a", "--seed", 1).json
    assert (result["design"], result["tests"]) == (name, count)
    assert [len(set(test) & set(map(str, range(1, 101)))) for test in read(tmp_path / "a")] == [size] * count
    cgt(words, tmp_path / "b", "--seed", 1)
    cgt(words, tmp_path / "c", "--seed", 2)
    assert read(tmp_path / "a") == read(tmp_path / "b") != read(tmp_path / "c")


def test_from_named_items_to_their_defectives(cgt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "items").write_text('007\n=1+1\n\n "Smith, J" \nZoë\n-5\n', encoding="utf-16")
    assert "stratified, because" in cgt("design --items items -k 2 --delta 1e-6 --seed 1 --out d.csv").out
    firsts = [next(item for item in test if item in ("'=1+1", "Smith, J")) for test in read(tmp_path / "d.csv")]
    (tmp_path / "r.csv").write_text("test,outcome\n" + "".join(f'{t},"{y}"\n' for t, y in enumerate(firsts, 1)))
    assert cgt("decode d.csv r.csv --items items --json").json["defective"] == ["=1+1", "Smith, J"]
    assert cgt("design --items items -k 2 --delta 0.1 --seed 1 --out items --force").refused("would be lost")
    (tmp_path / "items").write_text("a\nb\na\n")
    assert cgt("decode d.csv r.csv --items items").refused("items, line 3", "line 1")


def test_nothing_is_overwritten_or_left_half_written(cgt, tmp_path):
    (out := tmp_path / "d.csv").write_text("mine")
    assert cgt("design -n 9 -k 2 --delta 0.1 --seed 1 --out", out).refused("--force")
    assert cgt("design -n 1e9 -k 100 --delta 0.01 --seed 1 --force --out", out).refused("578,000,000,000 rows", "-G")

    def interrupted():
        with replacing(out) as file:
            file.write(b"half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert (list(tmp_path.iterdir()), out.read_text()) == ([out], "mine")
    assert cgt("design -n 9 -k 2 --delta 0.1 --seed 1 --force --out", out).status == 0
    assert out.read_text().startswith("test,item\n1,")

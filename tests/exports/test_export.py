"""Each format is read and solved by the real tool."""

import subprocess
import sys

import numpy as np
import pytest

import oracle
from helpers import needs, random_set, run
from multilat import InputError, Landmarks, export

CASES = [
    (random_set(n, k, a, seed), bool(seed))
    for n, k, a in [(2, 2, 3), (3, 2, 3), (5, 6, 2), (7, 6, 2), (6, 4, 4), (8, 4, 4), (3, 1, 5)]
    for seed in (0, 1)
] + [(Landmarks(["0"], 2), doubly) for doubly in (False, True)]
EXPECTED = [oracle.resolves(landmarks.codes, landmarks.a, doubly) for landmarks, doubly in CASES]

HIGHS = """import highspy
for path in paths:
    solver = highspy.Highs(); solver.silent()
    assert solver.readModel(path) == highspy.HighsStatus.kOk
    solver.run(); print(solver.modelStatusToString(solver.getModelStatus()).lower())"""
SCIP = """import pyscipopt
for path in paths:
    model = pyscipopt.Model(); model.hideOutput(); model.readProblem(path)
    model.optimize(); print(model.getStatus())"""


def written(folder, format):
    paths = [folder / f"{number}.{format}" for number in range(len(CASES))]
    for path, (landmarks, doubly) in zip(paths, CASES, strict=True):
        path.write_text(export(landmarks, format, doubly=doubly))
    return paths


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=120).stdout


@pytest.mark.parametrize(
    ("format", "script"), [("lp", HIGHS), ("lp", SCIP), ("opb", SCIP)], ids=["highs", "scip", "opb"]
)
def test_integer_programs(tmp_path, format, script):
    # In a process of their own, since OR-Tools carries other builds of these solvers.
    code = f"import sys; paths = sys.argv[1:]\n{script}"
    statuses = output(sys.executable, "-c", code, *written(tmp_path, format)).split()
    assert statuses == ["infeasible" if resolving else "optimal" for resolving in EXPECTED]
    assert len(set(EXPECTED)) == 2


@needs("cadical")
def test_cadical_decides_and_its_model_is_a_witness(tmp_path):
    for path, (landmarks, doubly), resolving in zip(
        written(tmp_path, "cnf"), CASES, EXPECTED, strict=True
    ):
        lines = output("cadical", "-q", path, tmp_path / "proof.drat").splitlines()
        assert lines[0] == ("s UNSATISFIABLE" if resolving else "s SATISFIABLE")
        if not resolving:
            true = np.array([int(x) > 0 for line in lines[1:] for x in line.split()[1:]])
            marks = true[: 2 * landmarks.k * landmarks.a].reshape(2, landmarks.k, landmarks.a)
            pair = [landmarks.alphabet.decode(word) for word in marks.argmax(axis=2)]
            assert oracle.is_witness(pair, landmarks, doubly)


@needs("Singular")
def test_singular(tmp_path):
    verdicts = [output("Singular", "-q", path) for path in written(tmp_path, "singular")]
    assert verdicts == ["resolving\n" if each else "not-resolving\n" for each in EXPECTED]


@pytest.mark.parametrize("format", ["lp", "cnf", "opb", "singular"])
def test_no_text_of_the_users_enters_a_file(format):
    text = '# origin: system("sh","rm x");\nquit;system("x") end\nend end\n'
    result = run("export", "-", "-a", 'end,quit;system("x")', "--format", format, stdin=text)
    assert result.stdout == export(Landmarks(["10", "00"], 2), format)


def test_an_unknown_format_is_refused():
    with pytest.raises(InputError, match="lp, cnf"):
        export(CASES[0][0], "mps")

import numpy as np
import pytest

from helpers import run
from multilat import Landmarks, LimitError, dimension, plots


def test_a_graph_has_its_edges_landmarks_and_witness():
    ax = plots.plot_graph(Landmarks(["02", "11"], 3))
    edges, others, landmarks, witness = ax.collections
    assert len(edges.get_segments()) == 9 * 4 // 2
    assert [len(each.get_offsets()) for each in (others, landmarks, witness)] == [7, 2, 2]
    assert len(plots.plot_graph(Landmarks(["02", "11", "22"], 3)).collections) == 3
    with pytest.raises(LimitError):
        plots.plot_graph(Landmarks(["ACGTA"], "dna"))


def test_a_fit_finds_the_exponent():
    ax = plots.plot_run_times({"squares": [(n, 1e-6 * n**2) for n in (4, 16, 99)]})
    assert ax.get_legend().get_texts()[0].get_text() == "squares, slope 2.00"


def test_bounds_mark_exact_values():
    ax = plots.plot_bounds(dimension(k, 20) for k in range(1, 6))
    assert ax.lines[1].get_ydata().tolist() == [19, 26, 30]


def test_a_map_keeps_the_distances_of_flat_data():
    points = plots.plot_map([[0, 0, 1], [3, 0, 1], [0, 4, 1]]).collections[0].get_offsets()
    assert np.allclose(np.linalg.norm(points[1] - points[2]), 5)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["graph", "-", "-a", "$,_,x"], "$$\n_x\n"),
        (["times", "-"], "method\tk\ta\tmean\nx\t2\t2\t0.1\nx\t3\t2\t0.3\n"),
        (["bounds"], ""),
        (["map", "-", "-k3", "-a", "dna", "--label", "2"], "ACG,1\nTTT,0\nGAC,1\n"),
    ],
)
def test_the_commands(tmp_path, arguments, text):
    assert run("plot", *arguments, "-o", tmp_path / "out.png", stdin=text).returncode == 0
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")

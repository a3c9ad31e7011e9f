"""What NetworkX writes is read back, and what is doubtful is refused."""

import json

import networkx as nx
import pytest

from helpers import run
from multilat import InputError, InputWarning, graphs


def edges(graph):
    pairs = (tuple(str(graph.vertices[at]) for at in edge) for edge in graph.edges.tolist())
    return {pair if graph.directed else frozenset(pair) for pair in pairs}


@pytest.fixture
def read(tmp_path):
    def reading(text, encoding="utf-8", **options):
        (tmp_path / "graph").write_bytes(text.encode(encoding))
        return list(graphs.read(tmp_path / "graph", **options))

    return reading


@pytest.mark.parametrize(
    "write", [nx.write_graph6, nx.write_sparse6, nx.write_graphml, nx.write_edgelist]
)
def test_round_trips(tmp_path, write):
    for seed, n in enumerate([*range(2, 20), 32, 62, 63, 64, 100]):
        graph = nx.gnm_random_graph(n, 2 * n, seed)
        write(graph, tmp_path / "graph")
        (found,) = graphs.read(tmp_path / "graph")
        assert edges(found) == {frozenset(map(str, edge)) for edge in graph.edges}


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_edgelist, nx.write_weighted_edgelist])
def test_lengths_and_tuples_survive(tmp_path, write):
    graph = nx.grid_2d_graph(2, 2)
    nx.set_edge_attributes(
        graph, dict(zip(graph.edges, (0.1, 0.25, 0.3, 2.0), strict=True)), "weight"
    )
    write(graph, tmp_path / "graph")
    (found,) = graphs.read(tmp_path / "graph")
    assert (found._lengths, str(found.vertices[0])) == ([2, 5, 6, 40], "(0, 0)")


@pytest.mark.filterwarnings("ignore::multilat.InputWarning")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n",
        "# a path\r\n1\t2\r\n\r\n2\t3",
        'source,target,weight\n"1",2,1.5\n2,3,1.5\n',
        "My small graph\nvon;nach\n1;2;\n2;3;\n",
        "c a path\np edge 3 2\ne 1 2\ne 2 3\n",
    ],
)
def test_one_path_in_many_forms(read, text, encoding):
    assert edges(*read(text, encoding)) == {frozenset("12"), frozenset("23")}


def test_arcs_and_lone_vertices(read):
    assert edges(*read("&DI?AO?")) == {("0", "2"), ("0", "4"), ("3", "1"), ("3", "4")}
    assert edges(*read("p sp 2 1\na 2 1 7\n")) == edges(*read("2 1", directed=True)) == {("2", "1")}
    assert read("New York,Boston\nBoston,Salem\nNantucket")[0].vertices[::3] == [
        "New York",
        "Nantucket",
    ]
    with pytest.warns(InputWarning, match="line 1"):
        assert len(*read("x y\na b\nb c", header=True)) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no graph"),
        ("x y\na b\nb c", "line 1: cannot tell"),
        ("1 2 1\n2 3\n", "line 2: has 2 fields"),
        ("1 2 1\n2 3 0\n", "line 2: a length must be positive"),
        ("1 2 1\n2 3 1e999999999\n", "line 2: the length"),
        ("1,2\n,3\n", "line 2: a vertex is missing"),
        ("1 2\n#3 2\n", "line 2: could be a comment"),
        ("p edge 3 2\ne 1 2\n", "line 1: promises 2"),
        ("p edge 3 1\ne 1 4\n", "line 2: the vertices"),
        ("p edge 999999999 0\n", "past the limit"),
        ("DQc\nDQc\nDQ\n", "line 3: has the wrong length"),
        ("<graphml><graph>", "no sound GraphML"),
    ],
)
def test_bad_files_name_their_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_commands(tmp_path):
    graph, chosen = tmp_path / "petersen.g6", tmp_path / "chosen"
    nx.write_graph6(nx.petersen_graph(), graph)
    assert run("graph", "dimension", graph).stdout.startswith("β = 3\t")
    assert run("graph", "find", graph, "-o", chosen).returncode == 0
    assert run("graph", "check", graph, "-l", chosen).returncode == 0
    failed = run("graph", "check", graph, "-l", "-", "--json", stdin="0\n1\n")
    assert failed.returncode == 1 and len(json.loads(failed.stdout)["results"][0]["witness"]) == 2
    assert "line 2" in run("graph", "check", graph, "-l", "-", stdin="0\n10\n").stderr
    assert run("plot", "graph", graph, "-l", chosen, "-o", tmp_path / "p.svg").returncode == 0
    assert "3 landmarks resolve" in (tmp_path / "p.svg").read_text()


@pytest.mark.parametrize(
    "text",
    [
        "Source,Target,Type,Id,Weight\na,b,Undirected,0,1\nb,c,Undirected,1,2\na,c,Undirected,2,3\n",
        "weight;to;from\n1;b;a\n2;c;b\n3;c;a\n",
    ],
)
def test_a_header_picks_the_columns(tmp_path, text):
    (tmp_path / "edges.csv").write_text(text)
    with pytest.warns(InputWarning) as notes:
        (graph,) = graphs.read(tmp_path / "edges.csv")
    assert "read only" in str(notes[0].message)
    assert list(graph.vertices) == list("abc") and graphs.dimension(graph).value == 1


def test_labels_that_look_alike_are_pointed_out(tmp_path):
    (tmp_path / "edges.txt").write_text("ann bob\nbob Ann\n")
    with pytest.warns(InputWarning, match="'ann' and 'Ann' are read as two"):
        assert len(next(graphs.read(tmp_path / "edges.txt"))) == 3

"""A file that is broken, ambiguous or too large is refused with its name, line and cause."""

import gzip
import subprocess
import sys

import pytest

from cnp_islands.errors import InputError
from cnp_islands.formats import read_graph
from cnp_islands.formats.text import limits

ENTITIES = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
MATRIX_MARKET = "%%MatrixMarket matrix coordinate pattern general\n"
BROKEN = [
    ("", "is empty"),
    ("# only a comment\n", "no edges"),
    ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", "line 3: cut short: line 1 promises 3 edges"),
    ("% sym unweighted\n% 3 3 3\n1 2\n", "line 3: cut short: line 2"),
    ("p edge 3 2\ne 1 2\n", "line 2: cut short"),
    ("3\n0: 1\n1: 0\n", "line 3: cut short"),
    (MATRIX_MARKET + "3 3 2\n1 2\n", "line 3: cut short"),
    (",a,b,c\na,0,1,0\nb,1,0,1\n", "line 3: cut short"),
    ("*Vertices 3\n1 a\n2 b\n", "line 3: cut short"),
    ("from,to,km\na,b,1\nb,c,2\nc,Lo", "line 4: cut short"),
    ("graph [\n node [ id 1 ]\n node [ id", "line 3"),
    ("graph [\n node [ id 1 ]\n", "line 2: cut short"),
    ('<graphml>\n<graph>\n<node id="a"/>', "line 3: cut short"),
    (gzip.compress(b"1 2\n" * 99)[:-9], "cut short"),
    ("1 2\n2 3\n3\n", "line 3: the edge from '3' has no node"),
    ('a,b\nb,"c\nc,a\n', "line 2: a quoted cell is not closed"),
    ("from,to\na,b\nDepot, north,b\nb,c\n", "line 3: 3 cells where other rows have 2"),
    ("#py,ann\nbob,ann\n", "line 1: '#py' could begin a comment or an edge"),
    ("p edge 3 2\ne 0 1\ne 1 3\n", "line 3: node 3 is outside"),
    ("p edge 3 1\ne 1 \x1b[31m\n", r"line 2: expected a whole number, found '\x1b[31m'"),
    ("e 1 2\ne 2 3\n", "line 1: expected a line like 'p edge"),
    (",a,b\na,0,1\nb,?,0\n", "line 3: '?' in column 'a' is not a number"),
    ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3: an edge ends at '2'"),
    ('<gexf>\n<node id="a"/>\n<node id="a"/></gexf>', "line 3: node 'a' is declared twice"),
    ("<graphml><graph/>\n<graph/></graphml>", "line 2: a second graph"),
    ("<!DOCTYPE html><html><p>Not found</html>", "neither GraphML nor GEXF"),
    ('{"nodes": [], "links": []}', "JSON"),
    ("digraph G {\na -> b\n}", "DOT"),
    (b"PK\x03\x04rest", "Excel workbook"),
    (b"1 2\n2 3\n\0\0\0\0", "line 3: holds a NUL"),
    ("é a\n".encode() + "a ö\n".encode("cp1252"), "line 2: not UTF-8"),
    (f'<!DOCTYPE g [<!ENTITY e0 "x">{ENTITIES}]><graphml><node id="&e9;"/></graphml>', "not expanded"),
    ('<!DOCTYPE g [<!ENTITY e SYSTEM "other.txt">]><graphml>&e;</graphml>', "not expanded"),
    ('<!DOCTYPE g SYSTEM "other.dtd"><graphml><node id="a&e;"/></graphml>', "not expanded"),
    ("<graphml>" + "<a>" * 1000, "nested past the limit"),
    ("graph [ " + "a [ " * 1000, "nested past the limit"),
    (f"{10**12}\n0: 1\n", "line 1: 1,000,000,000,000 nodes"),
    (f"p edge {10**12} 1\ne 1 2\n", "past the limit"),
    (f"p edge 2 {10**12}\ne 1 2\n", "past the limit"),
    (f"*Vertices {10**12}\n", "past the limit"),
    (f"{MATRIX_MARKET}{10**12} {10**12} 1\n1 2\n", "past the limit"),
]
AMBIGUOUS = [
    ("Airport,Hub\na,b\nb,c\n", {"columns": "airport,hub"}, "a-b b-c"),
    ("x,y\na,b\nb,c\n", {"columns": "1,2"}, "a-b b-c x-y"),
    ("p,q,r\n1,2,3\n2,3,4\n", {"columns": ["p", "r"]}, "1-3 2-4"),
    ("0,a,b\n1,b,c\n", {"columns": (2, 3)}, "a-b b-c"),
    ("0 1 2 3\n1 2\n2 3\n", {"format": "adjlist"}, "0-1 0-2 0-3 1-2 2-3"),
    ("0 2 0\n2 0 3\n0 3 0\n", {"format": "matrix"}, "0-1 1-2"),
    ("Шуя,Ишим\nИшим,Тверь\n".encode("cp1251"), {"encoding": "cp1251"}, "Ишим-Тверь Ишим-Шуя"),
    ("Wrocław,Łódź\n".encode("cp1250"), {"encoding": "cp1250"}, "Wrocław-Łódź"),
]


def refusal(path, **options):
    with pytest.raises(InputError) as caught:
        read_graph(path, **options)
    assert str(caught.value).isprintable()
    return str(caught.value)


@pytest.mark.parametrize(("content", "cause"), BROKEN, ids=range(len(BROKEN)))
def test_a_broken_file_is_refused(saved, content, cause):
    path = saved(content)
    message = refusal(path)
    assert message.startswith(str(path))
    assert cause in message


@pytest.mark.parametrize(("content", "options", "edges"), AMBIGUOUS, ids=range(len(AMBIGUOUS)))
def test_the_option_named_in_the_message_settles_it(saved, edges_of, content, options, edges):
    path = saved(content)
    assert ", line 1: " in refusal(path)
    assert f"{next(iter(options))}=" in refusal(path)
    assert edges_of(read_graph(path, **options)) == edges


def test_a_first_line_of_counts_is_not_taken_for_an_edge(saved):
    path = saved("12 11\n" + "".join(f"{node} {node + 1}\n" for node in range(1, 12)))
    assert "line 1: '12 11' could be an edge or the numbers" in refusal(path)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"format": "dot"}, "unknown format='dot'"),
        ({"encoding": "klingon"}, "unknown encoding 'klingon'"),
        ({"columns": "from"}, "two different names"),
        ({"columns": "from,nowhere"}, "not found among 'from', 'to'"),
        ({"columns": "0,1"}, "counts from 1"),
        ({"columns": "1,2", "format": "gml"}, "columns is for"),
    ],
)
def test_a_bad_option_is_named(saved, options, cause):
    assert cause in refusal(saved("from,to\na,b\n"), **options)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    assert "No such file" in refusal(tmp_path / "absent")
    assert "cannot be read" in refusal(tmp_path)


@pytest.mark.parametrize("limit", ["MAX_NODES", "MAX_EDGES", "MAX_BYTES"])
def test_limits_hold_without_a_header(saved, monkeypatch, limit):
    path = saved(gzip.compress(b"".join(b"%d 0\n" % node for node in range(1, 2000))))
    monkeypatch.setattr(limits, limit, path.stat().st_size if limit == "MAX_BYTES" else 1000)
    assert "the limit of" in refusal(path)


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")
def test_a_compression_bomb_is_refused_under_a_memory_cap(saved):
    bomb = saved(gzip.compress(b"1 2\n" * (1 << 22)) * 200, "bomb.gz")
    command = ["bash", "-c", 'ulimit -v 2000000; exec "$@"', "-", sys.executable, "-m", "cnp_islands.cli"]
    done = subprocess.run([*command, "info", bomb], capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert "more than the limit of 1,073,741,824 bytes" in done.stderr

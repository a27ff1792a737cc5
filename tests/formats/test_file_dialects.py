"""Each file holds a triangle with a tail, written as some tool or person writes it."""

import pytest

from cnp_islands.formats import read_graph

LETTERS = {
    "bare": "a b\nb c\nc a\nc d\n",
    "networkx data": "a b {'x': 1, 'y': 2}\nb c {'x': 1, 'y': 2}\nc a {}\nc d {'x': \"it's, 1\"}\n",
    "comments": "# made today\na b # first\n% more\nb c\n#a d\n// and\nc a\nc d\n",
    "decimal commas": "a b 0,5\nb c 1,5\nc a 2,5\nc d 3,5\n",
    "pipes": "from|to\na|b\nb|c\nc|a\nc|d\n",
    "pandas index": ",x,y\n0,a,b\n1,b,c\n2,c,a\n3,c,d\n",
    "pandas unnamed": ",0,1\n0,a,b\n1,b,c\n2,c,a\n3,c,d\n",
    "r csv": '"","V1","V2"\n"1","a","b"\n"2","b","c"\n"3","c","a"\n"4","c","d"\n',
    "r table": '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n"3" "c" "a"\n"4" "c" "d"\n',
    "unnamed weights": "source target\na b 1\nb c 1\nc a 2\nc d 1\n",
    "own names": "person,friend,years\na,b,1\nb,c,2\nc,a,3\nc,d,4\n",
    "weight first": "Weight;TARGET;Source\n1,5;a;b\n2,5;b;c\n1;c;a\n1;c;d\n",
    "string export": "#node1\tnode2\tscore\na\tb\t.9\nb\tc\t.9\nc\ta\t.9\nc\td\t.9\n",
    "commented header": "# weight source target\n5 a b\n5 b c\n5 c a\n5 c d\n",
    "prose title": "Links from here to there\nfrom to\na b\nb c\nc a\nc d\n",
    "title, no header": "My links\n\na,b\nb,c\nc,a\nc,d\n",
    "joined exports": "source,target\na,b\nb,c\n\ufeffsource,target\nc,a\nc,d\n",
    "lists in a cell": "a,b,x;y\nb,c,x;y\nc,a,x;y\nc,d,x;z\n",
    "note over lines": 'source,target,note\na,b,"one\nb,d,two"\nb,c,\nc,a\n"c" , "d",\n',
    "total row": "id,from,to,km\n1,a,b,1\n2,b,c,1\n3,c,a,1\n4,c,d,1\nTotal,,,4\n",
    "r matrix": '"a" "b" "c" "d"\n"a" NA 1 1 0\n"b" 1 0 1 0\n"c" 1 1 0 1\n"d" 0 0 1 0\n',
    "half matrix": "Title;;;;\nname;a;b;c;d\nb;0,5;;;\na;;;;\nc;x;2;;\nd;;;1;\n",
    "named neighbours": "a: b, c\nb: c\nc: d\n",
    "pajek lists": '*Network n\n*Vertices 4\n1 a\n2 "b"\n3 c\n4 d\n*Edgeslist\n1 2 3\n3 2 4\n'
    "*Partition p\n*Vertices 4\n1\n1\n2\n2\n",
    "pajek matrix": "*Vertices 4\n1 a\n2 b\n3 c\n4 d\n*Matrix\n0 1 1 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n",
    "yed": '<graphml xmlns:y="y"><graph><edge source="0" target="1"/><edge source="1" target="2"/>'
    '<edge source="2" target="0"/><edge source="2" target="3"/>'
    + "".join(
        f'<node id="{node}"><data key="g"><y:S><y:NodeLabel>{name}</y:NodeLabel></y:S></data></node>'
        for node, name in enumerate("abcd")
    )
    + "</graph></graphml>",
}
NUMBERS = {
    "aligned": "  1   2\n  2\t3\n  3   1\n  3   4\n",
    "title": "Edges of my network\nnode other\n1 2\n2 3\n3 1\n3 4\n",
    "floats in a column": "source,target\n1,2.0\n2,3.0\n3,1.0\n3,4.0\n",
    "savetxt": "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n3.000e+00 1.000e+00\n3.000e+00 4.000e+00\n",
    "edge commented out": "1 2\n#1 4\n2 3\n3 1\n3 4\n",
    "konect ragged": "% sym positive\n1 2\t5\n2 3\n3 1 1 99\n3 4\n",
    "classic from 1": "4\n1: 2 3\n2:3\n3 : 4\n4:\n",
    "dimacs arcs": "c x\np sp 4 4\na 1 2 9\na 2 3 9\na 3 1 9\na 3 4 9\n",
    "pace": "p tw 4 4\n1 2\n2 3\n3 1\n3 4\n",
    "metis weights": "4 4 011\n7 2 9 3 9\n7 1 9 3 9\n7 1 9 2 9 4 9\n7 3 9\n",
    "mtx without banner": "% x\n4 4 4\n2 1\n3 2\n3 1\n4 3\n",
    "mtx stored zero": "%%MatrixMarket matrix coordinate real general\n"
    "4 4 5\n1 2 1\n2 3 1\n3 1 1\n3 4 1\n1 4 0\n",
    "pandas matrix": "\t1\t2\t3\t4\n1\t0\t1\t1\t0\n2\t1\t0\t1\t0\n3\t1\t1\t0\t1\n4\t0\t0\t1\t0\n",
    "gml labels repeat": "graph["
    + "".join(f'node[id {node} label "same"]' for node in range(1, 5))
    + "".join(f"edge[source {a} target {b}]" for a, b in ("12", "23", "31", "34"))
    + "]",
}


@pytest.mark.parametrize("name", LETTERS)
def test_named_nodes(saved, edges_of, name):
    graph = read_graph(saved(LETTERS[name]))
    assert (list(graph.labels), edges_of(graph)) == (list("abcd"), "a-b a-c b-c c-d")


@pytest.mark.parametrize("name", NUMBERS)
def test_numbered_nodes(saved, edges_of, name):
    graph = read_graph(saved(NUMBERS[name]))
    assert (list(graph.labels), edges_of(graph)) == (list("1234"), "1-2 1-3 2-3 3-4")


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("node1 node2\nnode3 node4\nnode4 node5\n", "node1-node2 node3-node4 node4-node5"),
        ("u,v\nv,w\n", "u-v v-w"),
        ("go from\nfrom to\nto go\n", "from-go from-to go-to"),
        ("n1 n2\n", "n1-n2"),
        ("a,b,0.5\nc,d,1\nd,e,1\n", "a-b c-d d-e"),
        ("a b 1\nb c 1\n", "a-b b-c"),
        ("a,b,1\nb,c,1\nb,d,2\n", "a-b b-c b-d"),
        ("% bip positive\n1 1 5\n2 1\n", "L1-R1 L2-R1"),
        ("hub 1\n1 2\n", "1-2 1-hub"),
        ("#py,#go\n#go,#c\nml,#c\n", "#c-#go #c-ml #go-#py"),
        ("from,to\n#py,ann\n#go,ann\n", "#go-ann #py-ann"),
        ("11 12\n3 4\n", "11-12 3-4"),
        ("BRCA1 BRCA2\nTP53 MDM2\n", "BRCA1-BRCA2 MDM2-TP53"),
        ("a b NA\nc d 1\n", "a-b c-d"),
        ("C# F#\nF# NA\n", "C#-F# F#-NA"),
        ("7 007\n007 +7\n7.0 7\n", "+7-007 007-7 7-7.0"),
        (f"{2**70} 1\n1 {2**70 + 1}\n", f"1-{2**70} 1-{2**70 + 1}"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)"),
        ("Doe, J;Roe, K\nRoe, K;Poe, E\n", "Doe, J-Roe, K Poe, E-Roe, K"),
        ("1,2,3\n2,3,1\n3,1,5\n", "1-2 1-3 2-3"),
        ("0 1 1\n1 0 0\n1 0 0\n", "0-1 0-2"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 1-4 2-3 3-4"),
        ("%%MatrixMarket matrix coordinate pattern general\n1 2 2\n1 1\n1 2\n", "L1-R1 L1-R2"),
    ],
)
def test_look_alikes_are_told_apart(saved, edges_of, text, edges):
    assert edges_of(read_graph(saved(text))) == edges


def test_whole_number_labels_keep_their_order(saved):
    assert read_graph(saved("x 10\n10 2\n2 0\n0 1\n")).labels == ["0", "1", "2", "10", "x"]


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("Airport Hub\nJFK LAX\nLAX SFO\n", "may be column names"),
        ("1 2\n2 3\n3 4\n4 5\nThe end\n", "whole numbers except"),
        ("p edge 4 1\ne 1 2\n", "count from 1"),
        (NUMBERS["gml labels repeat"], "named by their ids"),
        (NUMBERS["savetxt"], "as whole numbers"),
        (LETTERS["total row"], "1 row with no nodes, from line 6"),
    ],
)
def test_an_assumption_is_announced(saved, text, notice):
    assert notice in " ".join(read_graph(saved(text)).notices)

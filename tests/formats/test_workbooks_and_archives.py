import datetime
import gzip
import io
import random
import zipfile

import openpyxl
import pytest

from cnp_islands.errors import InputError
from cnp_islands.formats import read_costs, read_graph
from cnp_islands.formats.text import limits

LINES = [["Grid of 2021"], [], ["opened", "from", "to", "note"]] + [
    [datetime.date(2021, 3, day), *ends, "one\ntwo"]
    for day, ends in enumerate([(1, 2), (2, 3.0), ("3", 1)], 1)
]
BUSES = [["bus", "cost", "town"], [1, 2.5, "Ulm"], [2, 1, "Hof"], [3, 4, "Aue"], [9, 1, "Ems"]]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def archive(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return file.getvalue()


def test_the_sheet_of_edges_is_found_and_another_gives_nodes(saved, edges_of):
    path = saved(workbook(About=[["By", "us"]], Second=BUSES, First=LINES))
    graph = read_graph(path)
    assert (edges_of(graph), graph.origin.format) == ("1-2 1-3 2-3", "excel")
    assert "sheet 'First'" in graph.notices[0]
    for nodes in "second", f"{path}:Second", path:
        graph = read_graph(path, nodes=nodes)
        assert (list(graph.labels), read_costs("cost", graph).tolist()) == (list("1239"), [2.5, 1, 4, 1])
    assert read_costs(f"{path}:Second", graph).tolist() == [2.5, 1, 4, 1]


def test_two_sheets_of_edges_need_a_choice(saved, edges_of):
    path = saved(workbook(Old=LINES, New=[["a", "b"], ["b", "c"]]))
    with pytest.raises(InputError, match="give sheet='Old' or sheet='New'"):
        read_graph(path)
    assert edges_of(read_graph(path, sheet="new")) == edges_of(read_graph(path, sheet=3)) == "a-b b-c"
    with pytest.raises(InputError, match="has no sheet 'Newer'"):
        read_graph(path, sheet="Newer")
    with pytest.raises(InputError, match="sheet is for a workbook"):
        read_graph(saved("a b\n"), sheet="New")


def test_a_matrix_on_a_sheet_and_its_row_numbers(saved, edges_of):
    rows = [
        [],
        [None, None, *"abc"],
        [None, "a", None, 1, None],
        [None, "b", 1, None, 1],
        [None, "c", 0, 1, 0],
    ]
    assert edges_of(read_graph(saved(workbook(Ties=rows)))) == "a-b b-c"
    rows[4][2] = "maybe"
    with pytest.raises(InputError, match="sheet 'Ties', line 5: 'maybe'"):
        read_graph(saved(workbook(Ties=rows)))


def test_a_stray_cell_cannot_fill_the_memory(saved):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1000000"] = "a", "b"
    book.save(file)
    with pytest.raises(InputError, match="reaches to XFD1000000"):
        read_graph(saved(file.getvalue()))


@pytest.mark.parametrize(
    "members",
    [
        {"g.txt": "1 2\n2 3\n3 1\n"},
        {
            "d/": "",
            "d/g.gz": gzip.compress(b"1 2\n2 3\n3 1\n"),
            "__MACOSX/d/._g": b"\0",
            "readme.html": "<html>",
        },
        {
            "nodes.csv": "id,region,owner\n1,n,x\n2,n,y\n3,s,x\n",
            "edges.csv": "source,target\n1,2\n2,3\n3,1\n",
        },
        {"grid.xlsx": workbook(Lines=LINES), "LICENSE": "Use it freely"},
    ],
)
def test_a_zip_with_one_graph(saved, edges_of, members):
    assert edges_of(read_graph(saved(archive(members)))) == "1-2 1-3 2-3"


def test_a_zip_with_two_graphs_needs_a_choice(saved, edges_of):
    path = saved(archive({"x/one.txt": "a b\n", "x/two.txt": "b c\n", "x/nodes.csv": "id,cost\nb,2\nc,3\n"}))
    with pytest.raises(InputError, match=r"give network='x/one.txt' or network='x/two.txt'$"):
        read_graph(path)
    graph = read_graph(path, network="two.txt", nodes="nodes.csv")
    assert (edges_of(graph), graph.attributes) == ("b-c", {"cost": [2, 3]})


@pytest.mark.parametrize("pack", [lambda text: archive({"g": text}), lambda text: workbook(S=[[text, "b"]])])
def test_the_limit_is_on_the_unpacked_size(saved, monkeypatch, pack):
    path = saved(pack("a b\n" * 8000))
    monkeypatch.setattr(limits, "MAX_BYTES", 20_000)
    assert path.stat().st_size < limits.MAX_BYTES
    with pytest.raises(InputError, match="more than the limit of 20,000 bytes unpacked"):
        read_graph(path)


@pytest.mark.parametrize(
    "whole", [workbook(Lines=LINES), archive({"g": "1 2\n2 3\n3 1\n"})], ids=["xlsx", "zip"]
)
def test_damage_gives_the_graph_or_one_line(saved, edges_of, whole):
    rng, refused = random.Random(1), 0
    for _ in range(60):
        at = rng.randrange(4, len(whole))
        try:
            graph = read_graph(saved(whole[:at] + rng.choice([b"", rng.randbytes(1) + whole[at + 1 :]])))
        except InputError as error:
            refused += str(error).isprintable()
        else:
            assert edges_of(graph) == "1-2 1-3 2-3"
    assert refused > 20

"""Tables in which names or position mislead, and tables with holes."""

import re

import pytest

from cnp_islands.errors import InputError
from cnp_islands.formats import read_graph

EDGES = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (5, 6), (5, 7), (6, 7)]
NAMES = dict(enumerate(["Ana", "Ben", "Cleo", "Dev", "Eli", "Fay", "Gus"], 1))


def table(header, row):
    """`row` has the ends as {u} and {v}, or by name as {a} and {b}, and its own number as {n}."""
    rows = (row.format(u=u, v=v, a=NAMES[u], b=NAMES[v], n=n, w=n % 3 + 1) for n, (u, v) in enumerate(EDGES))
    return "\n".join([header, *rows]).lstrip("\n") + "\n"


def matrix(header, row, diagonal=0, edge=1):
    def cells(u):
        return ",".join(str(diagonal if u == v else edge * (tuple(sorted((u, v))) in EDGES)) for v in NAMES)

    rows = (row.format(u=u, a=NAMES[u], cells=cells(u)) for u in NAMES)
    return "\n".join([header, *rows]).lstrip("\n") + "\n"


def written(edges, label):
    return " ".join(sorted("-".join(sorted((label(u), label(v)))) for u, v in edges))


NUMBERED = [
    table("fbus\ttbus\tr\trateA\trateB", "{u}\t{v}\t0.01\t{w}00\t{w}00"),
    table("name,std_type,from_bus,to_bus,length_km,parallel", "L{n},NAYY,{u},{v},{n}.5,1"),
    table(",name,hv_bus,lv_bus,sn_mva,vn_hv_kv,vn_lv_kv", "{n},T{n},{u},{v},40,110,20"),
    table("u,v,key,osmid,oneway,geometry", '{u},{v},0,9{n}7,True,"LINESTRING (1 {u}, 2 {v})"'),
    table("link_id,from_node_id,to_node_id,lanes,dir_flag", "{n},{u},{v},{w},1"),
    table("OBJECTID;FNODE_;TNODE_;LPOLY_;RPOLY_;LENGTH", "{n};{u};{v};0;0;{n},5"),
    table("from_name,to_name,from_id,to_id", "{a},{b},{u},{v}"),
    table("year,gene_a,gene_b,entrez_id_a,entrez_id_b", "200{w},{u},{v},50{u},50{v}"),
    table("", "{u},{v},7{v}1,7{u}1"),
    table("lat1,lon1,lat2,lon2,a,b", "5{u}.1,1{u}.2,5{v}.1,1{v}.2,{u},{v}"),
    table("from,to,person1,person2", "09:{u}0,09:{v}0,{u},{v}"),
    table("source_type,target_type,source_id,target_id", "t{w},t{w},{u},{v}"),
    table("id_x,id_y,group,shared", "{u},{v},{w},1"),
    table("segment,from_mp,to_mp,from_node,to_node", "{n},{n}0,{n}9,{u},{v}"),
    table("from_bus_id,to_bus_id,from_zone_id,to_zone_id", "{u},{v},{w},1"),
    table("", "160000000{n} {u} {v}"),
    table("", "2021-03-0{u}\thome\t{u}\t{v}\t2021-03-0{v}"),
    table("start,end,length", "{u},{v},{w}"),
    table("x,y,weight", "{u},{v},{w}"),
    table("X1,X2,X3", "{u},{v},{w}"),
    table(",x,y", "{n},{u},{v}"),
    table("link,here,there", "{n},{u},{v}"),
    table("V1,V2,V3", "{u},{v},{w}"),
    table("", "2021-03-0{w} {u} {v}"),
    table("", "0.{n}5,{u},{v}"),
    table("", "{u}::{v}::{w}"),
    table("0,1,2", "{u},{v},0.{w}"),
    table("id,v_id_1,v_id_2,name,shape", "{n},{u},{v},'North, {n}',LINESTRING(1 2,3 4,5 {n})"),
    table("source,target", "{u},{v}") + "NA,1\nnan,7\n3,\n",
    matrix('"","X1","X2","X3","X4","X5","X6","X7"', '"{u}",{cells}'),
    matrix("", "{u},{cells}"),
    matrix("1,2,3,4,5,6,7", "{cells}"),
    matrix("0,1,2,3,4,5,6,7", "{u},{cells}"),
]
NAMED = [
    table("date,index case,exposed,setting", "0{w}/03/2021,{a},{b},home"),
    table("start,end,who,whom", "{n}0,1{n}0,{a},{b}"),
    table("Von;Nach;Spannung", "{a};{b};{w}10"),
    table("protein1 protein2 neighborhood combined_score", "{a} {b} 0 {w}00"),
    table("0,1,2", "{a},{b},{w}"),
    table("", "{a},knows,{b}"),
    table("", '"{a}"\t"knows"\t"{b}"'),
    table("", "{n}\t{a}\t{b}"),
    table("", "{a} pp {b} 0.{w} PMID:{n}"),
    table("source,target,kind", "{a},{b},x") + "\nid,label,size\nAna,A,1\nBen,B,2\n",
    table("source,target,km", "{a},{b},1") + "Total,,8\n",
    matrix("", "{a},{cells}"),
    matrix(",".join(NAMES.values()), "{cells}", diagonal=1, edge=0.5),
    matrix('"",' + ",".join(f'"V{u}"' for u in NAMES), '"{a}",{cells}'),
]


@pytest.mark.parametrize("text", NUMBERED, ids=lambda text: text.partition("\n")[0])
def test_numbered_ends_are_found(saved, edges_of, text):
    graph = read_graph(saved(text))
    assert (graph.nodes, edges_of(graph)) == (7, written(EDGES, str))


@pytest.mark.parametrize("text", NAMED, ids=lambda text: text.partition("\n")[0])
def test_named_ends_are_found(saved, edges_of, text):
    graph = read_graph(saved(text))
    assert (graph.nodes, edges_of(graph)) == (7, written(EDGES, NAMES.get))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table("person,from,to", "{a},2021-03-0{u},2021-03-0{v}"), "no two of the columns"),
        (table("lon,lat", "1{u}.5,5{v}.5"), "no two of the columns"),
        (table("source,weight", "{a},{n}.5"), "no two of the columns"),
        (table("from,line,km", "{a},red,{w}"), "give columns='from,line'"),
        ("link,F_BUS,T_BUS\n", "holds no edges"),
        (table("line,to,km,built", "{n},{b},{n}.5,2001-03-0{u}"), "give columns='line,to'"),
        ("".join(f"{n + 1},{n},{u + 70},{v + 70}\n" for n, (u, v) in enumerate(EDGES)), "columns='3,4'"),
        ("R,S,10,11\nS,T,12,13\nR,S,11,14\nT,R,15,16\nR,S,17,18\nS,T,19,20\n", "columns='3,4'"),
        (table("id,town", "{n},{a}"), "no two of the columns"),
        (table("name,age,sex,ward", "P{n},3{w},F,{w}"), "no two of the columns"),
        (table("node,x,y", "{n},{u},{v}"), "no two of the columns"),
        (table("id,name,age,city", "{n},P{n},3{w},{a}"), "columns="),
        (table("who,whom,nord1,nord2", "{u},{v},7{u}1,7{v}1"), "columns='who,whom'"),
        (table("node,neighbour1,neighbour2", "{a},{b},Gus"), "columns='node,neighbour1'"),
        ("who,Fair,Choir\nAna,1,0\nBen,1,1\nCleo,0,1\n", "format='matrix'"),
        (",bee,fly,moth\nrose,3,0,1\niris,0,2,3\nlily,1,0,0\nsage,2,1,0\n", "format='matrix'"),
    ],
)
def test_what_is_not_evidently_edges_is_refused(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(saved(text))


@pytest.mark.parametrize("header", ["", "node1,node2,load", "source,target,load"])
def test_labels_that_look_like_decimals(saved, edges_of, header):
    graph = read_graph(saved(table(header, "1.{u},1.{v},{w}")))
    assert edges_of(graph) == written(EDGES, "1.{}".format)


@pytest.mark.parametrize("header", ["", "link,here,there\n"])
@pytest.mark.parametrize("number", [lambda row: row, lambda row: row * 7 % 6011])
def test_the_numbers_of_roads_are_not_their_ends(saved, header, number):
    """The first sources count up as the rows do, and nearly every number of a row is also a node."""
    edges = [(node, node + 1) for node in range(1, 5000)] + [(node, node + 9) for node in range(900, 4000, 4)]
    rows = (f"{number(row)},{u},{v}\n" for row, (u, v) in enumerate(sorted(edges)))
    try:
        assert read_graph(saved(header + "".join(rows))).origin.columns == ("here", "there")
    except InputError as error:
        assert re.search("give columns='(2,3|here,there)'", str(error))


@pytest.mark.parametrize("header", ["user,group,weight", "source,target,years", "drug,target,score"])
def test_the_ends_of_a_bipartite_graph_share_nothing(saved, header):
    graph = read_graph(saved(table(header, "{a},G{v},{w}")))
    assert (graph.nodes, graph.edges, graph.origin.columns) == (12, 8, tuple(header.split(",")[:2]))


def test_the_notice_names_the_columns_that_were_used(saved):
    (notice,) = read_graph(saved(table("time,caller,callee", "{n},{u},{v}"))).notices
    assert "took columns 'caller' and 'callee' as the ends" in notice


@pytest.mark.parametrize("mark", ["", "-", "?", "NA", "N/A", "NULL", "unknown", "#N/A", "#REF!"])
def test_a_missing_end_is_no_hub(saved, edges_of, mark):
    graph = read_graph(saved(f"infector,case\n{mark},Ana\nAna,Ben\n{mark},Cleo\n"))
    assert (list(graph.labels), edges_of(graph)) == (["Ana", "Ben", "Cleo"], "Ana-Ben")
    assert "no edge in 2 rows with a missing end" in graph.notices[0]


@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!", "#VALUE!"])
def test_a_row_that_begins_with_a_spreadsheets_error_is_no_comment(saved, edges_of, error):
    text = table("time,caller,callee", "{n}0,{u},{v}").replace("\n20,", f"\n{error},")
    assert error in text
    assert edges_of(read_graph(saved(text + "#80,1,7\n"))) == written(EDGES, str)


def test_r_tells_namibia_from_a_missing_value(saved, edges_of):
    graph = read_graph(saved('"from","to"\n"NA","ZA"\n"BW","NA"\nNA,"MG"\n'))
    assert (list(graph.labels), edges_of(graph)) == (["BW", "MG", "NA", "ZA"], "BW-NA NA-ZA")


def test_a_hub_that_may_be_a_missing_value_is_announced(saved, edges_of):
    graph = read_graph(saved("from,to\nNA,ZA\nBW,NA\nBW,ZA\n"))
    assert edges_of(graph) == "BW-NA BW-ZA NA-ZA"
    assert "read 'NA' as a node with 2 edges" in graph.notices[0]


@pytest.mark.parametrize(("mark", "option"), [("!", "!"), ("\t", "tab"), ("\t", "\\t"), (" ", "space")])
def test_the_separator_can_be_named(saved, edges_of, mark, option):
    path = saved(f"a,1{mark}b,2\nb,2{mark}c,3\n")
    assert edges_of(read_graph(path, separator=option)) == "a,1-b,2 b,2-c,3"
    with pytest.raises(InputError, match="separator takes one mark"):
        read_graph(path, separator="ab")


@pytest.mark.parametrize("header", ["", "Var1,Var2,Freq\n", "zone,other,trips\n"])
def test_a_whole_matrix_in_long_form(saved, header):
    rows = (f"{u},{v},{u * v % 7}\n" for u in range(1, 13) for v in range(1, 13))
    assert read_graph(saved(header + "".join(rows))).edges == 66


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("1 2 4\n1 3 1\n1 4 1\n1 1 3\n2 3 2\n2 4 5\n3 4 1\n", "1-2 1-3 1-4 2-3 2-4 3-4"),
        ("2 1 4\n3 1 5\n4 1 3\n5 1 3\n", "1-2 1-3 1-4 1-5"),
        ("source,target,a,b\n1,2,1,3\n1,3,3,2\n3,4,2,1\n", "1-2 1-3 3-4"),
    ],
)
def test_small_weights_that_overlap_the_ids(saved, edges_of, text, edges):
    assert edges_of(read_graph(saved(text))) == edges


@pytest.mark.parametrize("prefix", ["", "G"])
def test_a_source_may_be_a_database_though_few_regulators_are_targets(saved, prefix):
    rows = (f"{prefix}{n % 20 * 31},{prefix}{n + 1},{'ab'[n % 2]}\n" for n in range(600))
    with pytest.raises(InputError, match="columns='tf,target'"):
        read_graph(saved("tf,target,source\n" + "".join(rows)))

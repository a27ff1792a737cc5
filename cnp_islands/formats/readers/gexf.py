"""GEXF, as Gephi writes it. Time is ignored: every node and edge that ever exists is read."""

from cnp_islands.formats.draft import Draft
from cnp_islands.formats.readers.declared import DeclaredGraph
from cnp_islands.formats.text.document import Document
from cnp_islands.formats.text.xml_walk import Element, walk_xml


def read_gexf(document: Document) -> Draft:
    graph = DeclaredGraph(document)
    titles: dict[str, str] = {}

    def on_close(element: Element) -> None:
        tag, given, parent = element.tag, element.attributes, element.parent
        if tag == "edge":
            graph.add_edge(given.get("source"), given.get("target"), element.line)
            graph.directed |= given.get("type") == "directed"
            graph.weighted |= "weight" in given
        elif tag == "node":
            label = {"label": given["label"]} if "label" in given else {}
            graph.add_node(given.get("id"), element.values | label, element.line)
        elif tag == "attvalue" and (owner := element.inside("node", "edge")):
            key = given.get("for", given.get("id", ""))
            owner.values[titles.get(key, key)] = given.get("value", "")
        elif tag == "position" and parent and parent.tag == "node":
            for axis in sorted(given.keys() & {"x", "y"}):
                parent.values.setdefault(axis, given[axis])
                graph.types.setdefault(axis, "double")
        elif tag == "default" and parent:
            parent.values["default"] = "".join(element.text).strip()
        elif tag == "attribute" and parent and parent.attributes.get("class") == "node":
            title = titles[given.get("id", "")] = given.get("title", given.get("id", ""))
            graph.types[title] = given.get("type", "string")
            if "default" in element.values:
                graph.defaults[title] = element.values["default"]
        elif tag == "graph":
            graph.directed |= given.get("defaultedgetype") == "directed"

    walk_xml(document, "gexf", on_close)
    return graph.draft()

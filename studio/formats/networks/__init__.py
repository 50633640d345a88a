"""GraphML and GEXF, read as a table of nodes and one of edges.

reading     the way in
xml_tree    XML with its lines, and with nothing expanded
graphml     its elements as a `network`, and `gexf` likewise, with `gexf_times`
attributes  the values that declared types spell
exports     undoes what our own export did to links of links
"""

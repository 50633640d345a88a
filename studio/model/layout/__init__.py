"""Places the entities of a subgraph. A point is a complex number, and a link is about 1 long.

    points      what the scene shares with it
    skeleton    the graph that is laid out: entities, and the middles of links that links leave
    stress      makes distances on the page follow distances in that graph
    clusters    does that job for a large component, and draws its communities apart
    packing     sets components side by side, and parts entities that overlap
    placement   runs those steps

It needs only numpy and scipy. The layout libraries are GPL, or need a C++ compiler to install.
"""

"""A query as a picture. The text is the only state: a sketch is read from it, and written back.

model       what can be drawn; anything else is `Code`, and is kept as it is written
reading     a checked query as a sketch; `places` finds the text of each part
offers      the links and types that the ontology allows; `properties` are the conditions
patterns    changes to entities and links; `standings` makes a part optional or forbidden
branches    what those two move or remove together
tidying     names, and what else every change leaves to be done
clauses     changes to conditions, columns and order
printing    a sketch in either syntax, as pieces that know their place in the text
merging     those pieces, laid over the text so that all else stays
writing     the way from a change to the new text
grid        where each entity and link is drawn
"""

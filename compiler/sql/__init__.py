"""A plan's read as one PostgreSQL statement.

catalog       the numbers by which the store knows types and properties
timing        the axes as conditions on a version
sources       one entity of a pattern, as a subquery
expressions   terms
selects       one SELECT, and the time of its rows
itinerary     the order in which a pattern is followed
joins         a pattern, followed by index or joined whole
reaches       the search for a way
relations     operators
aggregation   groups, at an instant and over time
statements    the statement around them
"""

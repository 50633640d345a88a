"""A plan's read as one PostgreSQL statement.

catalog       the numbers by which the store knows types and properties
timing        the axes as conditions on a version
expressions   terms
selects       one SELECT, and the time of its rows
relations     operators
reaches       the search for a way
aggregation   groups, at an instant and over time
statements    the statement around them
"""

"""A plan's read as one PostgreSQL statement.

catalog       the numbers by which the store knows types and properties
timing        the axes as conditions on a version
expressions   terms
statements    operators, and the statement around them
"""

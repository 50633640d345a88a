"""From a well-typed HIR to what the VM and PostgreSQL run.

inputs        the given inputs as values of their declared types
mir           the middle IR, in which every value is assigned once
lowering      HIR to MIR
rewrites      bring each query's filters and its source together
placement     each query as a read of graph `operators` and `terms`, and what is left for the VM
planner       the way in

A plan means the same at every instant. The SQL generator and the VM apply the axes.
"""

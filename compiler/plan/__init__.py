"""From a well-typed HIR to what the VM and PostgreSQL run.

inputs        the given inputs as values of their declared types
mir           the middle IR, in which every value is assigned once
lowering      HIR to MIR
rewrites      bring each query's filters and its source together
translation   the parts of MIR that SQL can compute, as `terms`
placement     each query as a read of graph `operators`, and what is left for the VM
planner       the way in

A plan says nothing of time. It means the same at every instant; the SQL generator and the VM
apply the axes.
"""

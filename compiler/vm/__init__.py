"""Evaluates a plan.

rows         the way in: the rows of the result, over the whole interval
code         MIR as flat steps over a frame of slots
budget       how much work one evaluation may do
machine      runs the steps at one instant, and learns for how long the answer holds
pieces       an element with the time in which it holds
streams      follows a stream over a time, or reads it at an instant
nested       the streams inside a value
memory       what has been worked out for the whole interval already
groups       groups and their aggregates
ranking      order and limit
routes       shortest ways
host         what the machine needs from outside
reads        the rows of each read, streamed or kept
lookahead    the entities that a read is about to be asked for
projections  a batch of columns as a batch of values
writes       the edits in the rows of a program that writes
profile      what a run did, for `explain`
"""

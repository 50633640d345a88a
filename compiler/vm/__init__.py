"""Evaluates a plan.

code      MIR as flat steps over a frame of slots
budget    how much work one evaluation may do
machine   runs the steps at one instant, and learns for how long the answer holds
reads     the rows of each read, and when they change
rows      the rows of the result, over the whole interval
"""

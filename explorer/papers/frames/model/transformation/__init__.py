"""Eisner's transformation model: a frame is where a random walk of edits halts.

Read in this order: edits, features, graph, flow, masses, model; then posterior (the paper's
estimator), leave_one_out, objective and training.
"""

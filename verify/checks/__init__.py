"""Checks by computation, which tie the running code to the mathematics."""

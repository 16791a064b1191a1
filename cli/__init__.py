"""The `cgt` command: parse, call, print. Not a Python interface."""

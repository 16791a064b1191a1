"""The evidence: claims and their checkers, the oracle for other implementations, and the report."""

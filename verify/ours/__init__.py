"""Claims about the two designs that are ours, not the paper's."""

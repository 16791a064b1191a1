"""The steps of the paper, one file for each proof."""

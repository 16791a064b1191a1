"""The language that claims are written in, and the kernel that checks their proofs."""

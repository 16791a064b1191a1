"""The regression oracle for other implementations."""

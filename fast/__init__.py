"""The NumPy twin of the reference, and the simulator."""

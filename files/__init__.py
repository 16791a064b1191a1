"""Reading and writing designs, results and item lists."""

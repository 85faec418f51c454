"""The benchmark against other solvers. bench/run starts it."""

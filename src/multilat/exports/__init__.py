"""Writing problems for outside solvers."""

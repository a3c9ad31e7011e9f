"""A module a method, each `solve(question, job) -> Answer`."""

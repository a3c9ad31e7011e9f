"""Searches for smaller sets, run round by round."""

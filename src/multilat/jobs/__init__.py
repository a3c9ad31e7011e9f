"""Limits, progress, checkpoints and executors."""

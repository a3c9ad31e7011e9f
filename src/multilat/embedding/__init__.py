"""Words to distance vectors."""

from multilat.embedding.api import embed
from multilat.finding.editions import default_landmarks

__all__ = ["default_landmarks", "embed"]

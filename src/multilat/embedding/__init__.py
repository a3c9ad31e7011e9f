"""Words to distance vectors."""

from multilat.embedding.api import EmbeddedWindows, embed, embed_windows
from multilat.finding.editions import default_landmarks

__all__ = ["EmbeddedWindows", "default_landmarks", "embed", "embed_windows"]

"""Sets that are built in layers. docs/layers.md has the theorem and its proof."""

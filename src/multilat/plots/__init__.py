"""Pictures. Each function draws on the Matplotlib axes that it is given, and returns them."""

from multilat.plots.charts import plot_bounds, plot_map, plot_run_times
from multilat.plots.graph import plot_graph

__all__ = ["plot_bounds", "plot_graph", "plot_map", "plot_run_times"]

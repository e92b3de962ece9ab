"""The Gantt chart, alone and as the document's plan panel."""

from tfjss_gui.gantt.chart import GanttChart
from tfjss_gui.gantt.panel import PlanPanel

__all__ = ["GanttChart", "PlanPanel"]

"""The what-if pages: scenarios, sweeps, flexibility, and why a plan costs what it does."""

from tfjss_gui.workbench.bench import Workbench

__all__ = ["Workbench"]

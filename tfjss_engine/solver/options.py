"""The choice of method and LP solver."""

from dataclasses import dataclass

from tfjss_engine.errors import InputError
from tfjss_engine.problem import Problem

# Each module has `run(tracker, options)`, and is imported only when it is chosen.
METHODS = {
    "auto": "tfjss_engine.solver.auto",
    "paper": "tfjss_engine.solver.paper",
    "paper-ns": "tfjss_engine.solver.paper",
    "ilp": "tfjss_engine.solver.ilp",
}
SOLVERS = ("glpk", "glpsol", "highs")


@dataclass(frozen=True, kw_only=True)
class Options:
    method: str = "auto"
    solver: str = "glpk"
    seed: int = 0

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"There is no method “{self.method}”. Use {', '.join(METHODS)}.")
        if self.solver not in SOLVERS:
            raise InputError(f"There is no solver “{self.solver}”. Use {', '.join(SOLVERS)}.")

    def refuse_unsupported(self, problem: Problem) -> None:
        """Raises InputError if the solver is missing, or the method would ignore a rule."""

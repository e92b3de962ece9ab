"""Solves a binary program from the LP file that Pyomo wrote.

Pyomo's own interfaces would block until the end. These report as they go, and can be stopped.
"""

import ctypes
import re
import subprocess
from collections.abc import Callable, Iterable
from contextlib import suppress
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

from tfjss_engine.errors import SolverError
from tfjss_engine.solver.tracker import Stopped

LONGEST_LIMIT = 2_000_000  # Seconds. GLPK holds its limit as milliseconds in a C int.
POLL_SECONDS = 0.05
GLPSOL_GRACE = 1.0  # Seconds past the limit in which glpsol may still write its best solution.


class Listener(NamedTuple):
    """Each function may raise to end the solve. A bound of infinity means infeasible."""

    solution: Callable[[Iterable[str]], object]  # Takes the names of the variables at 1.
    bound: Callable[[float], None]
    check: Callable[[], None]
    seconds_left: Callable[[], float]

    def limit(self) -> float:
        return min(max(self.seconds_left(), 0.0), LONGEST_LIMIT)


class _Relay:
    """Carries an exception out of a callback, since it cannot cross the solver's C code."""

    def __init__(self) -> None:
        self.raised: BaseException | None = None

    def call(self, function: Callable[..., object], *arguments: Any) -> None:
        if self.raised is None:
            try:
                function(*arguments)
            except BaseException as error:
                self.raised = error

    def finish(self) -> None:
        if self.raised is not None:
            raise self.raised


_GlpkCallback = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p)


class _GlpkSettingsHead(ctypes.Structure):
    """The start of GLPK's `glp_iocp`: swiglpk has no way to set the callback in it."""

    _fields_ = (
        ("techniques", ctypes.c_int * 3),
        ("tolerances", ctypes.c_double * 2),
        ("times", ctypes.c_int * 3),
        ("callback", _GlpkCallback),
    )


def solve_with_glpk(path: Path, listener: Listener, seed: int) -> None:
    """The bound stays the relaxation's until the end: swiglpk cannot look into the tree."""
    import swiglpk as glpk

    glpk.glp_term_out(glpk.GLP_OFF)
    problem = glpk.glp_create_prob()
    try:
        if glpk.glp_read_lp(problem, None, str(path)):
            raise SolverError("GLPK could not read the model.")
        _glpk_relaxation(glpk, problem, listener)
        _glpk_tree(glpk, problem, listener)
    finally:
        glpk.glp_delete_prob(problem)


def _glpk_relaxation(glpk: Any, problem: Any, listener: Listener) -> None:
    settings = glpk.glp_smcp()
    glpk.glp_init_smcp(settings)
    settings.meth = glpk.GLP_DUALP
    # Slices are counted in pivots, not in time, so that every run takes the same path.
    settings.it_lim = max(20, 20_000_000 // glpk.glp_get_num_rows(problem))
    code = glpk.GLP_EITLIM
    while code in (glpk.GLP_EITLIM, glpk.GLP_ETMLIM):
        listener.check()
        settings.tm_lim = int(1000 * listener.limit()) + 1
        code = glpk.glp_simplex(problem, settings)
    status = glpk.glp_get_status(problem)
    if code or status not in (glpk.GLP_OPT, glpk.GLP_NOFEAS):
        raise SolverError(f"GLPK failed on the relaxation (code {code}). Try another solver.")
    listener.bound(glpk.glp_get_obj_val(problem) if status == glpk.GLP_OPT else inf)


def _glpk_tree(glpk: Any, problem: Any, listener: Listener) -> None:
    settings = glpk.glp_iocp()
    glpk.glp_init_iocp(settings)
    settings.clq_cuts = glpk.GLP_ON
    settings.tm_lim = int(1000 * listener.limit())
    relay, best = _Relay(), inf

    def report() -> None:
        nonlocal best
        found = glpk.glp_mip_status(problem) in (glpk.GLP_FEAS, glpk.GLP_OPT)
        if found and glpk.glp_mip_obj_val(problem) < best:
            best = glpk.glp_mip_obj_val(problem)
            listener.solution(
                glpk.glp_get_col_name(problem, column)
                for column in range(1, glpk.glp_get_num_cols(problem) + 1)
                if glpk.glp_mip_col_val(problem, column) > 0.5
            )

    def on_event(_tree: int, _info: int) -> None:
        relay.call(report)
        relay.call(listener.check)
        if relay.raised is not None:
            settings.tm_lim = 1  # The search reads its limit afresh at each node.

    callback = _GlpkCallback(on_event)
    head = _GlpkSettingsHead.from_address(int(settings.this))
    if list(head.times) == [settings.tm_lim, settings.out_frq, settings.out_dly]:
        head.callback = callback
    code = glpk.glp_intopt(problem, settings)
    report()
    relay.finish()
    if code == 0:
        listener.bound(best)
    elif code != glpk.GLP_ETMLIM and listener.seconds_left() > POLL_SECONDS:
        raise SolverError(f"GLPK failed in the search (code {code}). Try another solver.")


def solve_with_highs(path: Path, listener: Listener, seed: int) -> None:
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        raise SolverError("HiGHS could not read the model.")
    listener.check()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("random_seed", seed % 2**31)
    highs.setOptionValue("time_limit", float(listener.limit()))
    names, relay = highs.getLp().col_names_, _Relay()

    def report(values: Iterable[float]) -> None:
        listener.solution(name for name, value in zip(names, values, strict=True) if value > 0.5)

    def on_interrupt(event: Any) -> None:
        if abs(event.data_out.mip_dual_bound) < inf:
            relay.call(listener.bound, event.data_out.mip_dual_bound)
        relay.call(listener.check)
        if relay.raised is not None:
            event.interrupt()

    highs.cbMipImprovingSolution += lambda event: relay.call(report, event.data_out.mip_solution)
    highs.cbMipInterrupt += on_interrupt
    highs.run()
    relay.finish()
    info, status = highs.getInfo(), highs.getModelStatus()
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        report(highs.getSolution().col_value)
    if status == highspy.HighsModelStatus.kInfeasible:
        listener.bound(inf)
    elif status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
        raise SolverError(f"HiGHS ended with “{highs.modelStatusToString(status)}”.")
    elif abs(info.mip_dual_bound) < inf:
        listener.bound(info.mip_dual_bound)


def solve_with_glpsol(path: Path, listener: Listener, seed: int) -> None:
    """glpsol writes its solution only when it ends by itself, so a stop loses that."""
    report, log = path.with_suffix(".out"), path.with_suffix(".log")
    limit = str(max(1, int(listener.limit())))
    command = ["glpsol", "--lp", str(path), "--clique", "--tmlim", limit, "--output", str(report)]
    with log.open("wb") as output:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        _wait_for(process, listener)
    finally:
        process.kill()
        process.wait()
    progress = log.read_text(errors="replace")
    if process.returncode or not report.exists():
        raise SolverError(f"glpsol failed: {progress.strip()[-300:]}")
    text = report.read_text()
    status = re.findall(r"^Status:\s+INTEGER (\S+)", text, re.MULTILINE)
    if status in (["OPTIMAL"], ["NON-OPTIMAL"]):
        listener.solution(re.findall(r"^\s*\d+ (\S+)\s+\*\s+1\s", text, re.MULTILINE))
    if status == ["EMPTY"]:
        listener.bound(inf)
    elif status == ["OPTIMAL"]:
        listener.bound(float(re.findall(r"^Objective:.*= (\S+)", text, re.MULTILINE)[0]))
    elif bounds := re.findall(r"^\+.*>=\s+(\d\S*)", progress, re.MULTILINE):
        listener.bound(float(bounds[-1]))


def _wait_for(process: "subprocess.Popen[bytes]", listener: Listener) -> None:
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(POLL_SECONDS)
            return
        try:
            listener.check()
        except Stopped:
            if not -GLPSOL_GRACE < listener.seconds_left() <= 0:
                raise


MIP_SOLVERS = {"glpk": solve_with_glpk, "glpsol": solve_with_glpsol, "highs": solve_with_highs}

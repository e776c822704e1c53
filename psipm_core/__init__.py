"""Optimal transport on sparse graphs by a proximal-stabilized interior point method.

The names exported here are the public interface. The modules behind them may change.
"""

from psipm_core.errors import InputError
from psipm_core.files.exports.registry import write_file
from psipm_core.files.exports.report.writing import write_report
from psipm_core.files.reading import from_networkx, from_scipy, read_graph
from psipm_core.files.samples import load_sample
from psipm_core.graphs.sites import Site
from psipm_core.interop.min_cost_flow import min_cost_flow, min_cost_flow_cost
from psipm_core.interop.wasserstein import wasserstein
from psipm_core.plans.bottlenecks import Bottlenecks, bottlenecks
from psipm_core.plans.plan import Plan, analyse
from psipm_core.plans.routes import Route, Routes
from psipm_core.plans.shipments import Shipments, shipments
from psipm_core.plans.tree import tree_plan
from psipm_core.problem import Problem
from psipm_core.result import (
    Certificate,
    Cut,
    Cycle,
    Iteration,
    Result,
    Safeguard,
    Snapshot,
    Status,
)
from psipm_core.scenario import Scenario, generate
from psipm_core.settings import Settings
from psipm_core.solver.run import solve
from psipm_core.tuning.advice_check import AdviceCheck, check_advice
from psipm_core.tuning.diagnosis import Advice, diagnose
from psipm_core.tuning.instances import Instance, ProblemFamily
from psipm_core.tuning.recommending import recommend
from psipm_core.tuning.reports.summary import Summary, summarize
from psipm_core.tuning.reports.writing import write_figure
from psipm_core.tuning.search import Recommendation
from psipm_core.tuning.sweep_file import read_sweep
from psipm_core.tuning.sweeping import log_range, sweep
from psipm_core.tuning.trial import Trial

__version__ = "0.1.0"

__all__ = [
    "Advice",
    "AdviceCheck",
    "Bottlenecks",
    "Certificate",
    "Cut",
    "Cycle",
    "InputError",
    "Instance",
    "Iteration",
    "Plan",
    "Problem",
    "ProblemFamily",
    "Recommendation",
    "Result",
    "Route",
    "Routes",
    "Safeguard",
    "Scenario",
    "Settings",
    "Shipments",
    "Site",
    "Snapshot",
    "Status",
    "Summary",
    "Trial",
    "analyse",
    "bottlenecks",
    "check_advice",
    "diagnose",
    "from_networkx",
    "from_scipy",
    "generate",
    "load_sample",
    "log_range",
    "min_cost_flow",
    "min_cost_flow_cost",
    "read_graph",
    "read_sweep",
    "recommend",
    "shipments",
    "solve",
    "summarize",
    "sweep",
    "tree_plan",
    "wasserstein",
    "write_figure",
    "write_file",
    "write_report",
]

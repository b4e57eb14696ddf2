from . import research as research
from .errors import (
    FairMatroidError as FairMatroidError,
    Infeasible as Infeasible,
    InvalidInput as InvalidInput,
    NoAllocationFound as NoAllocationFound,
    NoReduction as NoReduction,
    NotProved as NotProved,
    ProcessFailed as ProcessFailed,
    WriteFailed as WriteFailed,
)
from .io.json import Saved as Saved, load as load, save as save
from .io.preflib import read_preflib as read_preflib
from .io.reading.problem import read_problem as read_problem, read_table as read_table
from .io.write import write_allocation as write_allocation
from .labels import Copy as Copy
from .matroids.base import Matroid as Matroid, OracleMatroid as OracleMatroid
from .matroids.coloring import color as color, min_agents as min_agents
from .matroids.gammoid import Gammoid as Gammoid
from .matroids.graphic import GraphicMatroid as GraphicMatroid
from .matroids.laminar import (
    LaminarMatroid as LaminarMatroid,
    Limit as Limit,
    PartitionMatroid as PartitionMatroid,
    UniformMatroid as UniformMatroid,
)
from .matroids.linear import LinearMatroid as LinearMatroid
from .matroids.transversal import TransversalMatroid as TransversalMatroid
from .model.allocation import Allocation as Allocation
from .model.copies import copies as copies
from .model.problem import Problem as Problem, WholeProblem as WholeProblem, check as check
from .model.report import Report as Report
from .model.violations import Violation as Violation
from .paper.decomposition import decompose as decompose, key_matroid as key_matroid
from .paper.exhaustion import ordered_ef1 as ordered_ef1
from .paper.theorem_3 import reduce_to_partition as reduce_to_partition
from .research.hunting import hunt as hunt, one_by_one as one_by_one, shrink as shrink
from .solve.allocate import allocate as allocate
from .solve.exact.bounds import nash_bound as nash_bound
from .solve.exact.optima import (
    maximin_shares as maximin_shares,
    optimum as optimum,
    pareto_improvement as pareto_improvement,
)
from .ui.draw.envy import draw_envy as draw_envy
from .ui.draw.trees import draw_step as draw_step
from .ui.drawing import draw_key as draw_key, draw_matroid as draw_matroid
from .ui.editor.explore import explore as explore
from .ui.teaching.stepper import stepper as stepper
from .ui.teaching.worksheet import allocate_yourself as allocate_yourself

__version__: str

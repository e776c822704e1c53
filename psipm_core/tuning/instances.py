"""The problems of a sweep: one problem, several named ones, or a generated family."""

import hashlib
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from numbers import Integral
from typing import Any, NamedTuple

from psipm_core.errors import InputError
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass, corner_to_corner, random_tenth, two_blobs
from psipm_core.problem import Problem
from psipm_core.scenario import Scenario

MAX_SEEDS = 10_000
MAX_SIZE = 20_000_000
# Each takes the graph and the seed.
MASS_PRESETS: dict[str, Callable[[Graph, int], Mass]] = {
    "random-tenth": random_tenth,
    "two-blobs": lambda graph, _: two_blobs(graph).normalized(),
    "corner-to-corner": lambda graph, _: corner_to_corner(graph).normalized(),
}


@dataclass(frozen=True, kw_only=True)
class Instance:
    """Which problem a trial was run on. It holds none of the problem's data.

    Attributes:
        family: The name of the generator, or "" if the problem was not generated.
        size: The number of nodes that the generator was asked for, or None.
        costs: The generator's kind of costs, or "".
        preset: How the mass was placed on the generated graph, or "".
        seed: The seed of the graph and its mass, or None.
        file: The problem's name in a sweep over named problems, or "".
        nodes: The number of nodes. None in a sweep file of version 1.
        arcs: The number of arcs. None in a sweep file of version 1.
        fingerprint: A hash of the problem's data, which is the same on every machine.

    Example:
        >>> from psipm_core import sweep
        >>> (trial,) = sweep(ProblemFamily("grid", sizes=[20], seeds=1), {})
        >>> trial.instance.family, trial.instance.size, trial.instance.seed
        ('grid', 20, 1)
    """

    family: str = ""
    size: int | None = None
    costs: str = ""
    preset: str = ""
    seed: int | None = None
    file: str = ""
    nodes: int | None = None
    arcs: int | None = None
    fingerprint: str = ""


@dataclass(frozen=True, init=False)
class ProblemFamily:
    """Generated problems of one kind: one for each size and seed. They are built when needed.

    Args:
        name: A family of graphs, as in `generate`.
        sizes: The approximate numbers of nodes.
        seeds: A count K, which stands for the seeds 1 to K, or the seeds themselves.
        costs: `"unit"`, `"length"` or `"random"`, as in `generate`.
        preset: Where the mass is. `"random-tenth"` is the paper's choice: whole amounts on a tenth
            of the nodes, chosen by the seed. `"two-blobs"` and `"corner-to-corner"` have total 1.

    Attributes:
        name: The family of graphs.
        sizes: The sizes, each once, in the given order.
        seeds: The seeds, each once, in the given order.
        costs: The kind of costs.
        preset: Where the mass is.

    Raises:
        InputError: if a name is unknown, or a size or a seed is missing or out of range.

    Example:
        >>> family = ProblemFamily("erdos-renyi", sizes=[300, 600], seeds=3)
        >>> family.seeds, family.problem(300, seed=2).nodes
        ((1, 2, 3), 300)
    """

    name: str
    sizes: tuple[int, ...]
    seeds: tuple[int, ...]
    costs: str
    preset: str

    def __init__(
        self,
        name: str,
        sizes: Iterable[int] = (300,),
        seeds: int | Iterable[int] = 3,
        costs: str = "unit",
        preset: str = "random-tenth",
    ) -> None:
        if isinstance(seeds, Integral):
            if not 1 <= int(seeds) <= MAX_SEEDS:
                raise InputError(f"seeds must be from 1 to {MAX_SEEDS:,}; got {seeds}.")
            seeds = range(1, int(seeds) + 1)
        if preset not in MASS_PRESETS:
            raise InputError(f"preset must be one of {', '.join(MASS_PRESETS)}; got {preset!r}.")
        sizes, seeds = _whole_numbers("sizes", sizes), _whole_numbers("seeds", seeds)
        for size, seed in ((min(sizes), min(seeds)), (max(sizes), max(seeds))):
            GraphSpec(name, size, costs, seed)  # checks the four values
        if max(sizes) > MAX_SIZE:
            raise InputError(f"size must be at most {MAX_SIZE:,}; got {max(sizes):,}.")
        vars(self).update(name=name, sizes=sizes, seeds=seeds, costs=costs, preset=preset)

    def problem(self, size: int, seed: int) -> Problem:
        """Build one problem. The same arguments always give the same problem.

        Args:
            size: The approximate number of nodes. It need not be one of `sizes`.
            seed: The seed of the graph and its mass. It need not be one of `seeds`.

        Returns:
            The problem that a sweep solves for this size and seed.

        Raises:
            InputError: if `size` or `seed` is out of range.

        Example:
            >>> ProblemFamily("small-world").problem(50, seed=7).nodes
            50
        """
        graph = GraphSpec(self.name, size, self.costs, seed).build()
        return Scenario(graph, MASS_PRESETS[self.preset](graph, seed), normalize=False).problem()


Problems = Problem | ProblemFamily | Mapping[str, Problem] | Sequence[Problem]


class Member(NamedTuple):
    """One problem of a sweep. A generated one has no counts or fingerprint until it is built."""

    instance: Instance
    build: Callable[[], Problem]


def members(problems: Problems) -> list[Member]:
    """The problems in the order in which they are run. A family goes size by size."""
    if isinstance(problems, ProblemFamily):
        return [
            generated_member(problems, size, seed)
            for size in problems.sizes
            for seed in problems.seeds
        ]
    if isinstance(problems, Problem):
        return [_given_member("", problems)]
    if isinstance(problems, Sequence):
        problems = {f"problem {number}": each for number, each in enumerate(problems, 1)}
    if not (isinstance(problems, Mapping) and problems) or not all(
        isinstance(each, Problem) for each in problems.values()
    ):
        raise InputError("Give a Problem, a ProblemFamily, or a list or dictionary of Problems.")
    found: dict[str, Member] = {}
    for name, problem in problems.items():
        member = _given_member(str(name), problem)
        if (first := found.setdefault(member.instance.fingerprint, member)) is not member:
            raise InputError(
                f"{first.instance.file} and {member.instance.file} are the same problem, which "
                "would count twice. Leave one out."
            )
    return list(found.values())


def generated_member(family: ProblemFamily, size: int, seed: int) -> Member:
    instance = Instance(
        family=family.name, size=size, costs=family.costs, preset=family.preset, seed=seed
    )
    return Member(instance, partial(family.problem, size, seed))


def identity(instance: Instance) -> Hashable:
    """What tells two problems of a sweep apart. It is known before a problem is generated."""
    if instance.family:
        return instance.family, instance.costs, instance.preset, instance.size, instance.seed
    return instance.fingerprint


def measured(instance: Instance, problem: Problem) -> Instance:
    """`instance` with the counts and the fingerprint of `problem`."""
    digest = hashlib.sha256()
    for name in ("tails", "heads", "costs", "supply", "lower", "capacity"):
        digest.update((getattr(problem, name) + 0.0).astype("<f8").tobytes() + b"|")
    fingerprint = f"p{digest.hexdigest()[:16]}"  # "p" makes a spreadsheet treat it as text
    return replace(instance, nodes=problem.nodes, arcs=problem.arcs, fingerprint=fingerprint)


def _given_member(name: str, problem: Problem) -> Member:
    one_line = "".join(letter if letter.isprintable() else " " for letter in name).strip()
    return Member(measured(Instance(file=one_line), problem), lambda: problem)


def _whole_numbers(name: str, values: Any) -> tuple[int, ...]:
    listed = list(values) if isinstance(values, Iterable) else [values]
    if not listed or not all(isinstance(value, Integral) for value in listed):
        raise InputError(f"{name} must be one or more whole numbers; got {values!r}.")
    return tuple(dict.fromkeys(map(int, listed)))

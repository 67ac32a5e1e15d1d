"""The first swarm. The paper says only that it is random, which can be read in two ways.

`blind` gives any gene any value. `valid` draws among the configurations that meet the rules and
requirements, from instances that have an offer. It never looks at prices, capacity or the cap.
"""

import operator
from functools import cache, partial, reduce

import numpy as np

from ...model import Problem
from ..run import Run

RESTARTS = 200  # for one order, before the penalty is left to find a valid configuration


def blind_genes(problem: Problem, count: int, rng: np.random.Generator) -> np.ndarray:
    """Genes of shape (count, orders, modules)."""
    return rng.integers(problem.constraints.width, size=(count, *problem.parts.shape))


class ValidStart:
    """Fixes one module after another at random, and narrows the others by the rules each time.

    A module's domain is a whole number whose bits are the genes that it may still take.
    """

    def __init__(self, problem: Problem) -> None:
        constraints = problem.constraints
        self.problem = problem
        self.failed: set[int] = set()  # the orders for which no valid configuration turned up
        allowed = constraints.permitted.copy()
        allowed[:, constraints.choice] &= problem.offer_count > 0
        allowed = constraints.propagate(allowed)
        self._sizes = constraints.count(allowed)
        self._allowed = [np.flatnonzero(row) for row in allowed]
        self._domains = [self._as_bits(row) for row in allowed]
        # For each module and each that rules tie it to, the genes there that each gene rules out.
        conflicts: list[dict[int, dict[int, int]]] = [{} for _ in constraints.width]
        choices = np.stack(constraints.conflicts)
        modules = constraints.module[choices]
        genes = choices - constraints.first[modules]
        for module, other, gene, rival in zip(*modules.tolist(), *genes.tolist(), strict=True):
            ruled_out = conflicts[module].setdefault(other, {})
            ruled_out[1 << gene] = ruled_out.get(1 << gene, 0) | 1 << rival
        self._losses = [cache(partial(_losses, by_module)) for by_module in conflicts]

    def _as_bits(self, allowed: np.ndarray) -> list[int]:
        """Each module's domain, from a mask over all choices."""
        constraints = self.problem.constraints
        bits = int.from_bytes(np.packbits(allowed, bitorder="little").tobytes(), "little")
        spans = zip(constraints.first.tolist(), constraints.width.tolist(), strict=True)
        return [(bits >> first) % (1 << width) for first, width in spans]

    def genes(self, count: int, rng: np.random.Generator, run: Run) -> np.ndarray:
        """Genes of shape (count, orders, modules). Those of a failed order break a constraint."""
        constraints = self.problem.constraints
        genes = blind_genes(self.problem, count, rng)
        for order, size in enumerate(self._sizes):
            if not size.all():
                self.failed.add(order)
                continue
            drawn = size.cumsum() - size + rng.integers(size, size=(count, len(size)))
            genes[:, order] = self._allowed[order][drawn] - constraints.first
            for particle in np.flatnonzero(constraints.broken_rules(genes[:, order]).any(axis=1)):
                if order in self.failed or run.over:
                    break
                found = self._draw(self._domains[order], genes[particle, order].tolist(), rng)
                if found is None:
                    self.failed.add(order)
                else:
                    genes[particle, order] = found
        return genes

    def _draw(self, start: list[int], genes: list[int], rng: np.random.Generator) -> list | None:
        """Keep each of `genes` that the rules still allow in its turn, and draw the others anew."""
        turns = rng.permutation(len(start)).tolist()
        for _ in range(RESTARTS):
            dead_end = self._fix_in_turn(start, turns, genes, rng)
            if dead_end is None:
                return genes
            turns.remove(dead_end)
            turns.insert(0, dead_end)
        return None

    def _fix_in_turn(
        self, domains: list[int], turns: list[int], genes: list[int], rng: np.random.Generator
    ) -> int | None:
        """Give each module a gene that leaves every other one. Returns a module that has none."""
        for module in turns:
            left, bit = domains[module], 1 << genes[module]
            while not (left & bit and (narrowed := self._narrow(domains, module, bit))):
                left &= ~bit
                if not left:
                    return module
                options = [gene for gene in range(left.bit_length()) if left >> gene & 1]
                genes[module] = options[int(rng.random() * len(options))]
                bit = 1 << genes[module]
            domains = narrowed
        return None

    def _narrow(self, domains: list[int], fixed: int, bit: int) -> list[int]:
        """What the rules leave once a module is fixed. Nothing, if some module has no gene left."""
        domains = domains.copy()
        domains[fixed] = bit
        changed = [fixed]
        for module in changed:
            for other, lost in self._losses[module](domains[module]):
                if lost := lost & domains[other]:
                    domains[other] -= lost
                    if not domains[other]:
                        return []
                    changed.append(other)
        return domains


def _losses(conflicts: dict[int, dict[int, int]], domain: int) -> list[tuple[int, int]]:
    """For a domain of one module, the genes of other modules that conflict with all of it."""
    bits = {1 << gene for gene in range(domain.bit_length()) if domain >> gene & 1}
    return [
        (other, reduce(operator.and_, [ruled_out[bit] for bit in bits]))
        for other, ruled_out in conflicts.items()
        if ruled_out.keys() >= bits
    ]

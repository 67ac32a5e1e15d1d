"""The first swarm. The paper says only that it is random, which can be read in two ways.

`blind` gives any gene any value. `valid` draws among the configurations that meet the rules and
requirements, from instances that have an offer. It never looks at prices, capacity or the cap.
"""

import numpy as np

from ...model.problem import Problem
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
        domains = constraints.permitted.copy()
        domains[:, constraints.choice] &= problem.offer_count > 0
        self._domains = constraints.propagate(domains)
        # For each module and each that rules tie it to, the genes there that each gene rules out.
        self._conflicts: list[dict[int, dict[int, int]]] = [{} for _ in constraints.width]
        choices = np.stack(constraints.conflicts)
        modules = constraints.module[choices]
        genes = choices - constraints.first[modules]
        for module, other, gene, rival in zip(*modules.tolist(), *genes.tolist(), strict=True):
            ruled_out = self._conflicts[module].setdefault(other, {})
            ruled_out[gene] = ruled_out.get(gene, 0) | 1 << rival
        self._losses: dict[tuple[int, int], list[tuple[int, int]]] = {}

    def genes(self, count: int, rng: np.random.Generator, run: Run) -> np.ndarray:
        """Genes of shape (count, orders, modules). Those of a failed order break a constraint."""
        constraints = self.problem.constraints
        genes = blind_genes(self.problem, count, rng)
        for order, domain in enumerate(self._domains):
            masks = np.split(domain, constraints.first[1:])
            if not all(mask.any() for mask in masks):
                self.failed.add(order)
                continue
            allowed, size = np.flatnonzero(domain), np.array([mask.sum() for mask in masks])
            drawn = size.cumsum() - size + rng.integers(size, size=(count, len(size)))
            genes[:, order] = allowed[drawn] - constraints.first
            bits = [sum(1 << gene for gene in np.flatnonzero(mask).tolist()) for mask in masks]
            for particle in np.flatnonzero(constraints.broken_rules(genes[:, order]).any(axis=1)):
                if order in self.failed or run.over:
                    break
                if (found := self._draw(bits, genes[particle, order].tolist(), rng)) is None:
                    self.failed.add(order)
                else:
                    genes[particle, order] = found
        return genes

    def _draw(self, start: list[int], genes: list[int], rng: np.random.Generator) -> list | None:
        """Keep each of `genes` that the rules still allow in its turn, and draw the others anew."""
        turns = rng.permutation(len(start)).tolist()
        for _ in range(RESTARTS):
            domains: list[int] | None = start
            for module in turns:
                domains = self._fix(domains or [], module, genes, rng)
                if domains is None:  # a dead end: start again, with the module that met it
                    turns.insert(0, turns.pop(turns.index(module)))
                    break
            else:
                return genes
        return None

    def _fix(
        self, domains: list[int], module: int, genes: list[int], rng: np.random.Generator
    ) -> list[int] | None:
        """Give a module a gene that leaves every other module one. None if there is no such gene."""
        left = domains[module]
        while left:
            if not left >> genes[module] & 1:
                options = _genes_in(left)
                genes[module] = options[int(rng.random() * len(options))]
            left &= ~(1 << genes[module])
            narrowed = domains.copy()
            narrowed[module] = 1 << genes[module]
            if self._propagate(narrowed, module):
                return narrowed
        return None

    def _propagate(self, domains: list[int], changed: int) -> bool:
        """Narrow `domains` in place until the rules remove no more. False if one becomes empty."""
        waiting = [changed]
        while waiting:
            module = waiting.pop()
            for other, lost in self._lost(module, domains[module]):
                if domains[other] & lost:
                    domains[other] &= ~lost
                    if not domains[other]:
                        return False
                    waiting.append(other)
        return True

    def _lost(self, module: int, domain: int) -> list[tuple[int, int]]:
        """The genes of other modules that conflict with all of this domain."""
        if (module, domain) not in self._losses:
            genes, losses = _genes_in(domain), []
            for other, ruled_out in self._conflicts[module].items():
                lost = -1
                for gene in genes:
                    lost &= ruled_out.get(gene, 0)
                if lost:
                    losses.append((other, lost))
            self._losses[module, domain] = losses
        return self._losses[module, domain]


def _genes_in(domain: int) -> list[int]:
    return [gene for gene in range(domain.bit_length()) if domain >> gene & 1]

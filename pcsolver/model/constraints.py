"""The rules and requirements, compiled to the one form that the referee and every method use.

A *choice* is one of a module's instances or, for an optional module, none. A rule says: given one
of these choices in one module, those choices are allowed in another. A requirement says which
choices an order is allowed in one module.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..tables import limits
from ..tables.lists import members

NONE = -1  # the pick of an optional module that is left out


class Implication(NamedTuple):
    """One of the `given` genes in `module` leaves the `allowed` ones in `other`. Both are masks."""

    module: int
    given: np.ndarray
    other: int
    allowed: np.ndarray


class _Members:
    """Which genes are in which sets. A module's sets lie eight to a page, with a byte for each gene.

    A page has one more gene than its module, for a plan that lacks a module which it must have.
    """

    def __init__(
        self, sets: list[np.ndarray], lacking: list[bool], modules: np.ndarray, width: np.ndarray
    ) -> None:
        turn = pd.Series(modules).groupby(modules).cumcount().to_numpy()  # within its module
        pages, self.page = np.unique(modules * len(sets) + turn // 8, return_inverse=True)
        self.bit = (1 << turn % 8).astype(np.uint8)
        self.module = pages // len(sets)  # of each page
        length = width[self.module] + 1
        self.start = length.cumsum() - length
        self.bytes = np.zeros(length.sum(), np.uint8)
        for mask, last, start, bit in zip(
            sets, lacking, self.start[self.page], self.bit, strict=True
        ):
            self.bytes[start : start + len(mask) + 1] |= np.append(mask, last) * bit

    def hold(self, sets: np.ndarray, genes: np.ndarray) -> np.ndarray:
        """Whether each set holds the gene that stands beside it."""
        return (self.bytes[self.start[self.page[sets]] + genes] & self.bit[sets]) > 0

    def of(self, genes: np.ndarray) -> np.ndarray:
        """For genes of shape (configurations, modules), a mask of shape (sets, configurations)."""
        found = self.bytes.take(genes.T[self.module] + self.start[:, None])
        return (found[self.page] & self.bit[:, None]) > 0


class Constraints:
    """Choices are numbered module by module, with none last. A gene counts from a module's first.

    Each set of choices that a row speaks of is kept once, in `sets`, as a mask over the genes of
    its module. Rules and requirements refer to sets by number.
    """

    def __init__(self, frames: Mapping[str, pd.DataFrame], name: str) -> None:
        self._name, self._orders = name, len(frames["orders"])
        modules = frames["modules"]
        self._modules = {module: m for m, module in enumerate(modules["module"].tolist())}
        self._genes: list[dict[str, int]] = [{} for _ in self._modules]
        for module, instance in _rows(frames["instances"], "module", "instance"):
            genes = self._genes[self._modules[module]]
            genes[instance] = len(genes)
        size = np.array([len(genes) for genes in self._genes])
        self.width = size + (modules["kind"] == "optional").to_numpy()  # choices in each module
        self.first = np.cumsum(self.width) - self.width  # each module's first choice
        self.module = np.repeat(np.arange(len(size)), self.width)  # of each choice
        taken = np.arange(len(self.module)) < (self.first + size)[self.module]
        self.instance = np.where(taken, taken.cumsum() - 1, NONE)  # of each choice
        self.choice = np.flatnonzero(taken)  # of each instance

        self._numbers: dict[tuple[int, str, bool], int] = {}
        self._cells = 0
        self.sets: list[np.ndarray] = []
        columns = ("module", "instance", "relation", "other_module", "other_instance")
        rules = [
            (self._set(module, given, True), self._set(other, named, relation == "requires"))
            for module, given, relation, other, named in _rows(frames["rules"], *columns)
        ]
        self.rule_given, self.rule_allows = np.array(rules, dtype=np.int64).reshape(-1, 2).T

        # A row with lists takes as much room in a model as the names that it stands for.
        named = np.array(
            [
                np.count_nonzero(mask == key[2])
                for key, mask in zip(self._numbers, self.sets, strict=True)
            ],
            int,
        )
        names = int(named[self.rule_given].sum() + named[self.rule_allows].sum())
        self.has_lists = names > 2 * len(rules)
        limits.within(name, "orders x instances named in rules", self._orders * names, limits.CELLS)

        # A row that names several orders is one requirement for each of them.
        orders = {order: o for o, order in enumerate(frames["orders"]["order"].tolist())}
        rows = _rows(frames["requirements"], "order", "module", "instance", "choice")
        requirements = [
            (row, orders[order], self._set(module, named, choice == "require"))
            for row, (cell, module, named, choice) in enumerate(rows)
            for order in dict.fromkeys(members(cell, orders))
        ]
        self.requirement_row, self.requirement_order, self.requirement_allows = (
            np.array(requirements, dtype=np.int64).reshape(-1, 3).T
        )
        self.set_module = np.array([module for module, _, _ in self._numbers], dtype=np.int64)
        lacking = [not named for _, _, named in self._numbers]
        self._members = _Members(self.sets, lacking, self.set_module, self.width)

    def _set(self, module_name: str, cell: str, named: bool) -> int:
        """The number of the set of choices that a cell names, or of all the others."""
        module = self._modules[module_name]
        if (module, cell, named) not in self._numbers:
            self._cells += int(self.width[module])
            limits.within(self._name, "choices that rules speak of", self._cells, limits.CHOICES)
            genes, mask = self._genes[module], np.full(self.width[module], not named)
            mask[[genes[name] for name in members(cell, genes)]] = named
            self._numbers[module, cell, named] = len(self.sets)
            self.sets.append(mask)
        return self._numbers[module, cell, named]

    def choices_of(self, module: int | np.integer) -> slice:
        return slice(self.first[module], self.first[module] + self.width[module])

    def count(self, domains: np.ndarray) -> np.ndarray:
        """How many choices masks of shape (orders, choices) leave each order in each module."""
        return np.add.reduceat(domains, self.first, axis=1, dtype=np.int64)

    def broken_rules(self, genes: np.ndarray) -> np.ndarray:
        """For genes of shape (..., modules), a mask of shape (..., rules)."""
        inside = self._members.of(genes.reshape(-1, genes.shape[-1]))
        broken = inside[self.rule_given] & ~inside[self.rule_allows]
        return broken.T.reshape(*genes.shape[:-1], len(broken))

    def broken_requirements(self, genes: np.ndarray) -> np.ndarray:
        """For genes of shape (..., orders, modules), a mask of shape (..., requirements)."""
        allows = self.requirement_allows
        taken = genes[..., self.requirement_order, self.set_module[allows]]
        return ~self._members.hold(allows, taken)

    @cached_property
    def permitted(self) -> np.ndarray:
        """(orders, choices): what each order's own requirements leave it."""
        permitted = np.ones((self._orders, len(self.module)), dtype=bool)
        for order, allows in zip(self.requirement_order, self.requirement_allows, strict=True):
            permitted[order, self.choices_of(self.set_module[allows])] &= self.sets[allows]
        return permitted

    @cached_property
    def barred(self) -> np.ndarray:
        """(choices,): those that break a rule within their own module."""
        barred = np.zeros(len(self.module), dtype=bool)
        for given, allows in zip(self.rule_given, self.rule_allows, strict=True):
            if (module := self.set_module[given]) == self.set_module[allows]:
                barred[self.choices_of(module)] |= self.sets[given] & ~self.sets[allows]
        return barred

    @cached_property
    def merged(self) -> dict[tuple[int, int], dict[int, np.ndarray]]:
        """All rules from one module to another, as the mask that each ruled gene allows there."""
        merged: dict[tuple[int, int], dict[int, np.ndarray]] = {}
        module = self.set_module.tolist()
        for given, allows in zip(self.rule_given.tolist(), self.rule_allows.tolist(), strict=True):
            if module[given] != module[allows] and not (mask := self.sets[allows]).all():
                by_gene = merged.setdefault((module[given], module[allows]), {})
                for gene in np.flatnonzero(self.sets[given]).tolist():
                    by_gene[gene] = by_gene[gene] & mask if gene in by_gene else mask
        return merged

    def rule(self, row: int) -> Implication:
        given, allows = self.rule_given[row], self.rule_allows[row]
        module, other = self.set_module[[given, allows]]
        return Implication(module, self.sets[given], other, self.sets[allows])

    @cached_property
    def implications(self) -> list[Implication]:
        """The merged rules, with the genes that allow the same choices taken together."""
        found: dict[tuple[int, int, bytes], Implication] = {}
        for (module, other), by_gene in self.merged.items():
            for gene, allowed in by_gene.items():
                if (key := (module, other, allowed.tobytes())) not in found:
                    given = np.zeros(self.width[module], dtype=bool)
                    found[key] = Implication(module, given, other, allowed)
                found[key].given[gene] = True
        return list(found.values())

    @property
    def tight(self) -> bool:
        """Whether the rules are dense: so many that they, more than prices, make the case hard."""
        return len(self.implications) > 3 * len(self.width)

    def inequalities(self, implications: Sequence[Implication]) -> tuple[np.ndarray, ...]:
        """Implications as a sparse A x <= b over one order's instances: rows, columns, values, b.

        Each is "given <= allowed" or "given + forbidden <= 1", whichever needs no term for none.
        Where both do, it is the shorter.
        """
        rows, columns, values, upper = [], [], [], []
        for row, (module, given, other, allowed) in enumerate(implications):
            left, right = (
                self.instance[self.choices_of(module)],
                self.instance[self.choices_of(other)],
            )
            forbidding = allowed[-1] if right[-1] == NONE else 2 * allowed.sum() > len(allowed)
            left, right = left[given].tolist(), right[allowed != forbidding].tolist()
            rows += [row] * (len(left) + len(right))
            columns += left + right
            values += [1] * len(left) + [1 if forbidding else -1] * len(right)
            upper.append(forbidding)
        return tuple(np.array(part, dtype=np.int64) for part in (rows, columns, values, upper))

    @cached_property
    def conflict_count(self) -> int:
        masks = (mask for by_gene in self.merged.values() for mask in by_gene.values())
        return sum(len(mask) - int(np.count_nonzero(mask)) for mask in masks)

    @cached_property
    def conflicts(self) -> tuple[np.ndarray, np.ndarray]:
        """The pairs of choices that no order may take together, both ways round and sorted."""
        limits.within(
            self._name, "pairs of instances that clash", self.conflict_count, limits.CELLS
        )
        pairs = [
            (self.first[module] + gene, self.first[other] + np.flatnonzero(~mask))
            for (module, other), by_gene in self.merged.items()
            for gene, mask in by_gene.items()
        ]
        a = np.repeat(
            np.array([choice for choice, _ in pairs], np.int64), [len(b) for _, b in pairs]
        )
        b = np.concatenate([a[:0], *(rivals for _, rivals in pairs)])
        count = len(self.module)
        return np.divmod(np.unique(np.append(a * count + b, b * count + a)), count)

    def propagate(self, domains: np.ndarray) -> np.ndarray:
        """Narrow masks of shape (orders, choices) by arc consistency.

        A choice goes if it conflicts with all that is left of some module. No valid configuration
        is lost, so an order with an empty module has none.
        """
        domains = domains & ~self.barred
        choice, rival = self.conflicts
        # A group is one choice's conflicts with one module.
        _, group = np.unique(choice * len(self.width) + self.module[rival], return_index=True)
        for _ in range(20 if len(group) else 0):
            left = self.count(domains)
            lost = [np.add.reduceat(domain[rival], group, dtype=np.int32) for domain in domains]
            order, doomed = np.nonzero(np.array(lost) == left[:, self.module[rival[group]]])
            if not domains[order, choice[group[doomed]]].any():
                break
            domains[order, choice[group[doomed]]] = False
        return domains


def _rows(frame: pd.DataFrame, *columns: str) -> list[tuple[str, ...]]:
    return list(zip(*(frame[column].tolist() for column in columns), strict=True))

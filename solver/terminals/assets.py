"""What can be built, and the rules on building it.

An asset is a site or, where links are chosen, a link. A design is a mask over the assets: first
all sites, then the links.
"""

from collections.abc import Iterable

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.terminals.plan import Layout, Link
from solver.terminals.problem import Problem

BUDGET_SLACK = 1e-12
"""Relative: a sum that meets the budget must not fail it by rounding."""


class Assets:
    def __init__(self, problem: Problem) -> None:
        sites = self.site_count = problem.site_count
        self.chooses_links = problem.chooses_links
        self.least, self.most = problem.terminal_range
        self.link_count = problem.link_count
        self.budget = np.inf if problem.budget is None else problem.budget * (1 + BUDGET_SLACK)

        self.joinable = _joinable(problem)
        """(sites, sites) whether a link can run."""
        chosen = np.triu(self.joinable) if self.chooses_links else np.zeros((0, 0), bool)
        self.ends: Ints = np.argwhere(chosen)
        """(links, 2)"""
        near, far = self.ends.T
        self.link_at = np.full((sites, sites) if self.chooses_links else (0, 0), -1)
        """(sites, sites) the asset that joins two sites."""
        self.link_at[near, far] = self.link_at[far, near] = sites + np.arange(len(near))

        free_links = np.zeros(len(near))
        link_cost = free_links if problem.link_cost is None else problem.link_cost[near, far]
        self.outlay: Floats = np.concatenate([problem.fixed_cost, link_cost])

        self.required = self.design(problem.must_open, ())
        for link in problem.must_link:
            self.required |= self.design(link, [link])
        self.allowed = ~self.design(problem.must_close, ())
        self.allowed[sites:] = self.allowed[near] & self.allowed[far]

    def __len__(self) -> int:
        return len(self.outlay)

    def design(self, sites: Iterable[int], links: Iterable[Link] | None = None) -> Mask:
        """With `links` as None, all the sites are connected. Impossible links are left out."""
        design = np.zeros(len(self), bool)
        design[list(sites)] = True
        if links is None:
            design[self.site_count :] = self.links_within(design)
        elif self.chooses_links:
            design[[self.link_at[link] for link in links if self.joinable[link]]] = True
        return design

    def links_within(self, design: Mask) -> Mask:
        """(links,) those whose ends are both open."""
        return design[self.ends[:, 0]] & design[self.ends[:, 1]]

    def open_sites(self, design: Mask) -> Ints:
        return np.flatnonzero(design[: self.site_count])

    def links(self, design: Mask) -> tuple[Link, ...] | None:
        if not self.chooses_links:
            return None
        return tuple((k, m) for k, m in self.ends[design[self.site_count :]].tolist())

    def layout(self, design: Mask, total_cost: float, *, estimated: bool = False) -> Layout:
        sites = tuple(self.open_sites(design).tolist())
        return Layout(sites, float(total_cost), self.links(design), estimated)

    def spent(self, design: Mask) -> float:
        return float(self.outlay[design].sum())

    def permits(self, design: Mask) -> bool:
        """Whether the design meets every rule."""
        links = design[self.site_count :]
        return bool(
            self.least <= np.count_nonzero(design[: self.site_count]) <= self.most
            and self.link_count in (None, np.count_nonzero(links))
            and self.spent(design) <= self.budget
            and not (self.required & ~design).any()
            and not (design & ~self.allowed).any()
            and not (links & ~self.links_within(design)).any()
        )

    def least_outlay(self, design: Mask) -> float:
        """The design's cost, plus that of the cheapest sites that it needs to reach the count."""
        sites = slice(self.site_count)
        missing = self.least - np.count_nonzero(design[sites])
        if missing <= 0:
            return self.spent(design)
        costs = np.sort(self.outlay[sites][self.allowed[sites] & ~design[sites]])
        return self.spent(design) + float(costs[:missing].sum())

    def can_complete(self, design: Mask) -> bool:
        """Whether opening more sites, or none, can meet the terminal count within the budget."""
        count = np.count_nonzero(design[: self.site_count])
        return bool(count <= self.most and self.least_outlay(design) <= self.budget)


def _joinable(problem: Problem) -> Mask:
    served = np.isfinite(problem.rail)
    joinable = served | served.T
    if problem.link_cost is not None:
        joinable &= np.isfinite(problem.link_cost)
    for k, m in problem.must_not_link:
        joinable[k, m] = joinable[m, k] = False
    return joinable

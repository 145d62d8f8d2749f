"""Seeded delay, jitter, loss and duplication of the messages that a node sends."""

import random

from node_daemon.model.plan import Plan

AT_ONCE = (0.0,)


class Impairer:
    def __init__(self, plan: Plan) -> None:
        self._links = {
            link.neighbour: (
                impairment,
                random.Random(repr((impairment.seed, plan.name, link.neighbour))),
            )
            for link in plan.links
            if (impairment := link.impairment)
        }

    def delays(self, neighbour: str) -> tuple[float, ...]:
        """Seconds until each copy of the next message arrives. There is none if it is lost."""
        if neighbour not in self._links:
            return AT_ONCE
        impairment, chance = self._links[neighbour]
        if chance.random() < impairment.loss:
            return ()
        copies = 2 if chance.random() < impairment.duplication else 1
        return tuple(impairment.delay + impairment.jitter * chance.random() for _ in range(copies))

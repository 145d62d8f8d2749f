"""Shortlists: the few best entries upstream of each arc, whatever the number of flows.

An entry is a row of figures that begins with its rank, lowest first, and its size. It says nothing
of whose it is. A size of 0 marks an empty place.
"""

import numpy as np

from node_daemon.model.arrays import Floats
from node_daemon.routing.arcs import Arcs

RANK, SIZE = 0, 1


def merge_shortlists(arcs: Arcs, entering: Floats, own: Floats) -> Floats:
    """Each row's list, from its entering arcs' (arc, place, figure) and its flows' entries."""
    _, places, figures = entering.shape
    entries = np.concatenate([entering.reshape(-1, figures), own])
    filled = entries[:, SIZE] > 0
    rows = np.concatenate([arcs.into.row.repeat(places), arcs.flow_row])[filled]
    entries = entries[filled]
    order = np.lexsort((-entries[:, SIZE], entries[:, RANK], rows))
    rows, entries = rows[order], entries[order]
    # Ranks are unique, so two equal ones are one entry that has come by two ways.
    first = np.ones(len(rows), bool)
    first[1:] = (rows[1:] != rows[:-1]) | (entries[1:, RANK] != entries[:-1, RANK])
    rows, entries = rows[first], entries[first]
    place = np.arange(len(rows)) - rows.searchsorted(rows)
    kept, lists = place < places, np.zeros((arcs.rows, places, figures))
    lists[rows[kept], place[kept]] = entries[kept]
    return lists

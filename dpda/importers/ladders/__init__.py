"""A ladder utility from an HLS master playlist, a DASH manifest, or a table of rates and scores."""

import math
from collections.abc import Sequence

from dpda.errors import InputError
from dpda.importers import formats
from dpda.importers.formats import xml_tree
from dpda.importers.ladders import manifests, scores
from dpda.importers.notes import Notes
from dpda.importers.options import Options
from dpda.importers.source import Source
from dpda.scenario import limits
from dpda.scenario.faults import refusal
from dpda.scenario.utilities import LadderSpec
from dpda.video.worth import RULE, rung_values


def read_ladder(
    path: str, options: Options, notes: Notes, values: Sequence[float] = ()
) -> LadderSpec:
    """In Mbit/s. `values` replace the file's scores or the rule's."""
    source = formats.open_source(path, options, notes)
    scored: list[tuple[float, float]] = []
    if source.text.lstrip().startswith("#EXT"):
        rates = manifests.read_hls(source)
    elif xml_tree.root_tag(source):
        rates = manifests.read_dash(source)
    else:
        rates, found = scores.read_table(source)
        scored = list(zip(rates, found, strict=False))
    if source.faults:
        raise refusal(source.messages(), len(source.faults))
    rates = sorted(set(rates))
    if len(rates) > limits.TABLE_ENTRIES:
        raise InputError(f"{source.origin}: more rungs than the limit of {limits.TABLE_ENTRIES:,}")
    if scored and not values:
        rates, values = _worth_having(source, scored)
    else:
        if not values:
            source.note("assumed", f"which has no scores, a rung is worth {RULE}")
        values = rung_values(rates, values)
    return LadderSpec(rates=tuple(rates), values=tuple(values))


def _worth_having(
    source: Source, scored: list[tuple[float, float]]
) -> tuple[list[float], list[float]]:
    """The encodings that score above every cheaper one."""
    kept: dict[float, float] = {}
    best = -math.inf
    for rate, score in sorted(scored, key=lambda rung: (rung[0], -rung[1])):
        if score > best:
            kept[rate] = best = score
        else:
            example = f"{score:g} at {rate:g} Mbit/s"
            source.notes.tally(
                "left out", "row", "that another matches at no higher a rate", example
            )
    if not best:
        raise InputError(f"{source.origin}: no row has a score above 0")
    return list(kept), list(kept.values())

"""A study's outcome in sentences, for the terminal and the page alike."""

from dpda.report.formatting import figure
from dpda.scenario.faults import count, some
from dpda.studies.records import FailureResult, Replay, Study, TimedReplay, WhatIf

_ENDINGS = {
    "unfinished": "It did not finish",
    "interrupted": "It was interrupted",
    "time_limit": "It ran out of time",
}


def replay_sentences(replay: Replay) -> list[str]:
    if isinstance(replay, TimedReplay):
        return _timed_sentences(replay) + _troubles(replay) + _ending(replay, replay.made, "step")
    steps, sentences = replay.steps, []
    utilities = {place: s.utility for place, s in enumerate(steps) if s.utility is not None}
    if utilities:
        low, high = (pick(utilities, key=utilities.__getitem__) for pick in (min, max))
        sentences.append(
            f"Utility {figure(utilities[low])}."
            if low == high
            else f"Utility between {figure(utilities[low])} ({steps[low].name}) "
            f"and {figure(utilities[high])} ({steps[high].name})."
        )
    return sentences + _troubles(replay) + _ending(replay, len(steps), "step")


def _timed_sentences(replay: TimedReplay) -> list[str]:
    if replay.mean_utility is None:
        return []
    mean, bound, wait = replay.mean_utility, replay.mean_bound, replay.wait
    against = "" if bound is None else f", and the bound {figure(bound)}"
    if bound and 0 <= mean <= bound:
        against = f", which is {mean / bound:.1%} of the bound"
    span = f"Over {figure(replay.duration)} s"
    sentences = [f"{span}, the utility in force averaged {figure(mean)}{against}."]
    if wait.median is not None and wait.p95 is not None:
        sentences.append(
            f"The wait for a first answer was {wait.median:,.3g} s at the median and "
            f"{wait.p95:,.3g} s at the 95th percentile, over {count(wait.answered, 'arrival')}."
        )
    if wait.unanswered:
        sentences.append(f"{count(wait.unanswered, 'arrival')} got no answer.")
    sentences.append(f"Rates in force were lowered {count(replay.lowerings, 'time')}.")
    sentences = [" ".join(sentences)]  # the page shows any later ones as warnings
    if replay.unscored_flows:
        names = some(replay.unscored_flows)
        sentences.append(f"Counted as 0 while their utility was minus infinity: {names}.")
    for status in dict.fromkeys(setback.status for setback in replay.setbacks):
        times = [f"{figure(one.at)} s" for one in replay.setbacks if one.status == status]
        sentences.append(f"The nodes settled on {status} at: {some(times)}.")
    return sentences


def _troubles(replay: Replay) -> list[str]:
    steps, sentences = replay.steps, []
    for status in dict.fromkeys(step.status for step in steps if step.status != "converged"):
        names = [step.name for step in steps if step.status == status]
        sentences.append(f"Ended as {status}: {some(names)}.")
    if stranding := [step.name for step in steps if step.stranded_flows]:
        sentences.append(f"Flows with no route at: {some(stranding)}.")
    return sentences


def whatif_sentences(study: WhatIf) -> list[str]:
    if study.status == "no_allocation":
        return [f"The intact network has no allocation ({study.intact_status}), so nothing failed."]
    sentences = []
    if study.utility is not None:
        worst = f" {_cost(study, study.failures[0])}" if study.failures else ""
        sentences.append(f"Intact, the utility is {figure(study.utility)}.{worst}")
    if study.failures and study.intact_status != "converged":
        sentences.append(f"The intact network ended as {study.intact_status}.")
    if broken := [f.label for f in study.failures if f.status == "infeasible"]:
        sentences.append(f"The guarantees cannot be met without: {some(broken)}.")
    if stranding := [f.label for f in study.failures if f.stranded_flows]:
        sentences.append(f"Some flows have no route without: {some(stranding)}.")
    return sentences + _ending(study, len(study.failures), study.failing)


def _cost(study: WhatIf, worst: FailureResult) -> str:
    if worst.utility is None:
        return f"Losing {worst.label} leaves no allocation."
    if worst.loss is None:
        return f"Losing {worst.label} cuts off a flow whose utility then has no lower limit."
    if worst.loss <= 0:
        return f"No {study.failing} that was tried costs anything."
    share = study.share_lost(worst)
    of_total = "" if share is None else f" ({share:.1%})"
    return f"Losing {worst.label} costs most: {figure(worst.loss)}{of_total}."


def _ending(study: Study, done: int, noun: str) -> list[str]:
    if study.status not in _ENDINGS:
        return []
    return [f"{_ENDINGS[study.status]}, after {done:,} of {count(study.planned, noun)}."]

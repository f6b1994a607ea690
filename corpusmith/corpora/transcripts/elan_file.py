"""The tiers of an .eaf file (EAF 2 and 3), with each annotation hung from its parent.

A symbolic annotation names its parent, and the one before it. One with times belongs to the parent
annotation in whose stretch it lies.
"""

from bisect import bisect_right
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from corpusmith.core.errors import InputError
from corpusmith.corpora.interlinear.tiers import Annotation, Tier
from corpusmith.corpora.xml_events import text_of

_DEEPEST = 50


def read_tiers(root: Element, file: str) -> list[Tier]:
    """The tiers in the file's order."""
    elements = list(root.iter("TIER"))
    tiers = [_tier(element, position) for position, element in enumerate(elements)]
    by_name = {tier.name: tier for tier in tiers}
    for tier, element in zip(tiers, elements, strict=True):
        parent = by_name.get(element.get("PARENT_REF", "").strip())
        if parent and tier in parent.lineage():
            raise InputError(file, f'the tier "{tier.name}" depends on itself.')
        tier.parent = parent
    if any(len(list(tier.lineage())) > _DEEPEST for tier in tiers):
        raise InputError(file, f"has tiers more than {_DEEPEST} deep.")
    times = _times(root)
    by_id: dict[str | None, Annotation] = {}
    pairs = zip(tiers, elements, strict=True)
    for tier, element in sorted(pairs, key=lambda pair: len(list(pair[0].lineage()))):
        timed = []
        for each in _in_order(element.findall("ANNOTATION/*")):
            host = by_id.get(each.get("ANNOTATION_REF", "")) if tier.parent else None
            annotation = tier.add(text_of(each), host if host and host.tier is not tier else None)
            by_id[each.get("ANNOTATION_ID")] = annotation
            if each.get("TIME_SLOT_REF1") in times:
                slots = (each.get(f"TIME_SLOT_REF{n}") for n in (1, 2))
                annotation.start, annotation.end = (times.get(slot) for slot in slots)
                timed.append(annotation)
        _order_by_time(tier, timed)
    return tiers


def _tier(element: Element, position: int) -> Tier:
    name, kind, participant, language = (
        element.get(key, "").strip()
        for key in ("TIER_ID", "LINGUISTIC_TYPE_REF", "PARTICIPANT", "LANG_REF")
    )
    return Tier(name, None, kind, participant, language, position=position)


def _times(root: Element) -> dict[str | None, float | None]:
    """Each slot's time; None if it is not aligned."""
    values = (
        (slot.get("TIME_SLOT_ID"), slot.get("TIME_VALUE", "")) for slot in root.iter("TIME_SLOT")
    )
    return {
        slot: int(value) / 1000 if value.isdecimal() and len(value) < 15 else None
        for slot, value in values
    }


def _in_order(elements: Sequence[Element]) -> list[Element]:
    """Each annotation after the one that it follows, by name or by a shared time slot."""
    by_end = {each.get("TIME_SLOT_REF2") or each.get("ANNOTATION_ID"): each for each in elements}
    following: dict[Element, list[Element]] = {}
    firsts = []
    for each in elements:
        link = each.get("PREVIOUS_ANNOTATION") or each.get("TIME_SLOT_REF1") or ""
        if (previous := by_end.get(link)) is None:
            firsts.append(each)
        else:
            following.setdefault(previous, []).append(each)
    ordered: dict[Element, None] = {}
    # Those that follow each other in a circle come last.
    waiting = [*firsts, *elements][::-1]
    while waiting:
        if (each := waiting.pop()) not in ordered:
            ordered[each] = None
            waiting += following.get(each, [])[::-1]
    return list(ordered)


def _order_by_time(tier: Tier, timed: Sequence[Annotation]) -> None:
    """A slot that is not aligned takes the time of the one before it."""
    reached = 0.0
    for annotation in timed:
        annotation.start = reached = reached if annotation.start is None else annotation.start
        annotation.end = reached = reached if annotation.end is None else annotation.end
    if timed:
        tier.annotations.sort(key=lambda annotation: annotation.start or 0)
    if timed and tier.parent:
        hosts = tier.parent.annotations
        for annotation, host in zip(tier.annotations, hosts_by_time(tier, hosts), strict=True):
            if host and not annotation.parent:
                host.adopt(annotation)


def stretch(annotation: Annotation) -> tuple[float, float]:
    """Its times, which a symbolic annotation has from its parent."""
    timed = next((each for each in annotation.lineage() if each.start is not None), annotation)
    return timed.start or 0.0, timed.end or timed.start or 0.0


def hosts_by_time(tier: Tier, hosts: Sequence[Annotation]) -> list[Annotation | None]:
    """For each annotation of the tier, the host that shares most of its time, if one shares any."""
    ordered = sorted(hosts, key=stretch)
    starts = [stretch(host)[0] for host in ordered]
    found: list[Annotation | None] = []
    for start, end in map(stretch, tier.annotations):
        last = bisect_right(starts, (start + end) / 2)
        near = [
            host
            for host in ordered[max(last - 6, 0) : last]
            if stretch(host)[1] >= (start + end) / 2
        ]
        fits = {host: abs(stretch(host)[0] - start) + abs(stretch(host)[1] - end) for host in near}
        is_part = tier.parent is not None
        found.append((near[-1] if is_part else min(fits, key=fits.__getitem__)) if near else None)
    return found

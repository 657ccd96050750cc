"""The timeline: a pure function of the approved circulars, whatever order they came in."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import chain
from typing import Any

from tickbook.catalog.claims import ALWAYS, Claim, CompleteList, claims_of, complete_lists, grouped, meet, start_of
from tickbook.catalog.draft import Draft, End
from tickbook.catalog.rules import reading_order, rule_order, slot
from tickbook.schemas.published import PUBLISHED_TYPES, Citation, Published, Timeline
from tickbook.schemas.records import DATASETS, Dataset, table_key

#: Claims that say the same thing. The first is the one whose rows are published.
Fact = list[Claim]


def build_timeline(
    drafts: Iterable[Draft], *, datasets: Collection[Dataset] = DATASETS, prefer: Draft | None = None
) -> Timeline:
    """Approved circulars never conflict. For a preview of one that does, `prefer` says whose word to take."""
    rows: dict[str, Any] = {dataset: [] for dataset in DATASETS}
    ordered = sorted(drafts, key=lambda draft: draft.sha256)
    for _, circulars in sorted(grouped(ordered, lambda draft: draft.circular.venue or "").items()):
        spellings = _spellings(circulars)
        for dataset in datasets:
            claims = claims_of(circulars, dataset)
            lists = complete_lists(circulars, claims) if dataset == "tick_assignments" else []
            for fact, end in _intervals(_facts(claims, prefer), lists):
                rows[dataset] += _rows(dataset, fact, end, spellings)
    return Timeline.model_construct(None, **{dataset: tuple(each) for dataset, each in rows.items()})


def _spellings(drafts: Sequence[Draft]) -> dict[str, str]:
    """One spelling for each table, so that consumers can join on it: that of its earliest definition."""
    printed = {(start_of(row), row.table_id) for draft in drafts for row in draft.records.tick_sizes}
    return {table_key(table_id): table_id for _, table_id in sorted(printed, reverse=True)}


def _facts(claims: Sequence[Claim], prefer: Draft | None) -> list[Fact]:
    def rank(claim: Claim) -> tuple[Any, ...]:
        printed = (*claim.details, getattr(claim.first, "symbol", None), getattr(claim.first, "isin", None))
        return claim.start, printed.count(None), claim.draft.sha256

    preferred = {(key, claim.start): claim for claim in claims if claim.draft is prefer for key in claim.keys}
    upheld = (
        claim for claim in claims if all(claim.agrees(preferred.get((key, claim.start), claim)) for key in claim.keys)
    )
    facts: list[Fact] = []
    for rule in grouped(upheld, lambda claim: claim.keys).values():
        first, *later = sorted(rule, key=rank)
        facts.append([first])
        for claim in later:
            leader = facts[-1][0]
            if claim.start != leader.start and not (meet(leader, claim) and leader.agrees(claim)):
                facts.append([claim])
            elif leader.agrees(claim):
                facts[-1].append(claim)
    return sorted(facts, key=lambda fact: (rule_order(fact[0].first), fact[0].start, reading_order(fact[0].first)))


def _intervals(facts: Sequence[Fact], lists: Sequence[CompleteList]) -> Iterator[tuple[Fact, End | None]]:
    successors: dict[Hashable, list[Claim]] = defaultdict(list)
    for claim in sorted((fact[0] for fact in facts), key=lambda claim: (claim.start, claim.value is None)):
        for key in claim.keys:
            successors[key].append(claim)
    # A delisting is about the instrument, so it ends whichever assignment stands on its day.
    delistings: dict[Hashable, list[End]] = defaultdict(list)
    for claim in chain.from_iterable(facts):
        if claim.end and claim.end.reason == "delisted":
            for key in claim.keys:
                delistings[key].append(claim.end)
    for fact in facts:
        claim = fact[0]
        if claim.value is None:
            continue
        # A steward's end comes first, so that it names the reason when two fall on one day.
        delisted = sorted(end for key in claim.keys for end in delistings.get(key, ()) if end.on > claim.start)
        ends = delisted + [each.end for each in fact if each.end]
        for key in sorted(claim.keys, key=str):
            position = bisect_right(successors[key], claim.start, key=lambda each: each.start)
            for later in successors[key][position : position + 1]:
                ends.append(End(later.start, "removed" if later.value is None else "replaced"))
        end = min(ends, key=lambda each: each.on, default=None)
        end = _omission(claim, lists, end.on if end else date.max) or end
        yield fact, end
        if end and end.reason in ("omitted", "removed") and (delisting := min(delisted, default=None)):
            relisted = any(end.on <= c.start <= delisting.on and c.value for key in claim.keys for c in successors[key])
            if not relisted:
                # It is delisted while on the default, so no row ends that day. One that covers no day says so.
                yield [replace(claim, start=delisting.on)], delisting


def _omission(claim: Claim, lists: Sequence[CompleteList], before: date) -> End | None:
    for position in range(bisect_right(lists, claim.start, key=lambda each: each.start), len(lists)):
        if lists[position].start >= before:
            break
        if lists[position].named.isdisjoint(claim.keys):
            return End(lists[position].start, "omitted")
    return None


def _rows(dataset: Dataset, fact: Fact, end: End | None, spellings: dict[str, str]) -> Iterator[Published]:
    claim = fact[0]
    echoes = [(other, {slot(line.record): line for line in other.lines}) for other in fact[1:]]
    # A row that is printed twice is one row.
    lines = {slot(line.record): line for line in reversed(claim.lines)}
    for place, line in sorted(lines.items(), key=lambda item: reading_order(item[1].record)):
        sources = {other.draft.sha256: rows[place] for other, rows in echoes if other.draft is not claim.draft}
        corrections = {number for each in (line, *sources.values()) for number in each.corrections}
        if end and end.decision:
            corrections.add(end.decision)
        values: dict[str, Any] = vars(line.record) | {
            "effective_from": None if claim.start == ALWAYS else claim.start,
            "effective_to": end and end.on,
            "end_reason": end and end.reason,
            "other_sources": tuple(Citation(sha256=sha, page=each.record.source_page) for sha, each in sources.items()),
            "corrections": tuple(sorted(corrections)),
        }
        if values.get("table_id"):
            values["table_id"] = spellings.get(table_key(values["table_id"]), values["table_id"])
        yield PUBLISHED_TYPES[dataset].model_construct(set(), **values)

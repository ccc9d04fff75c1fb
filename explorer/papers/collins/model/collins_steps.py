"""The choices that generate one of Collins's rules, in words, with the evidence for each."""

from explorer.papers.collins.model import contexts as field
from explorer.papers.collins.model.collins import Collins, Event
from explorer.papers.collins.model.lexicalised import HeadedRule
from explorer.papers.collins.model.rules import Level, Step
from explorer.papers.collins.model.symbols import AFTER_HEAD, KINDS

_IN_A_BASE_PHRASE = {
    field.HEAD: "last modifier",
    field.TAG: "last tag",
    field.WORD: "last word",
}


def steps(model: Collins, rule: HeadedRule) -> list[Step]:
    events = model.events(rule)
    probabilities = model.probabilities(events).tolist()
    return [_step(model, *pair) for pair in zip(events, probabilities, strict=True)]


def _step(model: Collins, event: Event, probability: float) -> Step:
    (decision, row), symbols = event, model.symbols
    choice, contexts, _ = model.backoff.decisions[decision]
    levels = [
        Level(tuple(_described(model, row, place) for place in sorted(places)), *evidence)
        for places, evidence in zip(contexts, model.backoff.evidence(decision, row), strict=True)
    ]
    size = round(1 / model.backoff.tables.uniform[decision])
    levels.append(Level((), 1, size, size, 1 - sum(level.weight for level in levels)))
    outcome, side = row[field.OUTCOME], None if choice == "head" else row[field.SIDE]
    if choice == "modifier" and outcome == model.stop:
        return Step("stop", side, "STOP", probability, tuple(levels))
    if choice == "head" and outcome == model.phrases:
        outcome = row[field.TAG]
    name = (symbols.word_names if choice == "word" else symbols.names)[outcome]
    return Step(choice, side, name, probability, tuple(levels))


def _described(model: Collins, row: tuple[int, ...], place: int) -> tuple[str, str]:
    symbols = model.symbols
    values = {
        field.WORD: symbols.word_names,
        field.SIDE: ("left", "right"),
        field.PREVIOUS: KINDS,
        field.VERB: ("no", "yes"),
    }.get(place, symbols.names)
    has_moved = symbols.traits.is_base[row[field.PARENT]] and row[field.PREVIOUS] != AFTER_HEAD
    name = _IN_A_BASE_PHRASE.get(place) if has_moved else None
    return name or field.FIELDS[place], values[row[place]]

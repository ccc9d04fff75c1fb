"""Brill's learner as the paper tells it: edit parentheses, and rescore every candidate each round.

It shares no code with the product. A bracketing is a set of spans, a sentence a list of
(tag, word), and a rule (operation, cues before, cues after, repeats), where a cue is
(text, is_word).
"""

OPERATIONS = "delete a left paren", "delete a right paren", "add a right paren", "add a left paren"
PAPER = "|t", "t|", "t|t"
WIDE = "|tt", "tt|", "t|tt", "tt|t"
WORDS = "|w", "w|", "t|w", "w|t"


def edit(spans, length, operation, at):
    """The bracket that goes and the bracket that comes, or None."""
    units = spans | {(word, word + 1) for word in range(length)}

    def start_of_unit_before(edge):
        return min(start for start, end in units if end == edge)

    def end_of_unit_after(edge):
        return max(end for start, end in units if start == edge)

    start, end = start_of_unit_before(at), end_of_unit_after(at)
    if operation == "delete a left paren" and (at, end) in spans:
        return (at, end), (start, max(e for s, e in units if s == at and e < end))
    if operation == "delete a right paren" and (start, at) in spans:
        return (start, at), (min(s for s, e in units if e == at and s > start), end)
    if operation == "add a right paren" and start > 0 and end_of_unit_after(start) == end:
        return (start, end), (start_of_unit_before(start), at)
    if operation == "add a left paren" and end < length and start_of_unit_before(end) == start:
        return (start, end), (at, end_of_unit_after(end))
    return None


def sites_of_triggers(sentence, templates):
    cues = {
        "t": [(tag, False) for tag, _ in sentence],
        "w": [(word.lower(), True) for _, word in sentence],
    }
    sites = {}
    for rank, template in enumerate(templates):
        left, right = template.split("|")
        for at in range(1, len(sentence)):
            if at >= len(left) and at + len(right) <= len(sentence):
                before = tuple(cues[kind][at - len(left) + i] for i, kind in enumerate(left))
                after = tuple(cues[kind][at + i] for i, kind in enumerate(right))
                sites.setdefault((rank, before, after), []).append(at)
    return sites


def apply(spans, length, operation, sites, repeats):
    """The new spans, and each swap."""
    swaps = []
    for at in sites:
        while swap := edit(spans, length, operation, at):
            spans = spans - {swap[0]} | {swap[1]}
            swaps.append(swap)
            if not repeats:
                break
    return spans, swaps


def points(span, gold, scoring="non-crossing"):
    start, end = span
    is_non_crossing = not any(s < start < e < end or start < s < end < e for s, e in gold)
    is_gold = span in gold
    return {
        "non-crossing": is_non_crossing,
        "matched": is_gold,
        "mixed": is_non_crossing + is_gold,
    }[scoring]


class Corpus:
    def __init__(self, examples, options):
        templates = PAPER + WIDE * options.wide + WORDS * options.words
        self.scoring = options.scoring
        self.lengths = [len(tokens) for tokens, _, _ in examples]
        self.state = [set(start.spans) for _, start, _ in examples]
        self.gold = [{(start, end) for _, start, end in gold} for _, _, gold in examples]
        self.sites = {}
        for number, (tokens, _, _) in enumerate(examples):
            sentence = [(token.label, token.children[0]) for token in tokens]
            for trigger, sites in sites_of_triggers(sentence, templates).items():
                self.sites.setdefault(trigger, {})[number] = sites

    def outcome(self, trigger, repeats, operation):
        """The gain, found by scoring whole sentences before and after, and the new bracketings."""
        gain, changed = 0, {}
        for number, sites in self.sites.get(trigger, {}).items():
            old = self.state[number]
            new, swaps = apply(old, self.lengths[number], operation, sites, repeats)
            if swaps:
                gain += self.score(number, new) - self.score(number, old)
                changed[number] = new
        return gain, changed

    def score(self, number, spans):
        return sum(points(span, self.gold[number], self.scoring) for span in spans)

    def take(self, candidate):
        gain, changed = self.outcome(*candidate)
        for number, spans in changed.items():
            self.state[number] = spans
        return gain


def learn(examples, options):
    """A list of (rule, gain)."""
    kept = len(examples) * (100 - options.prune_percent) // 100
    corpus, held_out = Corpus(examples[:kept], options), Corpus(examples[kept:], options)
    candidates = [
        (trigger, repeats, operation)
        for trigger in sorted(corpus.sites)
        for repeats in sorted({False, options.repeats})
        for operation in OPERATIONS
    ]
    chosen = []
    while candidates and len(chosen) != options.max_rules:
        best = max(candidates, key=lambda candidate: corpus.outcome(*candidate)[0])
        if corpus.take(best) < options.min_gain:
            break
        chosen.append(best)
    whole, learned = Corpus(examples, options), []
    for candidate in chosen:
        if held_out.outcome(*candidate)[0] >= 0:
            held_out.take(candidate)
            (_, before, after), repeats, operation = candidate
            learned.append(((operation, before, after, repeats), whole.take(candidate)))
    return learned


def plain(learned):
    """The product's list, in the form above."""
    return [
        ((rule.operation.value, rule.trigger.before, rule.trigger.after, rule.repeats), gain)
        for rule, gain, _, _ in learned
    ]

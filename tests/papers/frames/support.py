"""A toy treebank of flat rules, and slow ways to list frames and their edits."""

import random
from itertools import product

from explorer import load_text
from explorer.papers.frames.experiments.data import frame_data
from explorer.papers.frames.model.frame import HEAD, FlatRule


def rule(text):
    """`rule("NP put NP")`: the head is the word in lower case."""
    items = text.split()
    [head] = [item for item in items if item.islower()]
    return FlatRule(head, tuple(HEAD if item == head else item for item in items))


def toy_text(trees=150, seed=0):
    """Short clauses over NP and PP, with spines of one to three verb phrases."""
    chance = random.Random(seed)

    def some(share):
        if chance.random() > share:
            return ""
        return f"({chance.choice(['NP', 'NP', 'NP-ADV', 'PP'])} (NN x)) {some(share / 4)}"

    def clause():
        verb = min(int(chance.expovariate(0.4)), 9)
        phrase = f"(VP {some(0.05)} (VB v{verb}) {some(0.2 + 0.5 * (verb % 2))})"
        while chance.random() < 0.15:
            phrase = f"(VP {some(0.3)} {phrase} {some(0.3)})"
        return f"(S {some(0.5)} {phrase} {some(0.05)})"

    return "\n".join(clause() for _ in range(trees))


def toy_data():
    return frame_data(load_text(toy_text()))


def frames_up_to(dependents, labels):
    return [
        (*around[:head], HEAD, *around[head:])
        for size in range(dependents + 1)
        for around in product(labels, repeat=size)
        for head in range(size + 1)
    ]


def one_edit_from(frame, labels):
    found = set()
    for at in range(len(frame) + 1):
        before, after = frame[:at], frame[at:]
        found |= {(*before, label, *after) for label in labels}
        if after and after[0] != HEAD:
            found |= {before + after[1:], *((*before, label, *after[1:]) for label in labels)}
        if len(after) > 1:
            found.add((*before, after[1], after[0], *after[2:]))
    return found - {frame}

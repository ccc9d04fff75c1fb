"""The textbook's CKY table as a class fills it: step by step, with the reason for each entry."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice
from typing import Any, NamedTuple

from explorer.errors import ExplorerError
from explorer.parsing.cfg.cky import SEMIRINGS, BackPointer, cky, fill, product
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.pcfg.grammar import Symbol, terminal_of
from explorer.trees.tree import Sentence, Tree, word_of
from explorer.wording import count, listed, some

MAX_WORDS = 20
MAX_TRIALS = 20_000_000
"""The textbook tries every binary rule at every split point, at about ten million a second."""
MAX_POINTERS = 20_000

Span = tuple[int, int]


class Step(NamedTuple):
    """One rule that fits at one split point of [i, j]; or a split point where none does."""

    i: int
    k: int | None
    j: int
    pointer: BackPointer | None


class CkyTable:
    def __init__(self, original: CFG, sentence: Sentence) -> None:
        self.original, self.sentence = original, sentence
        self.words, size = list(map(word_of, sentence)), len(sentence)
        if size > MAX_WORDS:
            raise ExplorerError(
                f"The table is drawn for up to {MAX_WORDS} words, and this sentence has {size}. "
                "Parses takes longer ones."
            )
        self.grammar = original if original.is_cnf else original.to_cnf()
        pointers = cky(self.grammar, list(map(terminal_of, sentence)))
        is_slow = len(self.grammar) * size**3 // 6 > MAX_TRIALS
        if is_slow or len(found := list(islice(pointers, MAX_POINTERS + 1))) > MAX_POINTERS:
            raise ExplorerError(
                f"With {count(len(self.grammar), 'rule')} in normal form, this table is too large "
                "to fill by hand. Try a shorter sentence, or see its Parses."
            )
        self.charts = {name: fill(self.grammar, found, one) for name, one in SEMIRINGS.items()}
        self.pointers: defaultdict[Span, list[BackPointer]] = defaultdict(list)
        for pointer in found:
            self.pointers[pointer.i, pointer.j].append(pointer)
        widths = range(1, size + 1)
        self.cells = [(i, i + width) for width in widths for i in range(size - width + 1)]
        self.steps = [step for cell in self.cells for step in self._steps(*cell)]
        self._parses = self.grammar.parse(sentence)

    def _steps(self, i: int, j: int) -> Iterator[Step]:
        splits: Sequence[int | None] = range(i + 1, j) or [None]
        for k in splits:
            fitting = [pointer for pointer in self.pointers[i, j] if pointer.k == k]
            yield from [Step(i, k, j, pointer) for pointer in fitting] or [Step(i, k, j, None)]

    def labels(self, i: int, j: int) -> list[Symbol]:
        return list(self.charts["recognise"][i, j])

    def product(self, pointer: BackPointer, semiring: str) -> Any:
        return product(self.grammar, self.charts[semiring], pointer, SEMIRINGS[semiring])

    def after(self, done: int, semiring: str) -> dict[Span, dict[Symbol, Any]]:
        """Return the cells that the first steps have reached. The last may be unfinished."""
        i, _, j, _ = self.steps[done - 1]
        cells = {
            cell: self.charts[semiring][cell] for cell in self.cells[: self.cells.index((i, j))]
        }
        values: defaultdict[Symbol, list[Any]] = defaultdict(list)
        for step in self.steps[:done]:
            if step.pointer and (step.i, step.j) == (i, j):
                values[step.pointer.rule.lhs].append(self.product(step.pointer, semiring))
        cells[i, j] = {label: reduce(SEMIRINGS[semiring].add, own) for label, own in values.items()}
        return cells

    def last_step(self, cell: Span) -> int:
        """Return the number, from 1, of the step that finishes a cell."""
        return max(at for at, step in enumerate(self.steps, 1) if (step.i, step.j) == cell)

    def tree(self, label: str, cell: Span, rank: int) -> tuple[Tree, Tree | None]:
        """Return an entry's tree of some rank from 0, and what it is in the original grammar.

        A label that the conversion made up stands for no tree there.
        """
        parse, rules = next(islice(self._parses.derivations((label, *cell)), rank, None))
        is_made_up = label not in self.original.totals and label != self.grammar.start
        if is_made_up or self.grammar is self.original:
            return parse.tree, None
        restored = self.original.conversion.restore(rules)
        return parse.tree, self.original.tree(restored, self.sentence[slice(*cell)])

    def mark(self, typed: Sequence[str], cell: Span) -> list[str]:
        """Say what is wrong or missing in a student's labels for a cell, without giving it away."""
        (i, j), right = cell, self.labels(*cell)
        faults = [
            self._why_not(label, i, j) for label in dict.fromkeys(typed) if label not in right
        ]
        if missing := [label for label in right if label not in typed]:
            splits = sorted({one.k or 0 for one in self.pointers[cell] if one.rule.lhs in missing})
            pairs = [f"[{i}, {k}] with [{k}, {j}]" for k in splits]
            hint = f"the rules for “{self.words[i]}”" if j == i + 1 else listed(pairs)
            is_or_are = "is" if len(missing) == 1 else "are"
            faults.append(f"{count(len(missing), 'label')} {is_or_are} missing. Look at {hint}.")
        return faults

    def _why_not(self, label: str, i: int, j: int) -> str:
        if label not in self.grammar.totals:
            return f"{label} is not a label of the grammar. Capitals matter."
        if j == i + 1:
            return f"{label} is wrong: there is no rule {label} → “{self.words[i]}”."
        rules = [rule for rule in self.grammar.expansions[label] if len(rule.rhs) == 2]
        if not rules:
            return f"{label} is wrong: it has no rule with two parts, so it covers only one word."
        for rule in rules:
            first, second = rule.rhs
            for k in range(i + 1, j):
                if first in self.labels(i, k):
                    found, lacking = f"{first} in [{i}, {k}]", f"{second} in [{k}, {j}]"
                elif second in self.labels(k, j):
                    found, lacking = f"{second} in [{k}, {j}]", f"{first} in [{i}, {k}]"
                else:
                    continue
                return f"{label} is wrong: {rule} finds {found}, but no {lacking}."
        return f"{label} is wrong: no split point fits {some([*map(str, rules)], 'or')}."

"""Counting parses under a grammar of 5,000 rules, beside listing them with NLTK.

The grammar is read off the WSJ sample under `parent`, words included. Only sentences with few
parses are timed, since NLTK would never finish listing the others.
"""

import sys
from functools import partial

import nltk

from benchmarks.common import Report, median_seconds, seconds, treebank_paths
from explorer import CFG, fit, load, read_grammar
from explorer.parsing.pcfg.grammar import Rule, Terminal, rules_of
from explorer.trees.tree import Tree, word_of

RULES, SENTENCES, MAX_PARSES = 5000, 50, 10_000


def plain_rules(tree: Tree) -> list[Rule]:
    """Return a tree's rules with its tags as labels over words, as in a course's grammar."""
    phrases = [Rule(rule.lhs, tuple(map(str, rule.rhs))) for rule in rules_of(tree)]
    tags = [token for token in tree.tokens() if isinstance(token, Tree)]
    return phrases + [Rule(tag.label, (Terminal(word_of(tag), is_word=True),)) for tag in tags]


def count_all(text: str, sentences: list[list[str]]) -> list[float]:
    grammar = read_grammar(text)
    return [grammar.parse(sentence).count for sentence in sentences]


def list_all(text: str, sentences: list[list[str]], counts: list[float]) -> None:
    parser = nltk.LeftCornerChartParser(nltk.CFG.fromstring(text))
    if [sum(1 for _ in parser.parse(sentence)) for sentence in sentences] != counts:
        raise RuntimeError("NLTK lists another number of parses than we count")


def main() -> int:
    wsj, report = load(treebank_paths(__doc__)["wsj"]), Report()
    parent, rules, seen = fit(wsj, "parent"), dict[Rule, int](), []
    for tree in map(parent.apply, wsj.trees):
        if len(rules) < RULES and all(word.isalpha() or word in ",." for word in tree.words()):
            rules |= {rule: 1 for rule in plain_rules(tree) if rule.rhs != (rule.lhs,)}
            seen.append(tree.words())
    grammar = CFG(rules, wsj.trees[0].label)
    grammar.has_probabilities = False
    short = (words for words in seen if 5 <= len(words) <= 15)
    sentences = [one for one in short if 1 <= grammar.parse(one).count <= MAX_PARSES][:SENTENCES]

    text = str(grammar)
    counts = count_all(text, sentences)
    report.note(f"Parses of {len(sentences)} sentences, {len(rules):,} rules", sum(counts), "")
    ours = median_seconds(partial(count_all, text, sentences), runs=3)
    theirs = seconds(partial(list_all, text, sentences, counts))
    report.note("Reading the grammar and counting", ours, "s")
    report.note("Reading it and listing with NLTK's left-corner parser", theirs, "s")
    report.at_least("Counting is quicker by", theirs / ours, "times", 5)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())

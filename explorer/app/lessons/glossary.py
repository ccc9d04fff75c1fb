"""The terms that pages and lessons explain where they appear."""

import re
from html import escape

GLOSSARY = {
    "automaton": "A machine with states and weighted arcs, which reads or writes a sequence.",
    "back-off": "Leaning on a coarser context where the exact one was seen too seldom.",
    "bigram": "A model in which each symbol depends only on the one before it.",
    "binarization": "Breaking each long rule into rules of two children, by adding nodes.",
    "bootstrap": "Drawing the test sentences again at random, to see how far a score would move.",
    "crossing": "A crossing bracket overlaps a gold one, and neither holds the other.",
    "dag": "A directed graph with no cycle: like a tree, but two nodes may share a child.",
    "derivation": "One sequence of rule choices that builds a tree. A tree may have several.",
    "detransforming": "Undoing a transform, so that a parse can be compared with the treebank.",
    "dev set": "Held-out trees for making choices, so that the test set stays unseen.",
    "divergence": "How far a model is from the data (Kullback-Leibler). It is 0 if they agree.",
    "DOP": "Data-oriented parsing: any fragment of a training tree may serve as a rule.",
    "entropy": "The mean surprise of a choice. It is 0 when there is only one outcome.",
    "ERF": "Empirical relative frequency: a rule's count over the count of its left-hand side.",
    "F1": "The harmonic mean of precision and recall.",
    "frame": "The pattern of phrases around a verb, such as NP __ NP PP.",
    "gold": "As the treebank has it, and so counted as right.",
    "head word": "The main word of a phrase, such as the verb of a verb phrase.",
    "held-out": "Kept out of training, so that it can test the model.",
    "jackknife": "Parsing each part of the training set with a model trained on the other parts.",
    "meta-rule": "A rule that rewrites a variable. Its work stays hidden in the tree.",
    "Metropolis-Hastings": "Sampling by proposing from an easy model, and rejecting some.",
    "modifier": "Any child of a phrase other than its head.",
    "oracle": "The score if the best parse in each list were always chosen.",
    "parent annotation": "Adding its parent's label to each phrase's own: NP under S is NP^S.",
    "PCFG": "Probabilistic context-free grammar: a tree's probability is its rules' product.",
    "perplexity": "How many equally likely choices would be as hard to predict. Lower is better.",
    "perturbation": "A boost to the flow through one frame, for a verb that was seen with it.",
    "pipeline": "Transforms applied one after another, and undone in reverse.",
    "posterior": "The probability of a phrase or a tag, given the whole sentence.",
    "precision": "The share of the parser's brackets that the gold trees have too.",
    "pseudo-rule": "A rule whose body may hold variables, which meta-rules then fill in.",
    "random field": "A model that weighs a structure by the product of its features' weights.",
    "recall": "The share of the gold brackets that the parser found.",
    "reranker": "A second model that chooses among a parser's best few parses.",
    "subsumed": "A rule is subsumed if others derive the same thing with a higher probability.",
    "treebank": "A collection of sentences, each with its syntactic tree.",
    "unification": "Merging two descriptions of a node. It fails if they disagree.",
    "Viterbi": "The algorithm that finds the single most probable parse.",
    "w-tree": "The visible tree of a two-level grammar, with every variable removed.",
}
_EVERYWHERE = {"treebank", "gold", "pipeline"}
"""These are too common to underline. They are in the list all the same."""
_MEANINGS = {term.lower(): GLOSSARY[term] for term in GLOSSARY if term not in _EVERYWHERE}
_TERM = re.compile(rf"(?<![\w-])({'|'.join(map(re.escape, _MEANINGS))})s?(?![\w-])", re.I | re.A)


def explained(text: str, seen: set[str]) -> str:
    """Escape text for HTML, and put a meaning behind each term that is not yet in `seen`.

    >>> explained("<F1> or F1", set())
    '&lt;<abbr title="The harmonic mean of precision and recall.">F1</abbr>&gt; or F1'
    """

    def explain(found: re.Match[str]) -> str:
        if (term := found[1].lower()) in seen:
            return found[0]
        seen.add(term)
        return f'<abbr title="{escape(_MEANINGS[term])}">{found[0]}</abbr>'

    return _TERM.sub(explain, escape(text))

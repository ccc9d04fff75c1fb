"""The results that Eisner (2002) reports on sections 0–17 of the WSJ. Nothing is computed here."""

from math import inf

from explorer.papers.frames.experiments.statistics import Novel, Statistics

TABLE_3 = {
    "train": Statistics(15_554, 18_836, 11_565, 2_722, 3_607, None),
    "dev": Statistics(1_343, 1_588, 1_317, 564, 756, Novel(51.6, 8.9, 10.4, 61.4, 24.6, 20.9)),
    "test": Statistics(866, 973, 795, 365, 504, Novel(47.8, 6.3, 10.2, 57.5, 16.4, 18.8)),
}
LABELS = 78

_TABLE_4 = {
    "treebank": (inf, None),
    "treebank-nonflat": (inf, None),
    "unigram": (1774.9, 1991.2),
    "unigram-nonflat": (86435.1, 96318.8),
    "katz-unigram": (340.9, 455.1),
    "treebank-unigram": (160.0, 194.3),
    "treebank-unigram-nonflat": (193.2, 233.1),
    "bigram": (135.2, 162.2),
    "bigram-nonflat": (199.3, 236.6),
    "katz-bigram": (127.2, 153.2),
    "treebank-bigram": (116.2, 138.8),
    "treebank-bigram-nonflat": (174.7, 205.6),
    "trigram": (136.5, 161.9),
    "trigram-nonflat": (177.4, 211.0),
    "katz-trigram": (132.7, 156.8),
    "treebank-trigram": (123.3, 145.7),
    "treebank-trigram-nonflat": (174.8, 208.1),
    "collins": (363.0, 414.5),
    "collins-nonflat": (494.5, 589.4),
    "katz-collins": (197.9, 242.0),
    "map": (108.6, 124.8),
    "averaged-map": (102.3, 118.0),
}
TABLE_4 = {name: full for name, (full, _) in _TABLE_4.items()}
"""Test perplexities. The paper's transformation model is the estimator `map`."""
TABLE_4_HALF = {name: half for name, (_, half) in _TABLE_4.items() if half}

RARE_NEIGHBOURS_OBSERVED, RARE_NEIGHBOURS_EXPECTED = 79, 26.2
"""These come from the paper's section 4."""
DISAMBIGUATION = {"bigram": 88.1, "map": 92.2}
"""The percentage right, of 1,811 instances."""

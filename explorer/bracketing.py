"""The public interface to Brill's bracketing rules. The modules behind it may change."""

from explorer.papers.bracketing.experiments.learning import (
    BEST,
    Brackets,
    Setup,
    bracket,
    learn_brackets,
    score_rules,
)
from explorer.papers.bracketing.model.notation import RuleList, read_rules, write_rules
from explorer.papers.bracketing.model.options import Options

__all__ = [
    "BEST",
    "Brackets",
    "Options",
    "RuleList",
    "Setup",
    "bracket",
    "learn_brackets",
    "read_rules",
    "score_rules",
    "write_rules",
]

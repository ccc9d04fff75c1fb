"""The public interface to Brill's bracketing rules. The modules behind it may change."""

from explorer.experiments.bracketing import (
    BEST,
    Brackets,
    Setup,
    bracket,
    learn_brackets,
    score_rules,
)
from explorer.models.bracketing.notation import RuleList, read_rules, write_rules
from explorer.models.bracketing.options import Options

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

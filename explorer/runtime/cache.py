"""Where the program keeps what it can fetch or compute again."""

import os
from pathlib import Path

import platformdirs

CACHE_VARIABLE = "TREEBANK_EXPLORER_CACHE"


def cache_root() -> Path:
    chosen = os.environ.get(CACHE_VARIABLE)
    return Path(chosen or platformdirs.user_cache_dir("treebank-explorer", False))

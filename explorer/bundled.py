"""Where the top-level files that ship with the package are, in a wheel or in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_TOP = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parent

APP_SCRIPT = _TOP / "app.py"
APP_CONFIG = _TOP / ".streamlit" / "config.toml"
SAMPLE = _TOP / "sample_data" / "sample.mrg"
LESSONS = _TOP / "sample_data" / "lessons"
W_GRAMMARS = _TOP / "sample_data" / "wgrammars"
FIELDS = _TOP / "sample_data" / "fields"

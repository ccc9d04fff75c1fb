"""Write docs/reference/links.md from the settings that the app declares.

Usage: python scripts/write_links.py [FILE]
"""

import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from explorer.app import settings
from explorer.app.navigation import PAGES
from explorer.app.settings.kinds import ALL, MAX_CHARACTERS, MAX_REPEATS, Setting

PAGE = Path(__file__).parent.parent / "docs" / "reference" / "links.md"
OPENING = f"""\
<!-- Written by scripts/write_links.py. To change a row, edit the setting in the code. -->
# Link parameters

A link is a page's address with any of these parameters, as in `/scores?column=id&column=parent`.
The easy way to make one is to set the view up and copy the address. A parameter that is left out
has its default. A value may have {MAX_CHARACTERS:,} characters and be repeated {MAX_REPEATS} times.
[Save and share your work](../guides/save-and-share.md#links) says what a link carries.

## Pages

| Address | Page |
|---|---|"""


def row(setting: Setting[Any]) -> str:
    values = setting.default if isinstance(setting.default, list) else [setting.default]
    texts = [str(int(one) if isinstance(one, bool) else one) for one in values if one is not None]
    default = ", ".join(f"`{text}`" for text in texts if text)
    cells = f"`{setting.name}`", setting.meaning, setting.takes, default
    return f"| {' | '.join(' '.join(cell.split()).replace('|', chr(92) + '|') for cell in cells)} |"


def lines() -> Iterator[str]:
    yield OPENING
    yield from (f"| `/{name}` | {page.title} |" for name, page in PAGES.items())
    listed = 0
    # A setting joins `ALL` as its module is imported, so this must run in a new process.
    for name in settings.__name__, *settings.modules():
        title = (import_module(name).__doc__ or name).partition(".")[0]
        yield f"\n## {title}\n\n| Parameter | Meaning | Takes | Default |\n|---|---|---|---|"
        yield from map(row, ALL[listed:])
        listed = len(ALL)


if __name__ == "__main__":
    path = Path(sys.argv[1]) if sys.argv[1:] else PAGE
    path.write_text("\n".join(lines()) + "\n", encoding="utf-8", newline="\n")

"""Open a link from inside the app, as a lesson does."""

from difflib import get_close_matches
from typing import Any

from explorer.errors import ExplorerError
from explorer.lessons.lesson import Link
from explorer.ui import library, navigation, settings
from explorer.ui.settings import lessons
from explorer.ui.settings.kinds import ALL, Setting, changed

_OF_THE_LESSON = lessons.LESSON, lessons.STEP, lessons.IS_ANSWERED, lessons.PRESENT


def check(link: Link) -> None:
    known = {setting.name: setting for setting in ALL}
    for kind, names, offered in (
        ("page", [link.page], navigation.PAGES),
        ("setting", link.settings, known),
    ):
        for name in names:
            if name not in offered:
                guess = get_close_matches(name, list(offered), n=1)
                hint = f" Did you mean {guess[0]}?" if guess else ""
                raise ExplorerError(f"There is no {kind} “{name}”.{hint}")
    for name, texts in link.settings.items():
        known[name].parse(texts)


def apply(link: Link) -> None:
    """Views get their defaults but for what the link sets. The sidebar's choices stay."""
    if chosen := link.settings.get(settings.TREEBANK.name):
        library.choose(chosen[-1])
    for setting in _of_views():
        setting.reset()
    for setting in ALL:
        is_settled = setting in _OF_THE_LESSON or setting is settings.TREEBANK
        if not is_settled and (texts := link.settings.get(setting.name)):
            setting.set(setting.parse(texts))


def sets_a_view() -> bool:
    return bool(_of_views())


def _of_views() -> list[Setting[Any]]:
    return [one for one in changed() if one not in (*_OF_THE_LESSON, *settings.SIDEBAR)]

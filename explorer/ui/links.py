"""Open a link from inside the app, as a lesson does."""

from difflib import get_close_matches

from explorer.errors import ExplorerError
from explorer.lessons.lesson import Link
from explorer.ui import library, navigation, settings
from explorer.ui.settings import lessons
from explorer.ui.settings.kinds import ALL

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
    for setting in ALL:
        if setting in _OF_THE_LESSON or setting is settings.TREEBANK:
            continue
        if texts := link.settings.get(setting.name):
            setting.set(setting.parse(texts))
        elif setting not in settings.SIDEBAR and setting.value != setting.default:
            setting.reset()


def sets_a_view() -> bool:
    shared = *_OF_THE_LESSON, *settings.SIDEBAR
    return any(one.value != one.default for one in ALL if one not in shared)

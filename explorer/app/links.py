"""Open a view from inside the app, by a button or by a lesson's link.

Either sets the whole view: what it does not name goes back to its default, so that nothing left
from an earlier visit changes what it shows.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

from explorer.app import library, navigation, settings
from explorer.app.lessons.lesson import Link
from explorer.app.pages.grammar import settings as grammar
from explorer.app.pages.scores import settings as scores
from explorer.app.settings.kinds import ALL, Setting, changed
from explorer.errors import ExplorerError

_LESSON_SETTINGS = settings.LESSON, settings.LESSON_STEP, settings.IS_ANSWERED, settings.PRESENT
PAGE_SETTINGS: dict[str, tuple[Setting[Any], ...]] = {
    "trees": (
        settings.TREE, settings.FORM, settings.SEARCH, settings.SEARCH_BY, settings.SEARCH_LENGTH,
        settings.MATCH_PAGE,
    ),
    "before-and-after": (
        settings.TRANSFORM, settings.TREE, settings.STAGE, settings.AMONG, settings.TRANSFORM_STEP,
    ),
    "scores": (settings.COLUMNS, scores.VIEW, scores.IS_FULL, scores.PAPER, scores.CELL),
    "grammar": (
        settings.TRANSFORM, grammar.VIEW, grammar.ROW, grammar.PAGE, grammar.EXAMPLE, grammar.LIST,
        grammar.LHS, grammar.SYMBOL, grammar.LEAST,
    ),
    "inspect": (
        settings.MODEL, settings.VIEW, settings.PARSES, settings.SENTENCE, settings.ORDER,
        settings.ONLY, settings.AS_PARSED, settings.AGAINST, settings.WINNER, settings.OUTPUT,
    ),
    "lessons": (settings.LESSONS_VIEW,),
}  # fmt: skip
"""The settings behind the views that buttons lead to."""


@contextmanager
def opening(page: str) -> Iterator[None]:
    """Leave for a page, with its defaults but for what the block sets.

    Other pages keep their settings, so the visitor can come back to the one with the button.
    """
    for setting in PAGE_SETTINGS[page]:
        setting.reset()
    yield
    navigation.go(page)


def inspect(order: str, spec: str) -> None:
    """Leave for a parser's sentences on Inspect."""
    with opening("inspect"):
        settings.choose_system(spec)
        settings.ORDER.set(order)


def compare(spec: str, other: str, winner: str = "first") -> None:
    """Leave for Inspect's comparison of two parsers."""
    with opening("inspect"):
        settings.choose_system(spec)
        settings.AGAINST.set(other)
        settings.VIEW.set("compare")
        settings.WINNER.set(winner)


def check(link: Link) -> None:
    """Raise an error unless the page, the settings and the values of a link all exist."""
    settings.load_all()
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
    """Reset every view, and then take the link's settings. The sidebar's choices stay."""
    if chosen := link.settings.get(settings.TREEBANK.name):
        library.choose(chosen[-1])
    for setting in _changed_view_settings():
        setting.reset()
    for setting in ALL:
        is_settled = setting in _LESSON_SETTINGS or setting is settings.TREEBANK
        if not is_settled and (texts := link.settings.get(setting.name)):
            setting.set(setting.parse(texts))


def sets_a_view() -> bool:
    """Return whether any setting is changed, other than the lesson's and the sidebar's."""
    return bool(_changed_view_settings())


def _changed_view_settings() -> list[Setting[Any]]:
    return [one for one in changed() if one not in (*_LESSON_SETTINGS, *settings.SIDEBAR)]

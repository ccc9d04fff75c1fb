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

_OF_THE_LESSON = settings.LESSON, settings.LESSON_STEP, settings.IS_ANSWERED, settings.PRESENT
OF_PAGE: dict[str, tuple[Setting[Any], ...]] = {
    "trees": (
        settings.TREE, settings.FORM, settings.SEARCH, settings.SEARCH_BY, settings.SEARCH_LENGTH,
        settings.MATCH_PAGE,
    ),
    "before-and-after": (
        settings.TRANSFORM, settings.TREE, settings.STAGE, settings.AMONG, settings.TRANSFORM_STEP,
    ),
    "scores": (settings.COLUMNS, scores.VIEW, scores.PAPER, scores.CELL),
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
    for setting in OF_PAGE[page]:
        setting.reset()
    yield
    navigation.go(page)


def inspect(order: str, spec: str) -> None:
    """Leave for a pipeline's sentences on Inspect."""
    with opening("inspect"):
        settings.choose_system(spec)
        settings.ORDER.set(order)


def compare(spec: str, rival: str, winner: str = "first") -> None:
    """Leave for Inspect's comparison of two pipelines."""
    with opening("inspect"):
        settings.choose_system(spec)
        settings.AGAINST.set(rival)
        settings.VIEW.set("compare")
        settings.WINNER.set(winner)


def check(link: Link) -> None:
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

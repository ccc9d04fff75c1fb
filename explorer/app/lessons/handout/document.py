"""Bind a lesson's drawn pages into one HTML document."""

import base64
import hashlib
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import NamedTuple

from explorer.app import settings
from explorer.app.internals import Drawn
from explorer.app.lessons.handout.credits import Quoted
from explorer.app.lessons.handout.elements import Converter
from explorer.app.lessons.lesson import Lesson, as_html

_HERE = Path(__file__).parent
_STYLES = _HERE.parents[1] / "page.css", _HERE / "handout.css"
_BAR = "lesson"
"""The key of the container with a step's text."""


class Scene(NamedTuple):
    """A step as the app drew it, before or after its answer."""

    step: int
    is_answered: bool
    page: Drawn
    treebank: Quoted
    sidebar: Mapping[str, list[str]]


def bind(lesson: Lesson, scenes: Sequence[Scene]) -> str:
    converter = Converter()
    steps = "\n".join(
        _step([scene for scene in scenes if scene.step == number], converter)
        for number in range(1, len(lesson.steps) + 1)
    )
    scripts = list(_scripts(converter))
    # The browser itself then refuses any request, and any script but these.
    policy = (
        f"default-src 'none'; style-src 'unsafe-inline'; script-src {' '.join(map(_hash, scripts))}"
    )
    looks = {
        name: [one.html_content, one.css_content] for name, one in converter.components.items()
    }
    data = f'{{"looks": {json.dumps(looks)}, "data": [{",".join(converter.data)}]}}'
    has_answers = any(scene.is_answered for scene in scenes)
    return (
        (_HERE / "handout.html")
        .read_text("utf-8")
        .format(
            policy=policy,
            title=escape(lesson.title),
            style="\n".join(path.read_text("utf-8") for path in _STYLES),
            summary=as_html(lesson.summary, str),
            credits="".join(_credits(scenes)),
            kind="with-answers" if has_answers else "no-answers",
            steps=steps,
            data=data.replace("<", "\\u003c"),
            scripts="\n".join(f'<script type="module">{script}</script>' for script in scripts),
        )
    )


def _step(scenes: Sequence[Scene], converter: Converter) -> str:
    """Put the answer behind Show, with its view unless that is the question's own."""
    (question, before), *answered = (
        (converter.html(_bar(scene.page)), converter.html(_without_bar(scene.page)))
        for scene in scenes
    )
    answers = "".join(
        f'<details class="answer"><summary>Show</summary><div class="stack">'
        f"{answer}{'' if after == before else after}</div></details>"
        for answer, after in answered
    )
    return (
        f'<section class="step stack" id="step-{scenes[0].step}">'
        f'<div class="question stack">{question}{before}</div>{answers}</section>'
    )


def _bar(page: Drawn) -> Drawn:
    return next(part for part in page.walk() if part.key == _BAR)


def _without_bar(part: Drawn) -> Drawn:
    return replace(part, children=[_without_bar(one) for one in part.children if one.key != _BAR])


def _credits(scenes: Sequence[Scene]) -> Iterator[str]:
    for treebank in {scene.treebank.id: scene.treebank for scene in scenes}.values():
        yield (
            f"<p><strong>Treebank: <bdi>{escape(treebank.title)}</bdi></strong>, "
            f"{len(treebank.corpus.trees):,} trees. {escape(treebank.credit)} "
            f"<strong>Licence:</strong> {escape(treebank.licence)}</p>"
        )
    chosen = (*settings.PREPARATION, *settings.SPLIT, *settings.DECODING)
    first = scenes[0].sidebar
    if changed := [f"{one.name}={first[one.name][-1]}" for one in chosen if one.name in first]:
        yield f"<p><strong>Settings:</strong> {escape(', '.join(changed))}.</p>"


def _scripts(converter: Converter) -> Iterator[str]:
    """Yield each component's module, which hands in its function, and then the file's own."""
    for name, component in converter.components.items():
        hand_in = f"(window.components ??= {{}})[{json.dumps(name)}] ="
        yield re.sub("^export default", hand_in, component.js_content, flags=re.MULTILINE)
    yield "\n".join((_HERE / name).read_text("utf-8") for name in ("folding.js", "handout.js"))


def _hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"

import re

import pytest

from explorer import ExplorerError
from explorer.app.lessons import shelf
from explorer.app.lessons.glossary import explained
from explorer.app.lessons.lesson import HEADER, Passage, as_html, placeholders_in, read_lesson
from tests.support.needs import CHECKOUT

STORED = (CHECKOUT / "tests" / "stored" / "version-1.lesson.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_stored_lesson_keeps_its_meaning(line_end):
    title, summary, (guess, look), _ = shelf.checked("\ufeff" + STORED.replace("\n", line_end), "x")
    assert (title, summary.text) == ("Parents", "A *short* one.")
    assert guess.before == ("before-and-after", {"transform": ["nbar+parent"]}, 7)
    assert guess.after == ("scores", {"column": ["id", "parent"]}, 11)
    assert (guess.text.text, guess.question.text) == (
        "There are {training-trees} trees.",
        "Up or down?",
    )
    assert placeholders_in(guess.answer) == [(("gap", ("parent", "id")), 12)]
    assert (look.before.page, look.after.page, look.answer) == ("start", "start", None)


@pytest.mark.parametrize("name", shelf.for_all())
def test_a_bundled_lesson_passes_the_checks_and_asks_for_predictions(name):
    lesson = shelf.checked(shelf.for_all()[name].source, name)
    assert sum(step.question is not None for step in lesson.steps) >= 5


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (HEADER, "", "line 2: a lesson begins with"),
        ("version 1", "version 2", "line 1: this is version 2"),
        ("# Parents", "Parents", "line 2: the title comes first"),
        ("## Look", "# Look", "line 16: a lesson has one title"),
        ("Show: /", "", "line 16: this step has no “Show:”"),
        ("Show: /", "Show:", "line 17: the address of a view is missing"),
        ("Show: /", "Show: http://[", "line 17: “http://[” is not an address"),
        ("Predict: Up or down?", "", "line 6: “Predict:” and “Answer:” go together"),
        ("Then:", "Show:", "line 11: a step has Show, Predict, Then and Answer once"),
        ("scores?", "score?", "line 11: There is no page “score”. Did you mean scores?"),
        ("column=id", "colum=id", "line 11: There is no setting “colum”. Did you mean column?"),
        ("column=parent", "column=parnet", "line 11: The link's column=parnet is not valid"),
        ("{gap parent id}", "{gap parent}", "line 12: Write this number as {gap PARSER OTHER}"),
        ("{gap parent id}", "{f1 parnet}", "line 12: Unknown transform “parnet”"),
        ("{training-trees}", "{_result x}", "line 8: There is no number “_result”"),
        ("*short*", "{f1 id}", "line 4: numbers belong in steps"),
    ],
)
def test_a_mistake_is_named_with_its_line(old, new, message):
    with pytest.raises(ExplorerError, match=re.escape(f"mine.md, {message}")):
        shelf.checked(STORED.replace(old, new), "mine.md")


@pytest.mark.parametrize("text", ["", HEADER, f"{HEADER}\n# Title"])
def test_an_empty_lesson_is_refused(text):
    with pytest.raises(ExplorerError, match="line"):
        read_lesson(text)


def test_a_lessons_text_runs_nothing_and_fetches_nothing():
    text = "<script>x</script> ![a](/a.png) [b](javascript:x) PRP$ -> $ {f1 id}"
    html = as_html(Passage(text, 1), lambda _: "<img>")
    assert set(re.findall(r"<(\w+)", html)) == {"p", "a", "span"}
    assert 'href="javascript' not in html
    assert "PRP$ -&gt; $" in html


def test_a_term_is_explained_only_as_a_whole_word():
    assert explained("dagger, non-crossing, F10, ſubſumed", set()).count("<abbr") == 0
    assert explained("Two Dags", set()).count("<abbr") == 1

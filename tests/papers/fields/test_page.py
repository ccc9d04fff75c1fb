"""The views of Random fields, but for the reranker's, run with no browser."""

from html import unescape

import pytest
from streamlit.testing.v1 import AppTest

from explorer.app import work
from explorer.papers.fields.views.numbers import NUMBERS

TREES = "(S (NP (PRP$ our)) (VP (VBD saw) (NP (NN it))))" * 50


def page(trees):
    from explorer import load_text
    from explorer.app.text import alerting
    from explorer.papers.fields.views import page as random_fields

    with alerting():
        random_fields.show(load_text(trees))


@pytest.fixture
def opened(monkeypatch):
    monkeypatch.setattr(work, "_PATIENCE", 60)

    def run(**settings):
        app = AppTest.from_function(page, args=(TREES,), default_timeout=120)
        for name, value in settings.items():
            app.session_state[f"setting:field-{name}"] = value
        return app.run()

    return run


def text_of(app):
    assert not app.exception
    return unescape(" ".join(element.proto.body for element in app.get("html")))


def press(app, label, nth=0):
    return text_of([button for button in app.button if button.label == label][nth].click().run())


def test_it_opens_on_g2(opened):
    shown = text_of(opened())
    assert "gives 7.1% to x2, which is 16.7% of the corpus" in shown
    assert "With 2, it gives 16.7%" in shown
    assert "goes from 0.0669 to 0.0000" in shown
    assert "Here Z = 7/9" in shown


def test_a_derivation_fails_and_another_succeeds(opened):
    app = opened(view="derive")
    assert "would label one node both a and b" in text_of(app)
    assert "Step 2 of 3" in press(app, "Previous")
    assert "1/2 × (2/3)² = 2/9" in press(app, "One that succeeds")


def test_a_sentence_is_parsed_or_refused_and_stays(opened):
    app = opened(view="derive", derive="parse", example="harmony")
    assert "1 dag." in text_of(app)
    assert "no dag for this sentence" in text_of(app.text_input[0].set_value("ev lar da").run())
    assert "no word “*ev*”" in text_of(app.text_input[0].set_value("*ev*").run())
    assert app.text_input[0].value == "*ev*"


def test_weights_move_the_divergence(opened):
    app = opened(view="weights")
    assert "corpus by 0.0872" in text_of(app.slider[2].set_value(0.5).run())
    assert app.slider[3].value == 0.5
    assert "corpus by 0.0000" in press(app, "Find the best")
    app = opened(view="weights", weigh="features")
    app.slider[0].set_value(0.0).run()
    assert "corpus by 0.0669" in text_of(app.slider[1].set_value(0.0).run())


def test_induction_takes_the_best_candidate_or_the_users(opened):
    app = opened(view="induce", start="null")
    assert "With 1 feature, the divergence is 0.0144" in press(app, "Step")
    press(app, "Back")
    press(app, "Choose", -1)
    assert "With 1 feature, the divergence is 0.0283" in press(app, "Step")
    assert "divergence is 0.0000" in press(app, "Finish")


def test_the_sampler_opens_on_a_rejection_and_runs_to_its_end(opened):
    app = opened(view="sample")
    assert "Rejected." in text_of(app)
    assert "Distance from exact:</strong> 0.0" in press(app, "Finish")


@pytest.mark.parametrize(
    ("view", "phrase"),
    [
        ("dags", "too many to list"),
        ("weights", "Z ≈"),
        ("induce", "weighed by sampling"),
        ("sample", "the field, estimated"),
    ],
)
def test_an_infinite_language_is_said_to_be_estimated(opened, view, phrase):
    assert phrase in text_of(opened(view=view, example="cross-serial", samples=500))


def test_a_faulty_grammar_stays_in_the_box_through_other_examples(opened):
    app, typed = opened(view="edit"), "S -> a\nS -> A <1> = <1 1>"
    assert "line 2: this rule can never apply" in text_of(app.text_area[0].set_value(typed).run())
    assert "Counting diverges by 0.3183" in text_of(app.selectbox[0].set_value("g1").run())
    assert app.selectbox[0].set_value("own").run().text_area[0].value == typed


def test_a_feature_over_the_treebank_leads_to_its_trees(opened):
    app = opened(view="treebank", samples=1000)
    assert "of 40 training trees" in text_of(app)
    assert "1 of 40 trees with (" in press(app, "Its trees")


def test_the_lessons_numbers_of_g2():
    shown = [number(None, None) for name, number in NUMBERS.items() if "tree" not in name]
    assert shown == ["7/9", "1/6", "1/14", "0.0669", "0.0000", "0.0244", "0.0000", "2 features"]


@pytest.mark.parametrize(
    ("weigh", "keys"), [("rules", ("rule-0", "rule-2")), ("features", ("feature-0", "feature-1"))]
)
def test_two_sliders_moved_in_one_request_both_count(opened, weigh, keys):
    app = opened(view="weights", weigh=weigh)
    for key, value in zip(keys, (0.25, 0.125), strict=True):
        app.slider(f"field-{key}").set_value(value)
    app.run()
    assert [app.slider(f"field-{key}").value for key in keys] == pytest.approx([0.25, 0.125])

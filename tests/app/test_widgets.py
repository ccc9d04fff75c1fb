"""What a browser that lags behind the server sends must not undo the user's choices."""

from streamlit.testing.v1 import AppTest

from explorer.app import internals


def box_that_leaves():
    import streamlit as st

    from explorer.app.widgets import tied

    stored = st.session_state.setdefault("stored", [])
    if not st.session_state.get("has left"):
        st.number_input("Tree", 1, 9, **tied("tree", 5, stored.append))


def test_a_widget_that_has_left_the_page_stores_only_real_changes():
    app = AppTest.from_function(box_that_leaves).run()
    box = app.number_input[0]
    app.session_state["has left"] = True
    assert not app.run().number_input
    for value, stored in (5, []), (6, [6]), (6, [6]), (5, [6, 5]):
        box.set_value(value).run()
        assert app.session_state["stored"] == stored


def options_of_a_step():
    from explorer.app import settings
    from explorer.app.pages.before_and_after import set_options
    from explorer.transforms.spec import expanded_steps

    set_options(expanded_steps(settings.TRANSFORM.value), 2)


def test_two_options_set_in_one_request_both_count():
    app = AppTest.from_function(options_of_a_step, default_timeout=60)
    app.session_state["setting:transform"] = "parent+markov"
    app.run()
    app.number_input("option-2-markov-order").set_value(3)
    app.number_input("option-2-markov-common").set_value(7)
    assert app.run().session_state["setting:transform"] == "parent+markov:order=3,common=7"


def test_a_progress_bars_tick_changes_no_setting(monkeypatch):
    app = AppTest.from_function(box_that_leaves).run()
    monkeypatch.setattr(internals, "is_fragment_run", lambda: True)
    assert app.number_input[0].set_value(6).run().session_state["stored"] == []


def button_after_a_job():
    import streamlit as st

    from explorer.app.widgets import pressed

    if st.session_state.pop("job has ended", False):
        st.rerun()
    st.session_state.setdefault("presses", []).append(pressed("Compute", "compute"))


def test_a_click_outlasts_a_run_that_is_cut_short_and_counts_once():
    app = AppTest.from_function(button_after_a_job).run()
    app.session_state["job has ended"] = True
    app.button[0].click().run()
    assert app.run().session_state["presses"] == [False, True, False]

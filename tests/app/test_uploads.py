"""An uploader hands its files on once."""

from types import SimpleNamespace

from explorer.app import uploads


def test_a_late_report_of_an_upload_that_was_taken_is_ignored(monkeypatch):
    state, widgets, taken = {}, [], []
    streamlit = SimpleNamespace(
        session_state=state,
        get_option=lambda _: 500,
        file_uploader=lambda _, **widget: widgets.append(widget),
    )
    monkeypatch.setattr(uploads, "st", streamlit)
    uploads.take_files("Trees", "trees", taken.append)
    [widget] = widgets
    released = object()  # Streamlit puts a stub with no name in place of a released file.
    for file in SimpleNamespace(name="a.mrg", getvalue=lambda: b"(S a)"), released:
        state[widget["key"]] = [file]
        widget["on_change"]()
    assert taken == [[("a.mrg", b"(S a)")]]

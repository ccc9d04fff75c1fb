"""Offer a public treebank under its licence, and follow its download."""

from pathlib import Path

import streamlit as st

from explorer.app import classroom, library
from explorer.app.text import alert_later, say
from explorer.app.widgets import pressed
from explorer.errors import ExplorerError
from explorer.runtime.jobs import Job, Jobs
from explorer.treebank.download import PublicTreebank, download

_JOBS = Jobs(workers=2, capacity=8)
_UNDER_WAY = "download"


def terms(treebank: PublicTreebank) -> None:
    say(treebank.description)
    say(f"{treebank.licence} {treebank.credit}", lead="Licence.", kind="small")


def button(treebank: PublicTreebank) -> None:
    if classroom.is_open():
        say("This server is shared, so it takes no downloads.", kind="small")
        return
    st.button(
        f"Accept and download ({treebank.size / 1e6:.1f} MB)",
        key=f"download-{treebank.id}",
        type="primary",
        icon=":material/download:",
        disabled=_UNDER_WAY in st.session_state,
        on_click=_start,
        args=(treebank,),
    )


def offer_instead_of_page(treebank: PublicTreebank) -> None:
    """Offer the download in place of a page, when the chosen treebank is not here yet."""
    with st.container(border=True, width=640):
        st.subheader(f"{treebank.title} is not on this machine yet", anchor=False)
        terms(treebank)
        with st.container(horizontal=True):
            button(treebank)
            st.button("Not now", on_click=library.choose, args=(library.last_shown().id,))


def settle() -> None:
    """Once a download has ended, switch to its treebank or say what went wrong."""
    treebank, job = st.session_state.get(_UNDER_WAY, (None, None))
    if job is None or not job.finished:
        return
    del st.session_state[_UNDER_WAY]
    _JOBS.forget(treebank.id)
    if job.result:
        library.look_again()
        library.choose(treebank.id)
        return
    if library.chosen_id() == treebank.id:
        library.choose(library.last_shown().id)
    if isinstance(job.error, ExplorerError):
        alert_later(f"{job.error} The sample and your own files work without a connection.")
    elif job.error:
        raise job.error


def show_progress() -> None:
    if _UNDER_WAY in st.session_state:
        _progress(st.session_state[_UNDER_WAY][1])


def _start(treebank: PublicTreebank) -> None:
    job = _JOBS.start(treebank.id, lambda progress: download(treebank, progress))
    st.session_state[_UNDER_WAY] = treebank, job


@st.fragment(run_every=0.3)
def _progress(job: Job[Path]) -> None:
    if job.finished:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.progress(job.share, f"Downloading: {job.share:.0%}")
        if pressed("Cancel", "cancel-download"):
            job.stop()

import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer import ExplorerError
from explorer.papers.johnson.adjunction import BarLevels
from explorer.papers.johnson.parent import Parent
from explorer.transforms.spec import pipeline, step_spec


def test_steps_and_options():
    assert pipeline("nbar + parent:label=NP, under=S").steps == (BarLevels(), Parent("NP", "S"))
    assert pipeline("""parent:label="A+B,C",under=N'""").steps == (Parent("A+B,C", "N'"),)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("parnet", r"Unknown transform “parnet”\. Did you mean parent\?"),
        ("nbar+xyz", r"Unknown transform “xyz” in “nbar\+xyz”\. The transforms are id, npvp"),
        ("nbar+", r"name is missing in “nbar\+”"),
        ("", "name is missing"),
        ("parent:height=2", "Unknown option “height” .* parent takes label=…, under=…"),
        ("parent:depth=x", "“depth” .* takes a whole number, not “x”"),
        ("parent:mark=x", "Unknown option “mark”"),
        ("flatten:x", "flatten takes no options"),
        ("parent:label", "needs a value"),
    ],
)
def test_a_bad_spec_gets_its_cause_and_place(spec, message):
    with pytest.raises(ExplorerError, match=message):
        pipeline(spec)


values = st.none() | st.text("""a+,:='" \n""", max_size=6)


@given(values, values)
def test_a_written_spec_reads_back(label, under):
    step = step_spec("parent", {"label": label, "under": under})
    assert pipeline(f"{step}+{step}").steps == (Parent(label, under),) * 2

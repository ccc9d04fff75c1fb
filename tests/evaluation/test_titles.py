from explorer.evaluation.registry import named_models
from explorer.evaluation.titles import title_of, titles_of
from explorer.transforms.registry import NAMED_PIPELINES, TRANSFORMS


def test_every_transform_and_model_has_a_plain_name_of_its_own():
    names = [*TRANSFORMS, *NAMED_PIPELINES, *named_models()]
    titles = set(map(title_of, names))
    assert len(titles) == len(names)
    assert not titles & set(names)


def test_names_that_mean_the_same_are_still_told_apart():
    assert titles_of(["parent", "pcfg@parent"]) == {
        "parent": "Parent annotation",
        "pcfg@parent": "Parent annotation (pcfg@parent)",
    }


def test_a_long_pipeline_names_its_first_steps():
    assert title_of("+".join(["flatten"] * 7)) == "Flat NPs + " * 4 + "3 more"

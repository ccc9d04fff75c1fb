"""What each of the transforms beyond the paper's does."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer import ExplorerError, Split, evaluate, parse_tree
from explorer.parsing.pcfg.grammar import Grammar
from explorer.runtime.options import options_of
from explorer.transforms.registry import TRANSFORMS
from explorer.transforms.spec import pipeline
from tests.support.strategies import MARKED_LABELS, trees

LONG = "(VP (RB a) (VB b) (NP (NN c)) (RP d))"
SWITCHES = list(options_of(TRANSFORMS["splits"]))


def apply(spec, text, copies=1):
    tree = parse_tree(text)
    return pipeline(spec).fit([tree] * copies).apply(tree)


def labels(tree):
    return [node.label for node in tree.nodes() if not isinstance(node, str)]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("order=0", "@VP_… @VP_… @VP_…"),
        ("order=1", "@VP_RB_… @VP_VB_… @VP_NP_…"),
        ("order=2", "@VP_RB_… @VP_RB_VB_… @VP_VB_NP_…"),
        ("order=-1", "@VP_RB_… @VP_RB_VB_… @VP_RB_VB_NP_…"),
        ("direction=left", "@VP_…_RP @VP_…_NP @VP_…_VB"),
        ("direction=head", "@VP_RB_…VB @VP_…VB_RP @VP_…VB_NP"),
    ],
)
def test_what_an_intermediate_node_remembers(options, expected):
    assert [
        one for one in labels(apply(f"markov:{options}", LONG)) if "@" in one
    ] == expected.split()


@settings(max_examples=60)
@given(
    st.sampled_from(["left", "right", "head"]),
    st.sampled_from(["id", "parent"]),
    st.lists(
        trees((*MARKED_LABELS, "NP_NP", "…"), ("N", "NP", "w", "N_N")), min_size=1, max_size=6
    ),
)
def test_unlimited_order_keeps_every_trees_probability(direction, before, corpus):
    corpus = list(map(pipeline(before).fit(corpus).apply, corpus))
    binary = list(map(pipeline(f"markov:direction={direction},order=-1").fit(corpus).apply, corpus))
    assert all(len(phrase.children) <= 2 for tree in binary for phrase in tree.phrases())
    expected = map(Grammar.estimate(corpus).log_probability, corpus)
    assert list(map(Grammar.estimate(binary).log_probability, binary)) == pytest.approx(
        list(expected)
    )


def test_unlimited_order_tells_a_tag_from_a_phrase_of_its_name():
    corpus = [parse_tree("(S (X w) (A w) (A w))"), parse_tree("(S (X (T w)) (B w) (B w))")]
    binary = list(map(pipeline("markov:order=-1").fit(corpus).apply, corpus))
    assert Grammar.estimate(binary).log_probability(binary[0]) == pytest.approx(math.log(1 / 2))


@pytest.mark.parametrize(("order", "allowed"), [(0, True), (1, True), (2, False), (-1, False)])
def test_a_low_order_allows_rules_never_seen(order, allowed):
    seen, longer = (parse_tree(f"(NP (DT a) {'(JJ old) ' * n} (NN owl))") for n in (2, 3))
    markov = pipeline(f"markov:order={order}").fit([seen])
    grammar = Grammar.estimate([markov.apply(seen)])
    assert (grammar.log_probability(markov.apply(longer)) > -math.inf) == allowed


def test_only_a_common_intermediate_node_has_the_full_order():
    for copies, expected in (2, "@VP_VB_NP_…"), (1, "@VP_NP_…"):
        assert expected in labels(apply("markov:order=2,common=2", LONG, copies))


def test_a_pool_lends_rare_rules_between_the_splits_of_a_category():
    def clause(subject, thing):
        return parse_tree(f"(S (NP {subject}) (VP (V saw) (NP {thing})))")

    pronoun, noun, name = "(PRP it)", "(DT an) (NN owl)", "(NNP Al)"
    corpus = [clause(pronoun, pronoun), clause(pronoun, pronoun), clause(noun, name)]
    # Each NP goes to the pool one time in three, and the pool has two rules.
    for spec, expected in ("parent", 0), ("parent+pool", (1 / 3 * 1 / 2) ** 2):
        fitted = pipeline(spec).fit(corpus)
        grammar = Grammar.estimate(map(fitted.apply, corpus))
        swapped = fitted.apply(clause(name, noun))
        assert math.exp(grammar.log_probability(swapped)) == pytest.approx(expected)


@pytest.mark.parametrize("step", ["parent", "parent:depth=2", "splits", "heads", "tags"])
def test_a_step_before_or_after_markov_gives_the_same_probabilities(sample, step):
    corpus, found = sample.trees[:60], []
    for spec in f"{step}+markov", f"markov+{step}":
        changed = list(map(pipeline(spec).fit(corpus).apply, corpus))
        found.append(list(map(Grammar.estimate(changed).log_probability, changed)))
    assert found[0] == pytest.approx(found[1])


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        ("parent:depth=3", "ROOT S^ROOT VP^S^ROOT VB NP^VP^S^ROOT NN"),
        ("parent:depth=2,label=NP", "ROOT S VP VB NP^VP^S NN"),
        ("parent:label=VP+parent:label=NP", "ROOT S VP^S VB NP↑VP^S NN"),
        ("tags+parent", "ROOT S↑ROOT VP↑S VB^VP VB NP↑VP NN^NP NN"),
        ("heads:label='S NP'+parent", "ROOT S/VB^ROOT VP^S VB NP/NN^VP NN"),
        ("collapse+heads", "ROOT S+VP/VB VB NP/NN NN"),
    ],
)
def test_annotations_name_real_ancestors_and_heads(spec, expected):
    assert labels(apply(spec, "(ROOT (S (VP (VB a) (NP (NN b)))))")) == expected.split()


@pytest.mark.parametrize(
    ("switch", "text", "new"),
    [
        ("auxiliaries", "(VP (VBZ Is) (VBZ has) (VBZ goes) (NN being))", "VBZ~be VBZ~have"),
        ("prepositions", "(PP (IN of) (IN Of) (IN in))", "IN~of IN~of"),
        ("conjunctions", "(NP (CC but) (CC and) (CC &))", "CC~but CC~&"),
        ("percent", "(NP (NN %) (NN owl))", "NN~%"),
        ("adverbs", "(VP (RB n’t) (RB slowly) (RB soon))", "RB~not RB~ly"),
        (
            "verb_form",
            "(VP (VP (MD can) (VP (VB go))) (CC or) (VP (NN x)))",
            "VP~fin VP~fin VP~inf",
        ),
        ("possessive", "(NP (NP (NN owl) (POS 's)) (NN eye))", "NP~poss"),
        ("base_np", "(NP (NP (NN owl)) (NN eye))", "NP~base"),
        ("right_np", "(NP (NP (NN owl)) (NP (NN eye)))", "NP~right"),
        ("no_subject", "(S (NP (NN I)) (VP (VB try) (S (VP (VB go)) (NP (NN now)))))", "S~gap"),
        ("unary", "(S (VP (VB go)))", "S~U"),
        ("dominates_verb", "(NP (NP (NN owl)) (SBAR (S (VP (VB go)))))", "NP~v"),
    ],
)
def test_each_split_alone(switch, text, new):
    others = ",".join(f"{other}=off" for other in SWITCHES if other != switch)
    split = apply(f"splits:{others}", f"(ROOT {text})", copies=30)
    assert [label for label in labels(split) if "~" in label] == new.split()


def test_only_common_words_split_a_tag_and_the_plain_tag_survives():
    corpus = [parse_tree(f"(PP (IN of) (IN rare{number}) (TO to))") for number in range(50)]
    sentence = parse_tree("(PP (IN of) (IN rare1) (IN unseen) (TO to) (NN of))").tokens()
    for spec, first in ("splits", "IN~of"), ("tags", "IN=of"), ("tags:common=0", "IN"):
        retagged = pipeline(spec).fit(corpus).retag(sentence)
        assert [tag.label for tag in retagged] == [first, "IN", "IN", "TO", "NN"]


@settings(max_examples=20)
@given(trees(("sn", "sp", "grup.verb"), ("n", "v"), st.sampled_from(["is", "%", "but"])))
def test_splits_leave_other_label_sets_alone(tree):
    assert pipeline("splits").fit([tree] * 30).apply(tree) == tree


@pytest.mark.parametrize(
    "spec", ["markov:order=-2", "parent:depth=0", "tags:common=-1", "pool:rare=0"]
)
def test_an_impossible_number_is_refused(spec):
    with pytest.raises(ExplorerError, match=f"in “{spec}” must be .* or more, not"):
        pipeline(spec)


def test_every_option_is_explained():
    for name in "parent", "markov", "splits", "tags", "heads", "pool":
        assert all(option.meaning for option in options_of(TRANSFORMS[name]).values())
    assert {option.kind for option in options_of(TRANSFORMS["splits"]).values()} == {bool}


def test_best_reaches_80_on_the_wsj_samples_dev_set(wsj):
    assert evaluate(wsj, "best", split=Split(score_on="dev")).f1 >= 80

from dataclasses import replace

import pytest

from explorer.papers.bracketing.experiments import rule_editing
from explorer.papers.bracketing.experiments.learning import Setup, learn_brackets, score_rules
from explorer.papers.bracketing.experiments.rule_replay import (
    good_example,
    helped_and_harmed,
    replay_sentence,
    state_at,
)
from explorer.papers.bracketing.model.notation import Entry, RuleList, read_rule
from explorer.papers.bracketing.model.options import Options
from explorer.papers.bracketing.views.rotation import wording


@pytest.fixture(scope="module", params=[Options(), Options("random", 3, repeats=True, words=True)])
def learned(request, sample):
    return learn_brackets(sample, Setup(2, 15, options=request.param))


def states_of(tree, learned):
    return replay_sentence(tree.tokens(), learned.test.rules, learned.setup.options, tree)


def test_the_states_add_up_to_the_curve_that_the_kernels_count(sample, learned):
    replays = [states_of(sample.trees[index], learned) for index in learned.test_indices]
    for step, accuracy in enumerate(learned.test.curve):
        crossings = sum(len(state_at(states, step).crossing) for states in replays)
        assert 100 * (1 - crossings / learned.test.brackets) == pytest.approx(accuracy)


@pytest.mark.parametrize("held_out", [False, True])
def test_a_listed_sentence_changes_as_listed_when_it_is_replayed(sample, learned, held_out):
    for position in range(3):
        helped, harmed = helped_and_harmed(sample, learned, position, held_out)
        gains = {}
        for index in learned.test_indices if held_out else learned.training_indices:
            tree = sample.trees[index]
            states = replay_sentence(
                tree.tokens(), learned.test.rules[:3], learned.setup.options, tree
            )
            before, after = state_at(states, position), state_at(states, position + 1)
            gains[index] = len(before.crossing) - len(after.crossing)
        assert helped
        assert {i: f - b for i, f, b in helped} == {i: g for i, g in gains.items() if g > 0}
        assert {i: f - b for i, f, b in harmed} == {i: g for i, g in gains.items() if g < 0}


def test_the_example_is_held_out_and_corrected_by_several_rules(sample, learned):
    index = good_example(sample, learned)
    states = states_of(sample.trees[index], learned)
    assert index in learned.test_indices
    assert len(states) > 2
    assert states[0].crossing
    assert not states[-1].crossing


def test_one_word_and_unseen_tags_keep_their_start(learned):
    for tokens in ["NN"], ["?a", "?b", "?c"]:
        [state] = replay_sentence(tokens, learned.test.rules, learned.setup.options)
        assert len(state.bracketing.spans) == len(tokens) - 1


def test_edits_move_switch_and_number_the_right_rules():
    a, b, c = (Entry(read_rule(f"add a left paren left of {tag}")) for tag in "ABC")
    rules = RuleList((a, b, c))
    assert rule_editing.moved(rules, 0, 2).entries == (b, c, a)
    assert rule_editing.moved(rules, 2, 1).entries == (a, c, b)
    assert rule_editing.removed(rules, 1).entries == (a, c)
    without_a = rule_editing.switched(rules, 0, False)
    assert without_a.rules == [b.rule, c.rule]
    assert [rule_editing.position_of(without_a, n) for n in (1, 2, 3, None)] == [1, 2, 3, 3]


def test_an_edited_list_is_scored_from_its_own_start_and_its_notes_follow(sample, learned):
    rules = rule_editing.switched(learned.rule_list(), 0, False)
    rules = rule_editing.inserted(rules, 2, rules.entries[5]._replace(note="mine"))
    for one in rules, replace(rules, start="random", seed=8):
        scored = rule_editing.score_beside(sample, learned, one)
        assert scored.test.curve == score_rules(sample, one, learned.setup).test.curve
        notes = [entry.note for entry in rule_editing.with_gains(one, scored).entries]
        assert notes[:3] == ["", scored.rule_list().entries[0].note, "mine"]


def test_a_rule_is_cut_at_its_triggers():
    rule = read_rule('repeatedly add a left paren between the word "and" and DT "#"')
    assert "".join(wording(rule)) == str(rule)
    assert wording(rule)[1::2] == ['the word "and"', 'DT "#"']

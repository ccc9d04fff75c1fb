"""A model other than the PCFG, from the Leaderboard to Inspect, Scores and Your sentence."""

from playwright.sync_api import expect

import explorer
from tests.browser.test_journeys import phrase_labels


def test_two_rows_lead_to_their_sentences_and_the_model_stays_chosen(visit, sample):
    plain, other = explorer.evaluate(sample), explorer.evaluate(sample, model="markov-rules")
    user = visit("leaderboard?row=id&row=parent&row=markov-rules")
    table = user.main.locator("table.leaderboard")
    expect(table.locator("tr", has_text="Markov rules")).to_contain_text(f"{other.f1:.1f}")
    for name in "Plain trees", "Markov rules":
        user.settle()
        table.get_by_role("button", name=name).click()
    pairs = zip(plain.outcomes, other.outcomes, strict=True)
    wins = sum(theirs.score.f1 > ours.score.f1 for ours, theirs in pairs)
    user.main.get_by_role("button", name=f"Markov rules wins on {wins} sentence").click()
    expect(user.main).to_contain_text(f"Markov rules wins ({wins})")
    expect(user.panes).to_have_count(3)

    user = visit("scores?column=markov-rules")
    expect(user.scores("F1")).to_have_text([f"{other.f1:.1f}"])
    user.scores("F1").get_by_role("button").click()
    parsed = [outcome for outcome in other.outcomes if outcome.parse]
    worst = min(parsed, key=lambda outcome: (outcome.score.f1, -outcome.score.errors))
    expect(user.labels(1)).to_have_text(phrase_labels(worst.parse))
    user.go("Your sentence")
    expect(user.main.get_by_role("combobox", name="Model", exact=True)).to_have_value(
        "Markov rules"
    )
    expect(user.labels(0, "word").first).to_have_text("She")


def test_each_row_of_the_leaderboard_says_how_it_was_decoded(visit):
    user = visit("leaderboard?row=parent&row=markov-rules&decoder=brackets&fallback=1&max-length=9")
    rows = user.main.locator("table.leaderboard tr")
    for text in "expected brackets", "gold tags, fallback":
        expect(rows.filter(has_text="parent")).to_contain_text(text)
    other = rows.filter(has_text="Markov rules")
    for text in "Viterbi", "gold tags":
        expect(other).to_contain_text(text)
    expect(other).not_to_contain_text("fallback")
    expect(user.main).to_contain_text(
        "a fallback for sentences with no parse for Parent annotation."
    )

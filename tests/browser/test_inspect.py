"""Error analysis, on our own parses and on a user's files."""

import re

from playwright.sync_api import expect

import explorer
from explorer.evaluation.analysis import analyse_evaluation, compare
from explorer.scoring.error_classes import ErrorClass

HIGH = "(ROOT (S (VP (VB eat) (NP (NN <b>rice</b>)) (PP (IN with) (NP (NNS forks))))))"
LOW = "(ROOT (S (VP (VB eat) (NP (NP (NN <b>rice</b>)) (PP (IN with) (NP (NNS forks)))))))"


def give(user, slot, name, *lines):
    user.settle()
    content = "".join(f"{line}\n" for line in lines).encode()
    file = {"name": name, "mimeType": "text/plain", "buffer": content}
    user.main.locator(f"[class*=st-key-inspect-{slot}-file] input[type=file]").set_input_files(file)
    expect(user.main.locator(f".st-key-inspect-{slot}-remove")).to_be_attached()


def test_a_class_and_a_cell_open_their_sentences(visit, sample):
    analysis = analyse_evaluation(explorer.evaluate(sample, "parent"))
    user = visit("inspect?view=errors")
    user.main.get_by_role("button", name="PP attachment").click()
    expect(user.main).to_contain_text(f"1 of {len(analysis.tally(ErrorClass.PP).sentences)}")
    expect(user.main.locator(".found").first).to_be_attached()
    expect(user.main).to_contain_text("PP attachment: “")

    user.press("Errors")
    user.main.locator("table.confusion tr", has_text=re.compile("^NP")).locator("td").last.click()
    expect(user.main).to_contain_text("Gold NP, parsed as nothing")
    expect(user.labels(0, "found").first).to_have_text("NP")

    user.press("Measures")
    user.main.locator("table.measures tr", has_text="Complete match").get_by_role("button").click()
    expect(user.main).to_contain_text(f"1 of {len(analysis.select('complete').sentences)}")
    expect(user.main).to_contain_text("F1 100.0")


def test_two_pipelines_with_their_three_trees(visit, sample):
    parent, plain = (analyse_evaluation(explorer.evaluate(sample, s)) for s in ("parent", "id"))
    contest = compare(parent, plain)
    user = visit("inspect?view=compare")
    expect(user.panes.locator(".title")).to_have_text(["Gold", "Parent annotation", "Plain trees"])
    expect(user.labels(2, "word")).to_have_text(parent.pairs[contest.first_wins[0]][0].words())
    user.press(f"Plain trees wins ({len(contest.second_wins)})")
    expect(user.labels(0, "word")).to_have_text(parent.pairs[contest.second_wins[0]][0].words())
    user.main.locator("table.by-parser tr", has_text="Unary").get_by_role("button").last.click()
    expect(user.main).to_contain_text(f"1 of {len(plain.tally(ErrorClass.UNARY).sentences)}")


def test_a_users_files(visit):
    user = visit("inspect?parses=files&evalb=1")
    give(user, "gold", "gold.txt", HIGH, HIGH, HIGH)
    give(user, "second", "theirs.txt", HIGH, LOW, HIGH)
    give(user, "test", "mine.txt", LOW, "", HIGH)
    expect(user.main).to_contain_text("PP attachment: “with forks”, 1 bracket")
    expect(user.labels(1, "word")).to_have_text(["eat", "<b>rice</b>", "with", "forks"])
    expect(user.main).to_contain_text("No parse (1)")
    expect(user.alert.first).to_contain_text("EVALB")

    user.go("Start")
    user.go("Inspect")
    user.press("Measures")
    expect(user.main.locator("table.measures tr", has_text=re.compile("^Recall"))).to_have_text(
        "Recall66.7"
    )
    expect(user.main).to_contain_text("EVALB. Precision 92.31, recall 100.00")
    user.press("Compare")
    expect(user.main).to_contain_text("wins (2)")
    expect(user.main).to_contain_text("Level (1)")


def test_files_that_do_not_line_up_name_the_sentence(visit):
    user = visit("inspect?parses=files")
    give(user, "gold", "gold.txt", HIGH, HIGH)
    give(user, "test", "mine.txt", HIGH, HIGH.replace("forks", "spoons"))
    expect(user.alert).to_contain_text(re.compile(r"[Ss]entence 2.*spoons", re.DOTALL))
    user.unfold("Files, scored apart")
    user.main.locator(".st-key-inspect-test-remove button").click()
    give(user, "test", "mine.txt", HIGH, HIGH)
    expect(user.main).to_contain_text("F1 100.0")


def test_a_class_is_marked_and_a_row_opens_at_its_first_difference(visit):
    def file(name, text):
        return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}

    first, second = "(S (NP (N owls)) (VP (V hoot)))\n", "(S (NP (D the) (N owl)) (VP (V left)))\n"
    user = visit("inspect")
    user.press("A class")
    expect(user.main).to_contain_text("Mark a class")
    user.main.locator("input[type=file]").first.set_input_files(file("gold.mrg", first + second))
    expect(user.main.get_by_role("button", name="Remove")).to_be_visible()
    wrong = first + "(S (D the) (X (N owl) (VP (V left))))"
    user.upload([file("ana", first + second), file("<b>en", wrong), file("cy", first)])
    rows = user.main.locator("table.numeric tbody tr")
    expect(rows).to_contain_text(["100.00", "lacks [NP the owl]", "in only one file"])
    user.main.get_by_role("button", name="<b>en").click()
    expect(user.labels(1, "word")).to_have_text(["the", "owl", "left"])
    user.page.reload()
    expect(user.labels(1, "phrase")).to_contain_text(["X"])

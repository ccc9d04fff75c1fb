from playwright.sync_api import expect

MARKUP = "(S (NP (PRP$ <b>my</b>) (NN *T*-1) (NN $x$)) (VP (VBZ **is**) (`` ->) (NN <img/src=x>)))"


def file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def test_a_failed_upload_leaves_the_loaded_treebank_in_place(visit):
    user = visit("data")
    user.upload(file("good.mrg", b"(S (N a))\n(S (N b)\n(S (N c))\n"))
    expect(user.alert).to_contain_text("Loaded 2 trees from good.mrg, with 1 problem")
    expect(user.alert).to_contain_text("good.mrg, line 2")
    for name, content, cause in [
        ("empty.mrg", b"", "empty.mrg: it is empty"),
        ("photo.png", b"\x89PNG\0\0\0", "photo.png: it is a binary file"),
        ("open.mrg", b"\n\n(S (N a)", "open.mrg, line 3: a tree with a closing bracket too few"),
    ]:
        user.upload(file(name, content))
        expect(user.alert).to_contain_text(cause)
        expect(user.alert).to_contain_text("good.mrg is still loaded")
        expect(user.treebank).to_have_value("good.mrg")
    user.go("Trees")
    expect(user.labels(0, "word")).to_have_text(["a"])


def test_one_pasted_tree_draws_as_typed_and_is_too_small_to_score(visit):
    user = visit("data")
    user.paste("(S (N unfinished")
    expect(user.alert).to_contain_text("Pasted text, line 1")
    expect(user.main.locator("textarea")).to_have_value("(S (N unfinished")
    user.paste(MARKUP)
    expect(user.treebank).to_have_value("Pasted text")
    user.go("Start")
    words = ["<b>my</b>", "*T*-1", "$x$", "**is**", "->", "<img/src=x>"]
    expect(user.labels(0, "word")).to_have_text(words)
    for page in "Start", "Scores", "Inspect":
        user.go(page)
        expect(user.alert).to_contain_text("Pasted text: the treebank is too small to split")
    user.go("Trees")
    expect(user.main.locator("table.list button")).to_have_text(" ".join(words))
    expect(user.main.locator("img")).to_have_count(0)


def test_an_unknown_transform_keeps_the_view_and_what_was_typed(visit):
    user = visit("before-and-after")
    user.settle()
    user.main.get_by_label("Pipeline").fill("nbar+**parnet**")
    user.page.keyboard.press("Enter")
    expect(user.alert).to_contain_text("Unknown transform “**parnet**” in “nbar+**parnet**”")
    expect(user.main.get_by_label("Pipeline")).to_have_value("nbar+**parnet**")
    expect(user.labels(1).nth(1)).to_have_text("S^ROOT")


def test_a_damaged_link_falls_back_with_messages(visit):
    user = visit("?transform=nope&tree=-3&treebank=upload-123&max-length=9000")
    expect(user.alert).to_have_count(4)
    expect(user.labels(1, "word").first).to_have_text("She")

"""Changes to site.yaml keep its comments, and mean what they were meant to."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.data import example_sites
from wearline.pipelines.editing import corrections
from wearline.pipelines.editing.settings_file import editing
from wearline.pipelines.editing.yaml_text import rewritten
from wearline.pipelines.settings.yaml_file import parse_yaml
from wearline.pipelines.site import load_site
from wearline.transforms.errors import InputError

WRITTEN = """\
# The north plant
name: No  # as the owner calls it
lines: {Main: [0047, "CV-#1"]}

done:
  # first quarter
  - {what: Seals, when: 2024-03-18}  # by the contractor
  # second quarter
  - what: Rollers  # all twelve
    when: 2024-05-02
    where: CV-02
# schedule: "0 6 * * MON"
"""


def content_of(text):
    return parse_yaml(Path("site.yaml"), text).content or {}


@pytest.fixture
def edit(make_site, tmp_path):
    def change(source, *changes):
        folder = make_site({"site.yaml": source})
        for each in changes:
            with editing(folder, tmp_path / "lock") as draft:
                each(draft)
        return (folder / "site.yaml").read_bytes().decode(), load_site(folder).settings

    return change


def test_only_what_changes_is_touched(edit):
    text, _ = edit(WRITTEN, lambda draft: draft.content.update(name="South"))
    assert text == WRITTEN.replace("name: No", "name: South")


@pytest.mark.parametrize("removed", [slice(0, 1), slice(1, 2), slice(0, 2)])
def test_comments_outlive_the_entries_that_they_stood_by(edit, removed):
    text, settings = edit(WRITTEN, lambda draft: draft.entries("done").__delitem__(removed))
    assert len(settings.done) == 2 - (removed.stop - removed.start)
    comments = [line[line.index("# ") :] for line in WRITTEN.splitlines() if "# " in line]
    assert [text.count(comment) for comment in comments] == [1] * len(comments)


def test_a_file_of_comments_alone_from_notepad_keeps_them_and_its_line_ends(edit):
    text, _ = edit(b"\xef\xbb\xbf# one\r\n# two\r\n", lambda draft: draft.content.update(name="North"))
    assert text == "# one\r\n# two\r\nname: North\r\n"


def test_what_an_alias_shares_changes_in_one_place(edit):
    source = "registers:\n- {files: a, columns: &both {asset: A}}\n- {files: b, columns: *both}\n"
    _, settings = edit(source, lambda draft: draft.entries("registers")[0]["columns"].update(asset="B"))
    assert [each.columns.asset for each in settings.registers] == [["B"], ["A"]]


def test_a_save_by_another_program_during_a_change_is_not_overwritten(edit):
    def change(draft):
        (draft.site.path / "site.yaml").write_text("name: Theirs\n")
        draft.content["name"] = "Ours"

    with pytest.raises(InputError, match="another program saved it"):
        edit(WRITTEN, change)


@pytest.mark.parametrize("folder", example_sites(), ids=lambda folder: folder.name)
def test_the_example_sites_keep_every_comment(folder):
    source = (folder / "site.yaml").read_text("utf-8")
    new = content_of(source) | {"done": [{"what": "Seals", "when": "2024-03-18"}]}
    text = rewritten(source, content_of(source), new)
    assert content_of(text) == new and text.count("#") == source.count("#")


_TEXTS = st.sampled_from(
    ["No", "true", "null", "0047", "06:00", "1e3", "*", "a: b", "a #b", "- a", "a\nb", "[", " a", ""]
)
_ANY_TEXT = _TEXTS | st.text(st.characters(exclude_categories=["Cs"]), max_size=8)


@given(st.dictionaries(_ANY_TEXT, _ANY_TEXT | st.lists(_ANY_TEXT), min_size=1, max_size=4))
def test_any_text_reads_back_as_it_was_given(cells):
    new = content_of(WRITTEN) | {"cells": cells}
    assert content_of(rewritten(WRITTEN, content_of(WRITTEN), new)) == new


def test_machines_that_are_merged_in_turn_make_one_entry(edit):
    _, settings = edit(
        WRITTEN,
        lambda draft: corrections.name_machine(draft, "CV-02", "Main belt"),
        lambda draft: corrections.merge_machine(draft, "CV-02", "0047"),
        lambda draft: corrections.merge_machine(draft, "0047", "CV-09"),
        lambda draft: corrections.merge_machine(draft, "CV-03", "CV-02"),
    )
    [machine] = settings.machines
    assert (machine.asset, machine.name, machine.merges) == ("CV-09", "Main belt", ["0047", "CV-02", "CV-03"])


def undoing(place):
    def undo(draft):
        undone = list(corrections.corrections(draft.site))[place]
        corrections.undo(draft, undone.key, undone.mark)

    return undo


def test_undoing_a_merge_keeps_the_machines_name_and_undoing_a_renaming_keeps_the_work(edit):
    source = """
        done: {what: Belts, when: 2024-03-18, problem: Torn belts}
        machines: [{asset: A, name: Oven, merges: [B, C]}]
        problems: [{name: Torn belts, merges: "belt, torn"}]
    """
    _, settings = edit(source, undoing(4), undoing(2))
    assert [(each.name, each.merges) for each in settings.machines] == [("Oven", ["C"])]
    assert (settings.problems, settings.done[0].problem) == ([], "belt, torn")
    with pytest.raises(InputError, match="undone already"):
        edit(source, lambda draft: corrections.undo(draft, "machines", "stale"))


def test_a_merge_that_the_asset_list_contradicts_is_not_saved(edit, make_site):
    make_site({"list.csv": "asset\nA\nB\n"})
    with pytest.raises(InputError, match="lists it by itself"):
        edit("assets: list.csv", lambda draft: corrections.merge_machine(draft, "A", "B"))


def test_problems_that_were_merged_are_renamed_together(edit):
    def rename(problem, name, is_taken):
        return lambda draft: corrections.rename_problem(draft, problem, name, is_name_taken=is_taken)

    _, settings = edit("", rename("belt, cut", "belt, torn", True), rename("belt, torn", "Belts", False))
    assert [(each.name, each.merges) for each in settings.problems] == [
        ("Belts", ["belt, torn", "belt, cut"])
    ]
    with pytest.raises(InputError, match="already counted under Belts"):
        edit("problems: [{name: Belts, merges: belt}]", rename("belt", "Other", False))


def test_a_correction_is_undone_wherever_it_now_stands(edit):
    def undo_the_second(draft):
        second = list(corrections.corrections(draft.site))[1]
        draft.entries("done").reverse()
        corrections.undo(draft, second.key, second.mark)

    assert [each.what for each in edit(WRITTEN, undo_the_second)[1].done] == ["Seals"]

"""Changes to how a site's registers are read: answers, the roles of columns, and the kinds of rows."""

from collections.abc import Mapping, Sequence

from wearline.pipelines.answers import Place, answered, files_by_entry, stated_entries
from wearline.pipelines.editing.settings_file import Draft
from wearline.pipelines.site import REGISTERS_FOLDER
from wearline.transforms.columns.kind_values import key_of
from wearline.transforms.columns.roles import FORM_ROLES, FORM_SHOWN_BY, Roles
from wearline.transforms.errors import InputError
from wearline.transforms.questions import LINES, Choice, Question, Settings
from wearline.transforms.reading.choices import kinds_setting, setting_of
from wearline.transforms.records.log import Log
from wearline.transforms.records.row_kinds import KindValue

_TIME_ROLES = {role for roles in FORM_ROLES.values() for role in roles}
_ANSWERS = ("sheet", "columns", "kinds", "has_closed_orders", "date_order", "duration_unit", "age_unit")
# What was said of the column that had a role says nothing of the next.
_SAID_OF_A_COLUMN = {"kind": "kinds", "duration": "duration_unit"} | dict.fromkeys(
    ("life", "age", "tbf", "meter"), "age_unit"
)


def answer(draft: Draft, logs: Sequence[Log], question: Question, choice: Choice) -> None:
    if question.setting == LINES:
        draft.content.update(choice.settings)
    else:
        state(draft, logs, question.places, choice.settings)


def state(draft: Draft, logs: Sequence[Log], places: Sequence[Place], settings: Settings) -> None:
    """Give these files and sheets the settings. One that is None goes back to what the file shows."""

    def stated(entry: Settings) -> Settings:
        return {key: value for key, value in entry.items() if value is not None and value != {}}

    entries = answered(draft.site, logs, places, settings)
    draft.content["registers"] = [
        stated(entry | {"columns": stated(entry.get("columns", {}))}) for entry in entries
    ]


def role_settings(roles: Roles, header: str, role: str | None, *, is_joined: bool) -> Settings:
    """What gives a column this role, or none. It takes the role from any other column, unless it is joined.

    The roles that it had are stated too, or else they would be recognised in it again.
    """
    columns: dict[str, object] = {
        former: setting_of(tuple(each for each in headers if each != header))
        for former, headers in roles.items()
        if header in headers
    }
    if role:
        others = tuple(each for each in roles.get(role, ()) if each != header and is_joined)
        columns[role] = setting_of((*others, header))
    if form := FORM_SHOWN_BY.get(role or ""):
        strangers = _TIME_ROLES - set(FORM_ROLES[form]) | FORM_SHOWN_BY.keys() - {role}
        columns |= dict.fromkeys(strangers | ({"meter"} if form != "stop" else set()))
    moved = [each for each in columns if columns[each] != setting_of(roles.get(each, ()))]
    outdated = [
        setting for each in moved if (setting := _SAID_OF_A_COLUMN.get(each)) and columns[each] is not None
    ]
    return {"columns": columns, **dict.fromkeys(outdated)}


def kinds_settings(log: Log, values: Sequence[KindValue], moved: Mapping[str, str]) -> Settings:
    """Every value in view is stated, so that none moves with the others."""
    earlier = {value: kind for kind, listed in log.kinds.lists.items() for value in listed}
    shown = {each.value: each.kind for each in values}
    # The first spelling of a value decides its kind.
    kinds = {**moved, **shown, **earlier} | shown | dict(moved)
    return {"kinds": kinds_setting(key_of(kinds, log.kinds.otherwise))}


def choose_sheets(draft: Draft, file: str, sheets: Sequence[str]) -> None:
    """Other sheets have other headers, so the file gets an entry of its own, with nothing else in it."""
    site = draft.site
    files = files_by_entry(site)
    if not any(file in own for own in files):
        raise InputError(file, "it is not one of the site's registers", "Load the page again.")
    entries = []
    for entry, own in zip(stated_entries(site), files, strict=True):
        if file not in own:
            entries.append(entry)
        elif others := [each for each in own if each != file]:
            entries.append(entry | {"files": others})
    is_alone = all(own == [file] for own in files) and file.startswith(f"{REGISTERS_FOLDER}/")
    own_entry = {"files": REGISTERS_FOLDER if is_alone else file} | (
        {"sheet": list(sheets)} if sheets else {}
    )
    draft.content["registers"] = [*entries, own_entry]


def forget_answers(draft: Draft) -> None:
    """Everything is recognised afresh. Only where the registers are is kept."""
    for entry in draft.entries("registers"):
        for key in _ANSWERS:
            entry.pop(key, None)
    distinct = {repr(entry): entry for entry in draft.entries("registers")}
    draft.content["registers"] = list(distinct.values())
    draft.content.pop(LINES, None)

"""The register as it is read, with its questions, roles and kinds."""

from starlette.responses import Response

from wearline.pipelines.app.guard import MAX_UPLOAD_BYTES
from wearline.pipelines.app.responses import Visit, changed_meanwhile
from wearline.pipelines.app.routes.files import unused_files, used_files
from wearline.pipelines.app.screenful import screenful
from wearline.pipelines.editing import reading
from wearline.pipelines.preview import Layout, Preview
from wearline.reports.app import words
from wearline.reports.app.roles import JOINED, ROLE_NAMES
from wearline.transforms.files.formats import read_content, read_sheets
from wearline.transforms.questions import Unanswered
from wearline.transforms.values.kinds import KINDS

_READING_SETTINGS = ("date_order", "duration_unit", "age_unit")


def show(visit: Visit) -> Response:
    site = visit.site
    seen = site.preview()
    wanted = (each for each in seen.layouts if each.name == visit.text("layout"))
    layout, reason = next(wanted, seen.layouts[0] if seen.layouts else None), visit.text("reason")
    return visit.page(
        "register.html",
        seen=seen,
        layout=layout,
        shown=layout and screenful(layout.tables, seen.examined.cleaned, visit.whole("first") or 0, reason),
        reason=reason or None,
        # The choices are on the page, so the mend that lists them as YAML is not needed.
        is_asking=isinstance(seen.refusal, Unanswered),
        used=used_files(site),
        unused=unused_files(site),
        most_bytes=MAX_UPLOAD_BYTES,
    )


def answer(visit: Visit) -> Response:
    with visit.site.editing() as draft:
        examined = visit.site.preview().examined
        offered = {
            words.mark((question.places, choice.answer)): (question, choice)
            for question in examined.questions
            for choice in question.choices
        }
        if visit.text("choice") not in offered:
            raise changed_meanwhile("That question")
        question, choice = offered[visit.text("choice")]
        reading.answer(draft, examined.logs, question, choice)
    return visit.go_back(words.answered(choice.label))


def give_role(visit: Visit) -> Response:
    header, wanted = visit.text("header"), visit.text("role")
    role = wanted.removeprefix(JOINED) or None
    with visit.site.editing() as draft:
        seen, layout = _layout(visit)
        if (header := layout.tables[0].find(header) or "") == "" or role not in (None, *ROLE_NAMES):
            raise changed_meanwhile("That column")
        settings = reading.role_settings(layout.roles, header, role, is_joined=wanted.startswith(JOINED))
        reading.state(draft, seen.examined.logs, layout.places, settings)
    return visit.go_back(words.role_given(header, role))


def sort_kinds(visit: Visit) -> Response:
    """With no value, the kinds are confirmed as they stand."""
    kind = visit.text("kind")
    with visit.site.editing() as draft:
        seen, layout = _layout(visit)
        by_mark = {words.mark(each.value): each.value for each in layout.kind_values}
        if not by_mark or (kind and (kind not in KINDS or visit.text("value") not in by_mark)):
            raise changed_meanwhile("The column of kinds")
        moved = {by_mark[visit.text("value")]: kind} if kind else {}
        settings = reading.kinds_settings(layout.logs[0], layout.kind_values, moved)
        reading.state(draft, seen.examined.logs, layout.places, settings)
    return visit.go_back(words.kinds_sorted(moved))


def set_reading(visit: Visit) -> Response:
    with visit.site.editing() as draft:
        seen, layout = _layout(visit)
        settings = {name: visit.text(name) or None for name in _READING_SETTINGS if name in visit.form}
        reading.state(draft, seen.examined.logs, layout.places, settings)
    return visit.go_back(words.SAVED)


def sheets(visit: Visit) -> Response:
    file = visit.text("file")
    if (path := used_files(visit.site).get(file)) is None:
        raise changed_meanwhile(file)
    read = {log.table.sheet for log in visit.site.preview().examined.logs if log.table.file == file}
    return visit.page("sheets.html", file=file, sheets=read_sheets(file, read_content(path, file)), read=read)


def choose_sheets(visit: Visit) -> Response:
    with visit.site.editing() as draft:
        reading.choose_sheets(draft, visit.text("file"), [str(name) for name in visit.form.getlist("sheet")])
    return visit.go_to("register", words.SAVED)


def forget(visit: Visit) -> Response:
    with visit.site.editing() as draft:
        reading.forget_answers(draft)
    return visit.go_to("register", words.FORGOTTEN)


def _layout(visit: Visit) -> tuple[Preview, Layout]:
    seen = visit.site.preview()
    for layout in seen.layouts:
        if layout.name == visit.text("layout"):
            return seen, layout
    raise changed_meanwhile("The register")

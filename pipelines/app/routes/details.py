"""The form for what a register can't tell, and the list of corrections."""

from zoneinfo import available_timezones

from starlette.responses import Response

from wearline.pipelines.app.responses import Visit
from wearline.pipelines.editing import corrections
from wearline.pipelines.editing.details import save_details, shown_details
from wearline.reports.app import words

# The form also sends back each field as it was shown, under this prefix.
_SHOWN = "shown:"


def show(visit: Visit) -> Response:
    site = visit.site.load()
    return visit.page(
        "details.html",
        fields=shown_details(site.settings),
        zones=sorted(zone for zone in available_timezones() if "/" in zone or zone == "UTC"),
        corrections=list(corrections.corrections(site)),
    )


def save(visit: Visit) -> Response:
    after = {name: ",".join(map(str, visit.form.getlist(name))) for name in visit.form}
    before = {name.removeprefix(_SHOWN): text for name, text in after.items() if name.startswith(_SHOWN)}
    with visit.site.editing() as draft:
        clashes = save_details(draft, before, after)
    if clashes:
        return visit.go_to("details", words.clashed(clashes))
    if visit.text("then") == "run":
        visit.start_run()
        return visit.go_to("run")
    return visit.go_to("details", words.SAVED)


def undo(visit: Visit) -> Response:
    with visit.site.editing() as draft:
        corrections.undo(draft, visit.text("setting"), visit.text("entry"))
    return visit.go_back(words.UNDONE)

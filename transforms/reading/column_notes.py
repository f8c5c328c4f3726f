"""Says what the winning reading assumes, where that is worth knowing but is no question."""

from collections.abc import Iterator

from wearline.transforms.columns.headers import header_fits
from wearline.transforms.columns.signs import Sign
from wearline.transforms.notes import Note
from wearline.transforms.reading.choices import named
from wearline.transforms.reading.contest import Contest
from wearline.transforms.values.durations import UNIT_NAMES, unit_in_header


def notes_of(contest: Contest) -> Iterator[Note]:
    reading, survey = contest.winner.reading, contest.search.survey
    roles, time = reading.roles, reading.chosen["time"]
    signs = {each.sign for each in time.evidence}
    if time.unit and not survey.stated_unit:
        source = (
            "its header says" if unit_in_header(roles["duration"][0]) == time.unit else "its values suggest"
        )
        source = "start and end show" if signs & {Sign.SPAN_IS_DURATION, Sign.SPAN_OFTEN_DURATION} else source
        yield Note("Units", f"{named(roles['duration'])} is in {UNIT_NAMES[time.unit]}, as {source}.")
    if "duration" not in roles and signs & {Sign.END_OF_ORDER, Sign.END_OF_WORK}:
        text = (
            f"Downtime is the time from `{roles['start'][0]}` to `{roles['end'][0]}`. If those are the times "
            "of an order, and not of the machine stopping and starting, availability and MTTR are too."
        )
        yield Note("Downtime", text, is_warning=True)
    if "start" in roles and not roles.keys() & {"end", "duration"}:
        for column in [
            each for each in survey.free() if each.holds_amounts and header_fits(each.header, "labour")
        ][:1]:
            yield Note("Downtime", f"`{column.header}` is hours of work, so it is not taken as downtime.")
    for again in list(survey.columns)[survey.first_width :][:1]:
        text = f"The headers repeat across the sheet, and only the first table is read, not `{again}`."
        yield Note("Columns", text, is_warning=True)

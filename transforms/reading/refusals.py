"""Refuses a table that is no register."""

from wearline.transforms.columns.signs import Sign
from wearline.transforms.errors import InputError
from wearline.transforms.notes import some
from wearline.transforms.questions import Choice, Question, Unanswered
from wearline.transforms.reading.choices import samples_of, setting_of
from wearline.transforms.reading.contest import Contest

_MOST_FIGURES_OFFERED = 6


def refusal_of(contest: Contest) -> InputError | None:
    times = contest.search.candidates["time"]
    if not times or times[0].shows(Sign.TIME_ASIDE):
        return _no_time(contest)
    return None if contest.options.columns else _only_figures(contest)


def _no_time(contest: Contest) -> InputError:
    table, columns = contest.tables[0], contest.search.survey.filled
    by_month = all(any(part in column.concepts for column in columns) for part in ("year", "month"))
    mend = (
        "A register needs a `start` with dates that include the year (or else `installed`, `life`, `age` or "
        "`tbf`). Name it in site.yaml under `registers`, like `columns: {start: Date}`. If this file is not "
        "a register, move it out of the way."
    )
    if by_month:
        mend = f"A year and a month are not enough to tell the time between failures: add the day. {mend}"
    headers = some([header[:40] for header in table.columns], 20)
    cause = f"no column says when a stop began. The headers, in row {table.header_row}, are {headers}"
    return InputError(table.place, cause, mend)


def _only_figures(contest: Contest) -> InputError | None:
    """Figures by the day, such as tonnes or each machine's hours, would be read as a failure every day."""
    roles, survey, table = contest.winner.reading.roles, contest.search.survey, contest.tables[0]
    taken = {header for headers in roles.values() for header in headers}
    figures = [
        column.header
        for column in survey.filled
        if column.holds_numbers and not column.holds_record_numbers and column.header not in taken
    ]
    if not ("start" in roles and roles.keys() <= {"start", "asset"} and len(figures) >= len(roles)):
        return None
    start = setting_of(roles["start"])
    choices = [
        Choice(
            f"each row is a stop, as long as `{header}` says",
            {"columns": {"start": start, "duration": header}},
            samples=samples_of([header], survey),
        )
        for header in figures[:_MOST_FIGURES_OFFERED]
    ]
    choices.append(
        Choice("each row is a failure of unknown length", {"columns": {"start": start, "duration": []}})
    )
    question = Question(
        ((table.file, table.sheet),), "columns.duration", "Is each row a stop?", tuple(choices)
    )
    cause = (
        f"it has dates and figures ({some(figures, 8)}), and nothing that shows its rows to be stops. "
        "If it is not a register, move it out of the way"
    )
    return Unanswered(table.place, cause, question)

"""Asks where a rival reading is close to the winner and would move the figures."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from wearline.transforms.columns.evidence import Candidate
from wearline.transforms.columns.profile import Profile
from wearline.transforms.columns.signs import CLOSE, Sign
from wearline.transforms.questions import Choice, Question
from wearline.transforms.reading.asking_kinds import kinds_question, only_one_value
from wearline.transforms.reading.choices import column_choice, named, samples_of, unit_choice
from wearline.transforms.reading.contest import Contest, Tried
from wearline.transforms.vocabulary import fold, phrases

_MOST_CHOICES = 6
# No plant runs like this, so a winner that shows one of these is questioned even if it has no close rival.
_IMPOSSIBLE = (Sign.OVERFULL_DAYS, Sign.FAILS_WHILE_DOWN, Sign.ALWAYS_DOWN, Sign.MONTHS_TO_REPAIR)
_NAMING = (Sign.HEADER_NAMES, Sign.SAYS_END, Sign.SAYS_RESTORED)
_DISQUALIFYING = (
    Sign.HEADER_AGAINST,
    Sign.END_PLANNED,
    Sign.END_OF_ORDER,
    Sign.END_IS_OTHER,
    Sign.RECORD_NUMBERS,
    Sign.TICKS,
    Sign.MOSTLY_BLANK,
    Sign.ZERO_MAY_BE_BLANK,
    Sign.DOWN_THOUGH_NOT_STOPPED,
)
_WORDING = {
    "asset": "Which column names the machine?",
    "kind": "Which column tells failures from other stops?",
    "stopped": "Which column says whether the machine stopped?",
}
# Of all the orders ever raised, nearly all are closed, and they are spread over the record.
_MOST_CLOSED, _LEAST_RECENT = 0.05, 0.5


def questions_of(contest: Contest) -> list[Question]:
    """In the order in which they are best answered.

    A question that the settings have answered has no rival.
    """
    found = [*_time_questions(contest), *(_column_question(contest, topic) for topic in _WORDING)]
    found += [kinds_question(contest), _open_orders_question(contest)]
    places = tuple((table.file, table.sheet) for table in contest.tables)
    return [replace(question, places=places) for question in found if question]


def _close_rivals(contest: Contest, topic: str) -> list[Tried]:
    """Where a role is left empty, a column whose header names it is a rival however badly it does."""
    winner = contest.winner
    own = winner.reading.chosen[topic].roles
    rivals = [each for each in contest.rivals(winner, topic) if each.weight > winner.weight - CLOSE]
    if not own.keys() - {"start", "fallback_start"}:
        is_all_hours = Sign.ALWAYS_DOWN in winner.outcome.seen and topic == "kind"
        unused = [
            each
            for each in contest.search.candidates[topic]
            if each.roles.get("start") == own.get("start")
            if (each.shows(*_NAMING) and not each.shows(*_DISQUALIFYING)) or (is_all_hours and each.sorting)
        ]
        rivals += [contest.tried(reading) for each in unused[:2] if (reading := contest.rival(winner, each))]
    if topic == "asset" and winner.outcome.seen.keys() & {Sign.OVERFULL_DAYS, Sign.FAILS_WHILE_DOWN}:
        # Stops overlap where the asset is really a group of machines.
        others = [each for each in contest.search.candidates[topic] if each.roles and each.roles != own]
        tried = [contest.tried(reading) for each in others[:3] if (reading := contest.rival(winner, each))]
        rivals += [each for each in tried if each.outcome.seen.keys() < winner.outcome.seen.keys()]
    return rivals


def _question(setting: str, wording: str, taken: Choice, others: Sequence[Choice]) -> Question | None:
    """Of choices that come to much the same, only the likeliest is offered."""
    offered = [taken]
    for choice in others:
        is_new = all(
            choice.figures is None or each.figures is None or choice.figures.moved(each.figures)
            for each in offered
        )
        if (
            is_new
            and choice.figures
            and taken.figures
            and all(choice.settings != each.settings for each in offered)
        ):
            offered.append(choice)
    return Question((), setting, wording, tuple(offered[:_MOST_CHOICES]), taken) if len(offered) > 1 else None


def _column_question(contest: Contest, topic: str) -> Question | None:
    winner, survey = contest.winner, contest.search.survey
    others: list[Choice] = []
    for rival in _close_rivals(contest, topic):
        candidate = rival.reading.chosen[topic]
        choice = column_choice(candidate, survey, rival.outcome.figures)
        if candidate.sorting and candidate.sorting.is_blind:
            others += [_in_column(choice, each) for each in only_one_value(contest, rival.reading)]
        else:
            others.append(_with_sorting(choice, candidate))
    taken = column_choice(winner.reading.chosen[topic], survey, winner.outcome.figures)
    return _question(
        f"columns.{topic}", _WORDING[topic], _with_sorting(taken, winner.reading.chosen[topic]), others
    )


def _in_column(column: Choice, values: Choice) -> Choice:
    label, settings = f"{column.label}, where {values.label}", {**column.settings, **values.settings}
    return replace(column, label=label, settings=settings, figures=values.figures)


def _with_sorting(choice: Choice, candidate: Candidate) -> Choice:
    """Remarks are too many to list, so those with no known word need to be told apart in the settings."""
    if candidate.sorting is None or candidate.sorting.kinds:
        return choice
    label = f"the words in {choice.label}: a row is a failure unless they say otherwise"
    return replace(choice, label=label, settings={**choice.settings, "kinds": {"otherwise": "failure"}})


def _time_questions(contest: Contest) -> Iterator[Question | None]:
    winner, survey = contest.winner, contest.search.survey
    time, rivals = winner.reading.chosen["time"], _close_rivals(contest, "time")
    impossible = [sign.reason for sign in _IMPOSSIBLE if sign in winner.outcome.seen]
    doubt = f" As it is read now, {impossible[0]}." if impossible else ""
    if impossible:
        rivals += _best_of_each_sort(contest)
    in_other_units = [each for each in rivals if each.reading.chosen["time"].roles == time.roles]

    def choices(make: Callable[..., Choice], tried: Sequence[Tried]) -> list[Choice]:
        return [make(each.reading.chosen["time"], survey, each.outcome.figures) for each in tried]

    # Each other column is offered in its likeliest unit.
    in_other_columns = {
        tuple(each.reading.chosen["time"].roles.items()): each
        for each in reversed(rivals)
        if each not in in_other_units
    }
    taken, *others = choices(
        column_choice, [winner, *sorted(in_other_columns.values(), key=lambda each: -each.weight)]
    )
    if all(_differ_only_in_start(each, taken) for each in others):
        taken, *others = (
            replace(each, label=f"{each.label}, over about {each.figures.days:,.0f} days")
            if each.figures
            else each
            for each in (taken, *others)
        )
        yield _question("columns.start", "Which column says when each stop began?", taken, others)
    else:
        yield _question("columns.duration", f"Which columns give the downtime?{doubt}", taken, others)
    if in_other_units:
        taken, *others = choices(unit_choice, [winner, *in_other_units])
        yield _question(
            "duration_unit", f"What unit is {named(time.roles['duration'])} in?{doubt}", taken, others
        )


def _differ_only_in_start(one: Choice, other: Choice) -> bool:
    own, others = (
        {role: headers for role, headers in each.settings["columns"].items() if not role.endswith("start")}
        for each in (one, other)
    )
    return "start" in one.settings["columns"] and own == others


def _best_of_each_sort(contest: Contest) -> list[Tried]:
    """The best other unit, the best other source of downtime, and no downtime at all."""
    winner = contest.winner
    own = winner.reading.chosen["time"]
    sorts: dict[tuple[bool, bool, bool], Candidate] = {}
    for each in contest.search.candidates["time"]:
        if each is not own and each.roles.get("start") == own.roles.get("start"):
            sorts.setdefault((each.roles == own.roles, "end" in each.roles, "duration" in each.roles), each)
    plausible = [
        each
        for (is_unit, *has), each in sorts.items()
        if is_unit or not any(has) or each.weight > own.weight - 4 * CLOSE
    ]
    return [contest.tried(reading) for each in plausible if (reading := contest.rival(winner, each))]


def _open_orders_question(contest: Contest) -> Question | None:
    """A list of the orders still open lacks every old failure that was mended, and so shows a steep rise."""
    winner = contest.winner
    if contest.options.has_closed_orders or winner.outcome.recent_share < _LEAST_RECENT:
        return None
    statuses = [each.roles["status"] for each in contest.search.candidates["status"] if each.roles]
    columns = contest.search.survey.named(header for headers in statuses for header in headers)

    def share(column: Profile, key: str) -> float:
        return column.share_where(lambda text: phrases("values", key).is_in(fold(text)))

    all_open = [column for column in columns if share(column, "order_open") >= 1 - _MOST_CLOSED]
    if not all_open or any(share(column, "order_closed") > _MOST_CLOSED for column in columns):
        return None
    samples = samples_of(all_open[0].headers, contest.search.survey)
    whole = Choice("it holds every order", {"has_closed_orders": True}, winner.outcome.figures, samples)
    lacking = Choice("it lacks them, and must be exported again with them", {})
    wording = (
        f"Does this export lack the closed orders? By `{all_open[0].header}` nearly all are open, and most "
        "are recent. If so, old failures are missing and every trend will seem to rise."
    )
    return Question((), "has_closed_orders", wording, (whole, lacking), whole)

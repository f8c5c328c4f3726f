"""Finds the columns that describe the machine or the stop further. None of them moves a count or an hour."""

from collections.abc import Callable, Sequence

from wearline.transforms.columns.profile import MOST, Profile
from wearline.transforms.columns.roles import Roles
from wearline.transforms.columns.survey import Survey
from wearline.transforms.files.cells import joined
from wearline.transforms.values.durations import unit_in_header
from wearline.transforms.vocabulary import entry, fold, phrases
from wearline.transforms.vocabulary.concepts import spaced_words

_MACHINE = {"asset", "machine_type", "unit"}
_SORT = {"type", "category", "group"}
_OTHER_THINGS = {"person", "key", "cost", "date", "time", "status", "priority", "order", "trade", "part"}
_MOST_SHIFTS, _MOST_AREAS, _MOST_TRADES = 6, 60, 15
_LONGEST_NAME_WORDS = 12


def detail_roles(survey: Survey, roles: Roles, stated: Roles) -> Roles:
    """Of the columns that fit a role, it takes the one that tells most apart. One in `stated` is settled."""
    used = {header for role, headers in roles.items() if role != "asset" for header in headers}
    columns = [each for each in survey.filled if each.header not in used and each.fill > MOST / 2]
    others = [each for each in columns if each.header not in roles.get("asset", ())]
    labels = [each for each in others if not (each.holds_written_times or each.concepts & _OTHER_THINGS)]
    fitting = {
        "shift": [each for each in labels if _is_shift(each)],
        "area": [each for each in labels if "place" in each.concepts and _is_short_list(each, _MOST_AREAS)],
        "waiting": [each for each in others if _is_waiting(each)],
        "lost_output": [each for each in others if _is_lost_output(each)],
        # Only the rows of like parts have one, so the column may be nearly empty.
        "position": [each for each in survey.filled if each.header not in used and _is_position(each)],
    }
    if assets := survey.named(roles.get("asset", ())):
        machine = Profile("", assets[-1].position, joined([each.cells for each in assets], " / "))
        fixed = [each for each in labels if each.is_fixed_by(machine)]
        fitting |= {
            "name": [each for each in fixed if _is_name(each, machine)],
            "family": [each for each in fixed if _is_family(each) and each.distinct < machine.distinct],
            "location": [each for each in fixed if _is_location(each, machine)],
            "line": _line_columns([*labels, *assets[:-1]], machine),
        }
    found = {role: (max(each, key=_detail).header,) for role, each in fitting.items() if each}
    return {role: headers for role, headers in (found | dict(stated)).items() if headers}


def with_trade(survey: Survey, roles: Roles) -> Roles:
    """A column of trades, like Mechanical and Electrical, is the subsystem where there is no other."""
    if "subsystem" in roles or "subsystem" in survey.stated:
        return roles
    used = {header for role, headers in roles.items() if role not in ("kind", "mode") for header in headers}
    for column in survey.free("kind"):
        if column.header not in used and _holds_trades(column):
            kept = {role: each for role, each in roles.items() if (role, each) != ("mode", column.headers)}
            return kept | {"subsystem": column.headers}
    return roles


def output_unit(header: str) -> str | None:
    words = spaced_words(header)
    units = entry("headers", "output_units")
    return next(
        (
            unit
            for unit in units
            if phrases("headers", "output_units", unit).is_in(words + fold(f" {header}"))
        ),
        None,
    )


def _detail(column: Profile) -> tuple[bool, int]:
    """Words are better than codes, and then the finer column than the coarser."""
    return column.holds_words, column.distinct


def _is_short_list(column: Profile, most: int) -> bool:
    return 1 < column.distinct <= min(most, column.filled_rows / 3)


def _is_shift(column: Profile) -> bool:
    return (
        "shift" in column.concepts and not column.concepts & _MACHINE and _is_short_list(column, _MOST_SHIFTS)
    )


def _is_waiting(column: Profile) -> bool:
    is_length = column.concepts & {"time", "duration"} or unit_in_header(column.header)
    is_of_stop = not column.concepts & {"mean", "planned", "date", "cost", "start", "end"}
    return "waiting" in column.concepts and bool(is_length) and is_of_stop and column.holds_amounts


def _is_lost_output(column: Profile) -> bool:
    is_lost = "stop" in column.concepts or "lost production" in spaced_words(column.header)
    is_total = not column.concepts & {"mean", "cost"} and "/" not in column.header
    return is_lost and is_total and column.holds_numbers and output_unit(column.header) is not None


def _is_position(column: Profile) -> bool:
    is_of_other = column.concepts & (_OTHER_THINGS - {"part"})
    is_headed = phrases("headers", "positions").is_in(spaced_words(column.header))
    return is_headed and not is_of_other and 1 < column.distinct < column.filled_rows


def _is_name(column: Profile, machine: Profile) -> bool:
    """A bare `Description` names the machine only if it stands beside its number, and is as fine."""
    if not column.holds_words or column.mean_words > _LONGEST_NAME_WORDS or column.concepts & _SORT:
        return False
    if machine.share_where(lambda text: any(map(str.isdigit, text))) < MOST or column.concepts & {
        "number",
        "code",
    }:
        return False
    is_as_fine = column.distinct > MOST * machine.distinct
    if column.concepts & _MACHINE:
        return is_as_fine or bool(column.concepts & {"name", "description"})
    is_beside = abs(column.position - machine.position) == 1 and not column.concepts & {"place", "line"}
    return (
        bool(column.concepts & {"name", "description"})
        and (is_beside or "tag" in column.concepts)
        and is_as_fine
    )


def _is_location(column: Profile, machine: Profile) -> bool:
    """One that holds many machines says where they are, and not what."""
    return {"tag"} <= column.concepts <= {"tag", "code"} and column.distinct > MOST * machine.distinct


def _is_family(column: Profile) -> bool:
    is_model = (
        phrases("headers", "models").is_in(spaced_words(column.header)) and "number" not in column.concepts
    )
    is_of_machines = column.concepts & _MACHINE or (
        column.concepts <= _SORT and column.distinct > 2 and column.holds_words
    )
    return is_model or bool(column.concepts & _SORT and is_of_machines)


def _line_columns(columns: Sequence[Profile], machine: Profile) -> list[Profile]:
    """Those headed as a line, or else as a place, or else as the machine that the others serve."""
    groups = [each for each in columns if _is_short_list(each, min(_MOST_AREAS, machine.distinct // 2))]
    groups = [each for each in groups if not each.concepts & (_SORT | {"model"})]
    tests: list[Callable[[Profile], object]] = [
        lambda each: "line" in each.concepts,
        lambda each: "place" in each.concepts,
        lambda each: "machine_type" in each.concepts,
    ]
    return next((found for test in tests if (found := list(filter(test, groups)))), [])


def _holds_trades(column: Profile) -> bool:
    if not (column.fill > MOST and column.holds_words and 1 < column.distinct <= _MOST_TRADES):
        return False
    is_trade = [
        phrases("values", "trades").is_in(fold(text)) and len(text.split()) <= 2 for text in column.texts
    ]
    return sum(is_trade) > 1 and column.share(is_trade) > MOST

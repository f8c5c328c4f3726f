"""The report in brief, for page one, the terminal and the email."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from wearline.reports import usage
from wearline.reports.blocks import Action, Bullets, Tile
from wearline.reports.cautions import cautions_in_brief, missing_records
from wearline.reports.changes import changes_in_words
from wearline.reports.measures import measures, named, ranked, with_unit
from wearline.reports.names import named_results
from wearline.reports.notes.missing_records import files_in_words
from wearline.reports.questions import questions_in_brief
from wearline.reports.results import Results
from wearline.reports.sections import fixes
from wearline.reports.wording import counted, day, figure, hours, label, money, percent, span, whole

TOP_ACTIONS = 5
_MOST_FIXES, _MOST_CAUTIONS, _CAUTION_LETTERS = 3, 4, 240
# With fewer failures than this, finding nothing says little.
_ENOUGH_FAILURES = 30
_FEW_DAYS = 180
_STRENGTHS = {
    "strong": "Strong evidence",
    "moderate": "Moderate evidence",
    "recorded": "Recurring loss",
    "modelled": "Modelled option",
    "weak": "Weak evidence",
}


@dataclass(frozen=True)
class Summary:
    """With any open `questions`, the report is provisional. `missing` tells of records that it has lost."""

    headline: str
    tiles: list[Tile]
    actions: list[str]
    questions: list[str] = field(default_factory=list)
    period: str = ""
    missing: list[str] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    fixes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


def summarise(results: Results) -> Summary:
    results = named_results(results)
    site = results.site_kpis()
    actions = [_in_one_line(action) for action in action_blocks(results)[:TOP_ACTIONS]]
    has_register = site is not None
    headline = _headline(results, site, bool(actions)) if has_register else _models_headline(results)
    return Summary(
        headline=" ".join(filter(None, [_missing_state(results), headline])),
        tiles=headline_tiles(results, site) if has_register else _model_tiles(results),
        actions=actions,
        questions=questions_in_brief(results),
        period=period_in_words(results),
        missing=missing_records(results),
        changes=changes_in_words(results),
        fixes=_first(_fix_accounts(results), _MOST_FIXES),
        cautions=_first(cautions_in_brief(results, _CAUTION_LETTERS), _MOST_CAUTIONS),
    )


def period_in_words(results: Results) -> str:
    """Blank where no record has a date."""
    return "".join(
        f"{day(row.first_day)} to {day(row.last_day)}" for row in results.tables["period"].itertuples()
    )


def _headline(results: Results, site: pd.Series, has_actions: bool) -> str:
    questions, withheld = len(results.tables["questions"]), _withheld(results)
    sentences = [
        f"Provisional, with {counted(questions, 'open question')}." if questions else "",
        _lines_state(results),
        _state(results, site),
        _verdict(results, site) if has_actions or not questions else "",
        f"{counted(withheld, 'action')} {'is' if withheld == 1 else 'are'} withheld for now."
        if withheld
        else "",
        fixes.fixes_in_brief(results),
    ]
    return " ".join(filter(None, sentences))


def _missing_state(results: Results) -> str:
    missing = results.tables["missing_records"].query("cause != 'rolled'")
    if missing.empty:
        return ""
    records = counted(missing["records"].sum(), "record")
    return f"Incomplete: {records} went missing from {files_in_words(missing)}."


def _fix_accounts(results: Results) -> list[str]:
    """What the report's section says of each piece of work, the latest first."""
    section = fixes.build(results)
    blocks = section.blocks if section else []
    return [line for block in blocks if isinstance(block, Bullets) for line in block.lines]


def _first(lines: list[str], most: int) -> list[str]:
    return lines[:most] + ["The report has more."] * (len(lines) > most)


def _in_one_line(action: Action) -> str:
    saved = f"may save {' and '.join(action.savings)} a year; " if action.savings else ""
    return f"{action.text} ({saved}{action.strength.lower()})"


def headline_tiles(results: Results, site: pd.Series) -> list[Tile]:
    """Those of the least available line, or else of the site."""
    if len(lines := results.line_kpis()):
        whose = "the line" if len(lines) == 1 else label(lines["unit"].iloc[0], 18)
        tiles = kpi_tiles(lines.iloc[0], results.currency, f"of {whose}")
        return sorted(tiles, key=lambda tile: tile.label != "Availability")
    machines = _machine_count(results)
    return kpi_tiles(site, results.currency, f"average of {whole(machines)} assets" if machines > 1 else "")


def _machine_count(results: Results) -> int:
    return results.rows("kpis", level="asset")["operating_h"].count()


def _lines_state(results: Results) -> str:
    lines = results.line_kpis().dropna(subset="availability")
    if lines.empty:
        return ""
    worst, best = (percent(share, 1) for share in lines["availability"].iloc[[0, -1]])
    if len(results.line_kpis()) == 1:
        return f"The line was available for {worst} of its scheduled time."
    name = label(lines["unit"].iloc[0])
    return (
        f"{name} was the least available of {counted(len(lines), 'line')}, at {worst}; the best had {best}."
    )


def _withheld(results: Results) -> int:
    return int(results.tables["headlines"]["withheld_actions"].sum())


def kpi_tiles(kpis: pd.Series, currency: str | None, availability_of: str = "") -> list[Tile]:
    """Those headline figures of a unit that the data supports."""
    run_h, bounds = figure(kpis["operating_h"]), span(kpis["mtbf_lower_h"], kpis["mtbf_upper_h"], 3)
    tiles = [
        Tile("Failures", whole(kpis["failures"]), run_h and f"in {run_h} {usage.symbol()} of running"),
        Tile("MTBF", usage.amount(kpis["mtbf_h"]), f"90% bounds {bounds} {usage.symbol()}"),
        Tile("MTTR", hours(kpis["mttr_h"], 2), f"{hours(kpis['downtime_h'])} of downtime"),
        Tile("Availability", percent(kpis["availability"], 1), availability_of or "of scheduled time"),
        Tile(
            with_unit("Recorded cost", currency),
            money(kpis["cost"], None),
            f"{money(kpis['failure_cost'], None)} on failures",
        ),
    ]
    return [tile for tile in tiles if tile.value]


def action_blocks(results: Results) -> list[Action]:
    return [
        Action(
            row.rank,
            row.action,
            _STRENGTHS[row.strength],
            row.evidence,
            row.assumption if pd.notna(row.assumption) else "",
            _savings(row, results.currency),
        )
        for row in results.tables["actions"].itertuples()
    ]


def _savings(action: Any, currency: str | None) -> list[str]:
    """Each as a range, where it has one."""
    gains = []
    if action.money_saved_per_year > 0:
        lower, upper = money(action.money_saved_lower, currency, 2), money(action.money_saved_upper, None, 2)
        amount = lower if action.money_saved_lower == action.money_saved_upper else f"{lower}–{upper}"
        gains.append(amount + ("" if currency else " in cost"))
    if action.hours_saved_per_year > 0:
        gains.append(f"{_range(action.hours_saved_lower, action.hours_saved_upper)} h")
    elif action.failures_saved_per_year > 0 and not gains:
        gains.append(f"{_range(action.failures_saved_lower, action.failures_saved_upper)} failures")
    return gains


def _range(lower: float, upper: float) -> str:
    return figure(lower, 2) if lower == upper else span(lower, upper)


def _gains(saved_money: float, saved_h: float, currency: str | None) -> list[str]:
    amounts = {
        money(saved_money, currency, 2) + ("" if currency else " in cost"): saved_money,
        hours(saved_h, 2): saved_h,
    }
    return [words for words, amount in amounts.items() if amount > 0]


def _state(results: Results, site: pd.Series) -> str:
    assets = _machine_count(results)
    text = f"{counted(assets, 'asset')} had" if assets > 1 else "The register holds"
    if results.leading_level == "line" and results.tables["assets"]["line"].notna().all():
        site, text = results.line_kpis().iloc[0], "It had" if _lines_state(results) else "The line had"
    text += f" {counted(site['failures'], 'failure')}"
    if site["downtime_h"] > 0:
        text += f" and {hours(site['downtime_h'])} of downtime"
    if not (known := measures(results)):
        return f"{text}."
    problems = results.rows("problems", is_cause=True).rename(
        columns={"problem": "unit", "cost": "failure_cost"}
    )
    for level in ("problem", "asset", "subsystem", "mode"):
        units = problems if level == "problem" else ranked(results, level, known[0])
        if len(units) > 1 and (share := units[known[0].column].iloc[0] / site[known[0].column]) >= 0.1:
            return (
                f"{text}; {named(level, units['unit'].iloc[0])} accounts for {percent(share)} of the "
                f"{known[0].noun}."
            )
    return f"{text}."


def firm_actions(results: Results) -> pd.DataFrame:
    """All but the modelled options and the things to watch."""
    actions = results.tables["actions"]
    return actions[actions["strength"].isin(["strong", "moderate", "recorded"])]


def _verdict(results: Results, site: pd.Series) -> str:
    actions, firm = results.tables["actions"], firm_actions(results)
    if not len(firm):
        if _withheld(results):
            return ""
        if (actions["strength"] == "modelled").any():
            return "Nothing stands out in the records, but the models offer options."
        if (actions["strength"] == "weak").any():
            return "Nothing is firm enough to act on yet, though some things bear watching."
        if site["failures"] < _ENOUGH_FAILURES:
            return "Nothing stands out, though so few failures could hide a problem."
        return "Nothing calls for action: the losses are small or scattered, and none is rising."
    gains = _gains(firm["money_saved_per_year"].sum(), firm["hours_saved_per_year"].sum(), results.currency)
    worth = f", which might save about {' and '.join(gains)} a year" if gains else ""
    if gains and results.days < _FEW_DAYS:
        worth += f", going by only {results.days} days"
    return f"The report gives {counted(len(firm), 'action')}{worth}."


def _models_headline(results: Results) -> str:
    systems, trees = results.tables["system_results"], results.main_tree_results()
    sentences = [
        f"{row.system} is available {_availability(row.availability)} of the time."
        for row in systems.head(2).itertuples()
    ]
    sentences += [
        f"The top event of {row.tree} has a probability of {figure(row.probability, 2)}{_at(row.time_h)}."
        for row in trees.head(2 - len(sentences)).itertuples()
    ]
    return " ".join([*sentences, "These figures come from stated rates, not from a register."])


def _model_tiles(results: Results) -> list[Tile]:
    systems = results.tables["system_results"]
    tiles = [
        Tile(label(row.system), _availability(row.availability), "availability")
        for row in systems.itertuples()
    ]
    if len(systems) == 1:
        tiles.append(Tile("First failure", hours(systems["mttff_h"].iloc[0]), "mean time from the start"))
        tiles.append(Tile("Downtime", hours(systems["downtime_h_per_year"].iloc[0], 2), "a year"))
    tiles += [
        Tile(label(row.tree), figure(row.probability, 2), f"probability of the top event{_at(row.time_h)}")
        for row in results.main_tree_results().itertuples()
    ]
    return [tile for tile in tiles if tile.value][:5]


def _availability(share: float) -> str:
    return percent(share, 1 if share < 0.99 else 2 if share < 0.999 else 3)


def _at(time_h: float) -> str:
    return f" at {time_h:,g} h" if time_h > 0 else ""

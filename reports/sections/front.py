"""Page one: how the plant is doing, its largest problems, what changed, and the things to do next."""

import math
from dataclasses import replace

from wearline.reports.blocks import (
    Action,
    Aside,
    Block,
    Bullets,
    Chart,
    Grid,
    Heading,
    Paragraph,
    Section,
    Tiles,
)
from wearline.reports.cautions import cautions_in_brief
from wearline.reports.measures import LEVEL_NAMES, measures
from wearline.reports.results import Results
from wearline.reports.scorecard import targets_in_words
from wearline.reports.sections import lines, problems
from wearline.reports.sections.monthly import overview_chart
from wearline.reports.summary import TOP_ACTIONS, action_blocks, firm_actions, summarise
from wearline.reports.wording import label

# The height of page one below its title, in millimetres.
_ROOM_MM = {"A4": 242, "Letter": 224}
_MOST_QUESTIONS = 2
# How many problems and actions to list: the first of these that fits the page.
_LISTS = ((5, TOP_ACTIONS), (3, TOP_ACTIONS), (2, TOP_ACTIONS), (3, 4), (3, 3), (0, 3), (0, 2))
LEAST_ON_PAGE_ONE = _LISTS[-1][1]
_FOR_NOW = ", as the register is read for now"
_MOST_LEADS, _MOST_CAUTIONS, _LEAST_FAILURES = 5, 2, 20


def build(results: Results, findings: list[Section]) -> Section:
    """What room is left goes to the lines, a chart, the largest losses, and the leads of the `findings`."""
    summary = summarise(results)
    actions = [replace(action, assumption="") for action in action_blocks(results)[: most_shown(results)]]
    targets = targets_in_words(results)
    leads = _leads(results, findings) if len(actions) <= 2 else []
    for_now = _FOR_NOW if summary.questions else ""
    page_mm = (
        _ROOM_MM[results.paper]
        - _lines(summary.headline, 78) * 5.8
        - (_lines(results.site_name, 38) - 1) * 9.5
    )
    charts, by_line = overview_chart(results), lines.overview(results)
    causes = results.rows("problems", is_cause=True)
    largest_losses = [] if len(causes) or len(actions) > 2 else _recent_losses(results)
    for problem_count, action_count in _LISTS:
        top_problems = problems.losses(
            results, causes.head(problem_count), f"The largest recurring problems{for_now}"
        )
        # In the order of the page, each with whether it must be there.
        parts: list[tuple[bool, list[Block]]] = [
            (True, [Aside(text) for text in summary.missing]),
            (True, _open_questions(summary.questions)),
            (True, [Tiles(summary.tiles)] if summary.tiles else []),
            (True, [Paragraph(text) for text in targets]),
            (False, by_line),
            (False, charts),
            (
                True,
                [Heading(_next_heading(results, min(action_count, len(actions)))), *actions[:action_count]]
                if actions
                else [],
            ),
            (True, top_problems),
            (True, [Heading(f"What changed{for_now}"), Bullets(summary.changes)] if summary.changes else []),
            (False, largest_losses),
            (False, [Heading("What the analyses find"), Bullets(leads)] if leads else []),
            (True, [Aside(caution) for caution in _cautions(results)]),
        ]
        room_mm = page_mm - sum(_height_mm(block) for is_needed, part in parts if is_needed for block in part)
        if room_mm >= 0:
            break
    blocks: list[Block] = []
    for is_needed, part in parts:
        height_mm = 0 if is_needed else sum(map(_height_mm, part))
        if is_needed or height_mm <= room_mm:
            blocks, room_mm = blocks + part, room_mm - height_mm
    return Section("Summary", summary.headline, blocks)


def most_shown(results: Results) -> int:
    """Things to watch come last, and are on page one only where there is nothing to do."""
    to_do = int((results.tables["actions"]["strength"] != "weak").sum())
    return min(to_do, TOP_ACTIONS) or LEAST_ON_PAGE_ONE


def _leads(results: Results, findings: list[Section]) -> list[str]:
    """A lead may give the very advice that is withheld. One that finds nothing may dispute the page."""
    if results.tables["headlines"]["withheld_actions"].any():
        return []
    leads = [section.lead for section in findings if section.lead]
    if (firm_actions(results)["kind"] != "record_causes").any() or results.tables["changes"]["is_real"].any():
        leads = [lead for lead in leads if not lead.startswith(("No ", "Nothing "))]
    return leads[:_MOST_LEADS]


def _next_heading(results: Results, shown: int) -> str:
    """It counts as the headline does."""
    ranks = firm_actions(results)["rank"]
    are_all_firm = (ranks <= shown).sum() == shown
    if are_all_firm and len(ranks) > shown:
        return f"What to do next: the first {shown} of {len(ranks)}"
    return "What to do next"


def _open_questions(questions: list[str]) -> list[Block]:
    if not questions:
        return []
    more = len(questions) - _MOST_QUESTIONS
    rest = f"Section 1 has {f'{more} more, and ' if more > 0 else ''}the choices and how to answer."
    shown = [label(question, 420) for question in questions[:_MOST_QUESTIONS]]
    return [Aside(text) for text in (*shown[:-1], f"{shown[-1]} {rest}")]


def _height_mm(block: Block) -> float:
    """A little more than the block takes in the built-in style."""
    match block:
        case Action():
            words_mm = _lines(block.text, 72) * 4.6 + _lines(block.evidence, 96) * 3.8
            return 3.6 + max(words_mm, len(block.savings) * 4.6 + 2 * 3.8)
        case Bullets():
            return sum(_lines(line, 108) * 4.6 + 1 for line in block.lines) + 1.5
        case Grid():
            return 16 + 5.6 * max(map(len, block.columns.values()))
        case Paragraph():
            return 2 + _lines(block.text, 108) * 4.6
        case Aside():
            return 7 + _lines(block.text, 118) * 4.2
    return {Tiles: 25, Chart: 53, Heading: 10}[type(block)]


def _lines(text: str, letters_per_line: int) -> int:
    return math.ceil(len(text) / letters_per_line)


def _recent_losses(results: Results) -> list[Block]:
    """Where effort would count most, for a site whose remarks show no problems."""
    months, known = results.tables["monthly_kpis"], measures(results)
    last_months = results.rows("monthly_kpis", level="site").dropna(subset="operating_h")["month"].tail(12)
    for level in ("subsystem", "mode", "asset") if known else ():
        recent = months[(months["level"] == level) & months["month"].isin(last_months)]
        recent = recent[~recent["unit"].isin(results.rows("assets", is_catch_all=True)["asset"])]
        totals = recent.groupby("unit", observed=True)[["downtime_h", "failure_cost", "failures"]].sum()
        worst = totals[totals[known[0].column] > 0].nlargest(5, known[0].column)
        if len(worst) > 1 and totals["failures"].sum() >= _LEAST_FAILURES:
            columns = {LEVEL_NAMES[level][0].capitalize(): [label(name, 40) for name in worst.index]}
            columns |= {
                each.noun.capitalize(): [each.show(value) for value in worst[each.column]] for each in known
            }
            when = f" of the last {len(last_months)} months" if len(last_months) == 12 else ""
            if len(results.tables["questions"]):
                return [Grid(f"The largest losses{when}{_FOR_NOW}", columns)]
            return [Grid(f"Where effort would count most: the largest losses{when}", columns)]
    return []


def _cautions(results: Results) -> list[str]:
    """The first sentence of the first warnings."""
    if not (warnings := cautions_in_brief(results, 130)):
        return []
    firsts = warnings[:_MOST_CAUTIONS]
    more = f", and {len(warnings) - len(firsts)} more" if len(warnings) > len(firsts) else ""
    return [f"Check before you spend: {' '.join(firsts)} Data quality has the details{more}."]

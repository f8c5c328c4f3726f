"""With a sheet for each machine, or one for planned work, the sheet's name stands for a column."""

from dataclasses import replace

from wearline.transforms.records.log import Log
from wearline.transforms.values.kinds import built_in_kind
from wearline.transforms.vocabulary import fold, phrases


def with_sheet_names(logs: list[Log]) -> list[Log]:
    names = [log.table.sheet or "" for log in logs]
    if len(set(names)) < 2:
        return logs
    kinds = [(built_in_kind(name) or ("",))[0] for name in names]
    if all("asset" not in log.roles for log in logs) and may_name_assets(names):
        return [replace(log, implied={"asset": name}) for log, name in zip(logs, names, strict=True)]
    return [
        replace(log, implied={"kind": name}) if kind == "planned" and "kind" not in log.roles else log
        for log, name, kind in zip(logs, names, kinds, strict=True)
    ]


def may_name_assets(names: list[str]) -> bool:
    return len(set(names)) > 1 and all(_may_name_asset(name) and not built_in_kind(name) for name in names)


def _may_name_asset(name: str) -> bool:
    rest = phrases("values", "months").removed_from(
        phrases("values", "plain_sheet_names").removed_from(fold(name))
    )
    return any(letter.isalpha() for letter in rest)

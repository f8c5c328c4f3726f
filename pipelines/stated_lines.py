"""Matches the `lines` of the settings to the site's assets."""

import re
from collections.abc import Mapping, Sequence

from wearline.pipelines.inputs.machines import counted_under
from wearline.pipelines.settings.validation import nearest
from wearline.pipelines.site import Site
from wearline.transforms.names import name_key


def stated_lines(
    site: Site, patterns: Mapping[str, Sequence[str]], assets: Sequence[str]
) -> dict[str, list[str]]:
    line_of: dict[str, str] = {}
    for line, written in patterns.items():
        for pattern in (counted_under(site, each) for each in written):
            matches = re.compile(".*".join(re.escape(part and name_key(part)) for part in pattern.split("*")))
            members = [asset for asset in assets if matches.fullmatch(name_key(asset))]
            if not members:
                suggestion = nearest(pattern, assets)
                mend = f"The nearest is `{suggestion}`." if suggestion else "Spell it as the register does."
                raise site.refusal(["lines", line], f"no asset with dated stops is called `{pattern}`", mend)
            for asset in members:
                if line_of.setdefault(asset, line) != line:
                    cause = f"`{asset}` is in both {line_of[asset]} and {line}"
                    mend = "Keep it in one. For a machine that two lines share, draw them under `systems`."
                    raise site.refusal(["lines", line], cause, mend)
    return {line: [asset for asset in line_of if line_of[asset] == line] for line in patterns}

"""Settings for fault trees."""

from wearline.pipelines.settings.base import Section


class FaultTree(Section):
    pass

"""Settings for system availability models."""

from wearline.pipelines.settings.base import Section


class System(Section):
    pass

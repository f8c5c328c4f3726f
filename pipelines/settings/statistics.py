"""Settings for maintenance intervals and mixtures."""

from wearline.pipelines.settings.base import Section


class Maintenance(Section):
    pass


class Mixture(Section):
    pass

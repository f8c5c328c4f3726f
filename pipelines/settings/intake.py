"""Settings for reading registers."""

from wearline.pipelines.settings.base import Section


class Register(Section):
    pass


class Quality(Section):
    pass

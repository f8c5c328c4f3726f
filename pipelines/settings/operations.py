"""Settings for unattended runs."""

from wearline.pipelines.settings.base import Section


class Email(Section):
    pass


class Retention(Section):
    pass


Cron = str

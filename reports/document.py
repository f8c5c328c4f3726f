"""The order of the report's sections."""

from wearline.reports.page import Document
from wearline.reports.results import Results
from wearline.reports.sections import belts, data_quality, fault_trees, life, systems, trends

SECTIONS = (trends, life, belts, systems, fault_trees, data_quality)


def compose(results: Results) -> Document:
    sections = [section for module in SECTIONS if (section := module.build(results))]
    return Document(results.site_name, "", sections)

"""Rewrites Matplotlib's SVG in a plainer form, which the PDF renderer draws faster."""

import re
from xml.etree import ElementTree

_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
# Labels are laid out in DejaVu Sans, the widest of these, so they fit in whichever the page finds.
_FONTS = "'Open Sans', 'Segoe UI', 'Helvetica Neue', 'DejaVu Sans', sans-serif"
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def plain_svg(svg: str) -> str:
    """Styles become attributes, groups that do nothing go, and paths keep two decimals."""
    root = ElementTree.fromstring(printable(svg))
    _simplify(root)
    root.attrib |= {"xmlns": _SVG, "xmlns:xlink": _XLINK, "stroke-linejoin": "round", "font-family": _FONTS}
    return ElementTree.tostring(root, encoding="unicode")


def printable(markup: str) -> str:
    return _CONTROL_CHARACTERS.sub(" ", markup)


def _simplify(element: ElementTree.Element) -> None:
    element.tag, element.tail = element.tag.removeprefix(f"{{{_SVG}}}"), None
    attributes = element.attrib
    for declaration in filter(None, attributes.pop("style", "").split(";")):
        name, _, value = (part.strip() for part in declaration.partition(":"))
        if name != "font-family":
            attributes[name] = value
    if link := attributes.pop(f"{{{_XLINK}}}href", None):
        attributes["xlink:href"] = link
    if "d" in attributes:
        attributes["d"] = " ".join(re.sub(r"(\.\d\d)\d+", r"\1", attributes["d"]).split())
    children: list[ElementTree.Element] = []
    for child in element:
        _simplify(child)
        if child.tag == "g" and set(child.attrib) <= {"id"}:
            children += child
        elif child.tag != "style":
            children.append(child)
    element[:] = children

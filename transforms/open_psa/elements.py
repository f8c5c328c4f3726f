"""Reads an XML file within limits, into elements that know their line. No entity is expanded or fetched."""

from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from wearline.transforms.errors import InputError

MAX_BYTES = 10_000_000
MAX_DEPTH = 100


@dataclass(frozen=True)
class Element:
    """`children` leaves out the `label` and `attributes`, which only describe."""

    tag: str
    attributes: dict[str, str]
    place: str
    children: list["Element"] = field(default_factory=list)
    label: list[str] = field(default_factory=list)

    def required(self, attribute: str) -> str:
        if not (value := self.attributes.get(attribute, "").strip()):
            raise InputError(self.place, f"<{self.tag}> has no `{attribute}`", "Add it.")
        return value

    def exactly(self, count: int) -> list["Element"]:
        """The children, which must be so many."""
        if len(self.children) != count:
            name = f" `{self.attributes['name']}`" if "name" in self.attributes else ""
            cause = f"<{self.tag}>{name} holds {len(self.children)} elements"
            raise InputError(self.place, cause, f"Give it {count}.")
        return self.children

    def only(self, tag: str) -> "Element":
        """The one child of this tag."""
        found = [child for child in self.children if child.tag == tag]
        if len(found) != 1:
            raise InputError(self.place, f"<{self.tag}> holds {len(found)} of <{tag}>", "Give it one.")
        return found[0]

    def whole(self, attribute: str) -> int:
        value = self.required(attribute)
        if not value.isdecimal() or len(value) > 9:
            raise InputError(self.place, f"`{attribute}` is `{value[:20]}`", "Give a whole number.")
        return int(value)

    def truth(self) -> bool:
        if (value := self.required("value")) not in ("true", "false"):
            raise InputError(self.place, f"the constant is `{value}`", "Make it true or false.")
        return value == "true"

    def unsupported(self, mend: str) -> InputError:
        return InputError(self.place, f"<{self.tag}> is not supported here", mend)


class _Builder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.open = [Element("", {}, str(path))]
        self.parser = DefusedXMLParser(target=self)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        place = f"{self.path}, line {self.parser.parser.CurrentLineNumber}"
        if len(self.open) > MAX_DEPTH:
            raise InputError(place, f"elements are nested over {MAX_DEPTH} deep", "Name the inner gates.")
        self.open.append(Element(tag.rpartition("}")[2], attributes, place))

    def data(self, text: str) -> None:
        if self.open[-1].tag == "label":
            self.open[-2].label.append(text)

    def end(self, _: str) -> None:
        if (element := self.open.pop()).tag not in ("label", "attributes") or len(self.open) == 1:
            self.open[-1].children.append(element)

    def close(self) -> Element:
        return self.open[0].children[0]


def read_elements(path: Path) -> Element:
    """The root element of a file."""
    try:
        if path.stat().st_size > MAX_BYTES:
            cause = f"the file is too large: it has over {MAX_BYTES:,} bytes"
            raise InputError(str(path), cause, "Split it into smaller trees.")
        parser = _Builder(path).parser
        parser.feed(path.read_bytes())
        return parser.close()
    except OSError as error:
        raise InputError(
            str(path), f"it can't be read ({error.strerror})", "Check its permissions."
        ) from None
    except DefusedXmlException:
        cause = "it declares an XML entity, and entities are never expanded"
        raise InputError(str(path), cause, "Remove the DOCTYPE, and write the entities out.") from None
    except (ParseError, LookupError, ValueError) as error:
        cause = f"this is not valid XML ({error})"
        raise InputError(str(path), cause, "Export it again as Open-PSA MEF, in UTF-8.") from None

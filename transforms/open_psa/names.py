"""The names that a model defines, and what a name means where it is used."""

from dataclasses import dataclass, field

from wearline.transforms.errors import InputError
from wearline.transforms.open_psa.elements import Element


@dataclass(frozen=True)
class Definition:
    """`scope` is the fault tree and components that it is in, each followed by a dot."""

    element: Element
    scope: str


@dataclass
class Names:
    """A public definition goes by its own name, and a private one by its whole path."""

    definitions: dict[str, Definition] = field(default_factory=dict)
    _by_path: dict[str, str] = field(default_factory=dict)

    def define(self, element: Element, scope: str, is_private: bool) -> str:
        path = scope + element.required("name")
        name = path if is_private else element.required("name")
        if name in self.definitions:
            mend = f"Rename it or remove it; the first is at {self.definitions[name].element.place}."
            raise InputError(element.place, f"`{name}` is defined twice", mend)
        self.definitions[name], self._by_path[path] = Definition(element, scope), name
        return name

    def resolve(self, reference: Element, scope: str) -> str:
        """What a reference names: the definition in its own scope, or else a public one, or a whole path."""
        written = reference.required("name")
        name = self._by_path.get(scope + written) or self._by_path.get(written, written)
        if name not in self.definitions:
            cause = f"the {reference.tag.replace('-', ' ')} `{written}` is not defined"
            mend = "Define it, mend its name, or list the file that defines it under `file`."
            raise InputError(reference.place, cause, mend)
        return name

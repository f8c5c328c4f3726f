"""What every part of the settings shares."""

from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict

_Item = TypeVar("_Item")


class Section(BaseModel):
    """A mapping in `site.yaml`. Each field has a description, from which the docs are made.

    A validator raises ValueError("the cause. The mend."), and the loader adds the line.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


OneOrMore = Annotated[list[_Item], BeforeValidator(_listed)]

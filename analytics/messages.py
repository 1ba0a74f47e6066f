"""Text that the analyses address to a person, kept as a template so that it can be translated."""

from typing import Any


class Remark:
    """Something to know about a result: an English template and the values that fill it."""

    def __init__(self, template: str, /, **values: Any) -> None:
        self.template = template
        self.values = values

    def __str__(self) -> str:
        return self.template.format(**self.values)


class InputError(Remark, ValueError):
    """An argument that an analysis cannot use. The message names the cause and the remedy."""


def phrase(text: str) -> str:
    """Mark a label for translation, which happens where it is shown."""
    return text

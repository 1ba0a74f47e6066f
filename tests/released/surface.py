"""Describing the public surface, in the form that the files beside this one keep it."""

import dataclasses
import inspect
from functools import reduce
from importlib import import_module
from typing import Literal, get_args, get_origin


def resolve(name):
    """The object that `module:Name.attribute` stands for; True for a field with no default."""
    module, _, path = name.partition(":")
    *owners, last = path.split(".")
    owner = reduce(getattr, owners, import_module(module))
    if dataclasses.is_dataclass(owner) and last in {f.name for f in dataclasses.fields(owner)}:
        return getattr(owner, last, True)
    return getattr(owner, last)


def arguments(function):
    """Each argument's name, how it is passed, and its default where that is a plain value."""
    described = []
    for parameter in inspect.signature(function).parameters.values():
        one = {"name": parameter.name, "kind": parameter.kind.name.lower()}
        if parameter.default is not parameter.empty:
            plain = isinstance(parameter.default, str | int | float | None)
            one["default"] = repr(parameter.default) if plain else "..."
        described.append(one)
    return described


def commands(command, path=()):
    """Each command's flags and positional arguments, with their choices where they have any."""
    flags = {
        flag: sorted(_choices(parameter.type_descriptor.annotation))
        for parameter in command.params
        for flag in (*parameter.opts, *parameter.secondary_opts)
    }
    found = {" ".join(path): flags}
    for name, subcommand in getattr(command, "commands", {}).items():
        found |= commands(subcommand, (*path, name))
    return found


def _choices(annotation):
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for part in get_args(annotation) for choice in _choices(part)]

"""Makes `help` show a call's overloads as the curses manual would: ``addstr([y, x,] text, attr)``."""

import inspect
import re
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any, Self, TypeVar, get_overloads

_Class = TypeVar("_Class", bound=type)


def bracketed(forms: Sequence[Sequence[str]]) -> str:
    """The longest list of parameters, with brackets round each run that some of the others leave out."""
    longest: Sequence[str] = max(forms, key=len)
    runs = groupby(longest, key=lambda parameter: [parameter in form for form in forms])
    text = " ".join(("{}," if all(present) else "[{},]").format(", ".join(run)) for present, run in runs)
    return re.sub(r",(]?)$", r"\1", text)


class _Forms(inspect.Signature):
    """It prints as the overloads. Its parameters stay the implementation's, so `bind` and mocks accept every form."""

    overloads: Sequence[Callable[..., object]] = ()

    def replace(self, **changes: Any) -> Self:
        changed = super().replace(**changes)
        changed.overloads = self.overloads
        return changed

    def format(self, **_layout: object) -> str:
        """What `help` calls from Python 3.13 on."""
        return str(self)

    def __str__(self) -> str:
        forms = [inspect.signature(overload, eval_str=True) for overload in self.overloads]
        parameters = bracketed([[*map(str, form.parameters.values()), "/"][1:] for form in forms])
        receiver = "self, " if "self" in self.parameters else ""
        result = inspect.formatannotation(forms[0].return_annotation)
        text = f"({receiver}{parameters}) -> {result}".replace("Ellipsis", "...")
        return re.sub(r"asynccurses[\w.]*\.", "", text)


def shows_forms(owner: _Class) -> _Class:
    """For a class with overloads. Its methods are not wrapped, so a call costs no more."""
    for method in vars(owner).values():
        if inspect.isfunction(method) and (overloads := get_overloads(method)):
            signature = _Forms.from_callable(method)
            signature.overloads = overloads
            vars(method)["__signature__"] = signature
    return owner

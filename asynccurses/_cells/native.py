"""What the modules that mypyc compiles (see hatch_build.py) need to tell it."""

from typing import TYPE_CHECKING, Any, TypeAlias

#: An attribute on its way to or from a cell. Given `int`, mypyc would unpack it and make a new object for each cell;
#: equal attributes must stay one object, which keeps rows small and lets them be compared at memory speed.
Attr: TypeAlias = Any

if TYPE_CHECKING:
    from mypy_extensions import mypyc_attr as mypyc_attr
else:  # it is read only when compiling, so nothing need be installed

    def mypyc_attr(**_):
        return lambda cls: cls

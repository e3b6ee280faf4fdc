"""The one record of the terminal's modes, which gives the undo for every way of leaving."""

from .._render.sequences import Switch

# Switching these on twice, or off twice, is not the same as once.
_STACKED = ("screen", "keyboard", "saved title")


class Modes:
    def __init__(self) -> None:
        self._wanted: dict[str, Switch] = {}
        self._overrides: dict[str, Switch | None] = {}
        self._active: dict[str, Switch] = {}
        self._earlier_undos: dict[str, None] = {}
        #: The terminal has not been told of all that is wanted.
        self.changed = False

    def is_wanted(self, name: str) -> bool:
        return name in self._wanted

    def is_active(self, name: str) -> bool:
        return name in self._active

    def want(self, name: str, switch: Switch | None) -> None:
        if self._wanted.get(name) != switch:
            if switch:
                self._wanted[name] = switch
            else:
                del self._wanted[name]
            self.changed = True

    def wanted(self, name: str) -> Switch | None:
        return self._wanted.get(name)

    def override(self, modes: dict[str, Switch | None] | None) -> None:
        """A driver's modes take the place of those wanted under the same names, until None is given."""
        self._overrides = {} if modes is None else self._overrides | modes
        self.changed = True

    def doubt(self) -> None:
        """Another program has had the terminal, so even modes that we never switched off must go on again."""
        self._active = {name: switch for name, switch in self._active.items() if name in _STACKED}
        self.changed = True

    def switch_on(self) -> str:
        modes = {"screen": None, **self._wanted, **self._overrides}
        return self._switch_to({name: new for name, new in modes.items() if new})

    def switch_off(self) -> str:
        return self._switch_to({})

    def every_undo(self) -> str:
        """For when it is not known which of the earlier commands arrived."""
        return "".join(self._earlier_undos)

    def _switch_to(self, modes: dict[str, Switch]) -> str:
        """Modes go off in the reverse of the order they came on: kitty's flags belong to one screen."""
        active, self._active, self.changed = self._active, modes, False
        ended = [old.off for name, old in reversed(active.items()) if name not in modes or modes[name].off != old.off]
        if active.get("screen") != modes.get("screen") and "keyboard" in active:
            ended.insert(0, active.pop("keyboard").off)
        self._earlier_undos |= {new.off: None for name, new in modes.items() if name not in _STACKED}
        return "".join(dict.fromkeys(ended)) + "".join(new.on for name, new in modes.items() if new != active.get(name))

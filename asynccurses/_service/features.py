"""What programs are told of a terminal."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class Features:
    """What is known of a terminal. The fields from `answered` on are filled in when it has answered."""

    term: str
    terminfo: str
    encoding: str
    colors: int
    truecolor: bool
    hyperlinks: bool
    styled_underlines: bool
    answered: bool = False
    version: str | None = None
    synchronized_output: bool = False
    grapheme_clusters: bool = False
    in_band_resize: bool = False
    kitty_keyboard: bool = False
    #: Whether it draws East Asian Ambiguous characters two columns wide; None unless that has been measured.
    wide_ambiguous: bool | None = None

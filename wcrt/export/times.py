"""How much room text takes in Times, for the formats that another program lays out."""

import unicodedata

from wcrt.export.style import words_of

_THOUSANDTHS = {
    250: " \u00a0.,|'",
    278: ":;/\\ijlt",
    333: "!()[]-`‘’Ifr²",
    389: "Js",
    444: '"“”?acez',
    500: "0123456789#$*_{}–†bdghknopquvxy",
    564: "+<=>−×≤≥±FPSα",
    611: "ELTZ",
    667: "BCR",
    722: "ADGHKNOQUVXYw",
    833: "%&m",
    944: "@MW",
}
_EMS = {character: width / 1000 for width, characters in _THOUSANDTHS.items() for character in characters}
LINE = 1.15  # the height of a line, in ems


def _other(character: str) -> float:
    plain = unicodedata.normalize("NFD", character)[0]
    if plain in _EMS:
        return _EMS[plain]
    return 0.56 if character.islower() else 0.75 if character.isupper() else 1


def ems(text: str) -> float:
    return sum(_EMS.get(character) or _other(character) for character in text)


def roomy_ems(text: str) -> float:
    """With a little to spare, since a number that is a hair too wide for its cell is broken."""
    return 1.04 * ems(text)


def count_lines(text: str, width: float, measure_as: str = "") -> int:
    """In a column `width` ems wide. With `measure_as`, every character is as wide as that one."""
    lines, used = 1, 0.0
    for word in words_of(text):
        size = ems(measure_as) * len(word) if measure_as else ems(word)
        if used and used + size > width:
            lines, used = lines + 1, 0
        whole, size = divmod(size, width) if size > width else (0, size)
        lines, used = lines + int(whole), used + size + ems(measure_as or " ")
    return lines

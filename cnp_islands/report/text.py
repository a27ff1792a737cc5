"""Users' text and numbers, as a page or an XML file can hold them."""

import re

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def plain(value: object) -> str:
    """Control codes are spelled out, as in `\\x1b`."""
    return _NOT_XML.sub(lambda found: ascii(found[0])[1:-1], str(value))


def shortened(value: object, length: int) -> str:
    text = " ".join(plain(value).split())
    return text if len(text) <= length else text[: length - 1] + "…"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percentage(part: float, whole: float) -> str:
    """With enough decimals that a little never reads as none, nor most as all."""
    share = part / whole if whole else 0.0
    for decimals in range(0 if 0.0995 <= share <= 0.99 or share > 1 else 1, 12):
        text = f"{100 * share:,.{decimals}f}"
        if text.strip("0.") and float(text.replace(",", "")) != 100:
            return f"{text}%"
    return f"{share:.0%}"

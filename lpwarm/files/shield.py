"""Signs within a name, as HiGHS's parser sees them: ``native/text/lp.h`` makes letters of them."""

_SHIFT, _SIGNS = 0x10FF00, " :+-*^<>=[].0123456789"


def shielded(signs: str) -> str:
    """The letters that stand for these."""
    return "".join(chr(_SHIFT + ord(sign)) for sign in signs)


def unshielded(text: str) -> str:
    """``text`` with its signs back."""
    for sign in "" if text.isascii() else _SIGNS:
        text = text.replace(shielded(sign), sign)
    return text

"""How many arguments a list of parameters takes, in the notation of the tables."""


def counts(words, most):
    """The numbers of positional arguments below `most`."""
    least, spare, is_optional = 0, 0, False
    for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
        if word == "#:key" and not after.startswith("["):  # Guile's, and not a keyword of Racket's
            break
        is_optional |= word == "#:optional"
        if word in (".", "#:rest", "...", "...+"):
            spare = most
        elif word.startswith("#:") or before in (".", "#:rest") or after == "...":
            continue
        elif not before.startswith("#:") or before == "#:optional":
            spare += is_optional or word.startswith("[")
            least += not (is_optional or word.startswith("["))
    return set(range(least, min(least + spare + 1, most)))

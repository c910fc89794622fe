"""Models that the tests of several formats share."""


def events(count, stem="e"):
    return [f"{stem}{i}" for i in range(count)]

"""Comparing a stored file with what today's code makes of it."""


def holds(opened, stored):
    """Later versions may add fields, and may lose none."""
    if isinstance(stored, dict):
        return all(key == "version" or holds(opened[key], stored[key]) for key in stored)
    if isinstance(stored, list):
        return all(holds(*pair) for pair in zip(opened, stored, strict=True))
    return opened == stored

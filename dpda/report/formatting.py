"""Numbers and names for the eye."""

LONGEST_LABEL = 24


def rounded(value: float) -> float:
    """Full precision would double the size of a page."""
    return float(f"{value:.6g}")


def figure(value: float) -> str:
    """Five significant digits, and no exponent for a number of everyday size."""
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e12 else f"{value:,.5g}"


def shortened(name: str) -> str:
    return name if len(name) <= LONGEST_LABEL else name[: LONGEST_LABEL - 1] + "…"

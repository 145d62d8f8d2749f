"""Data and pure functions: the plan, utilities, envelopes and reports."""

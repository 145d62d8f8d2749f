"""Timed replays: steps are made at their times, and what counts is the utility in force."""

"""Programs that all nodes run in lockstep, and agreement over a spanning tree."""

"""Running the nodes on this machine: as processes, in memory, or in a lab."""

"""What a run keeps on disk: the run folder, and the network, records and result in it."""

"""Traffic classes as arrays, their next hops, and sweeps along those."""

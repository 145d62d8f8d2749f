"""One node of the network. It knows its own links and flows, and its neighbours."""

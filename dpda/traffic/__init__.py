"""Using a network that carries packets: entering its nodes, cutting its links, measuring it."""

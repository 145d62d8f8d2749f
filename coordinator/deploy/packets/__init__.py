"""A machine's side of carrying packets. See `docs/packets.md`.

    hosts ── machine ══ veth ══ node's namespace ══ a VXLAN tunnel for each link

A node is a router in a namespace of its own, as in the lab, and can touch nothing outside it. It
writes down what it needs of its machine, and `guest.Guest` provides that. Every route leads to the
veth, and so goes with the namespace however the processes end.
"""

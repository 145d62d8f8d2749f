"""The socket at which applications open flows. `docs/flows.md` describes what it answers."""

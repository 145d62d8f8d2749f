"""What the collector needs of whatever makes a timed timeline's steps."""

from typing import Protocol

from node_daemon.model.reports import Stamped


class Player(Protocol):
    """Its clock starts at the run's first result. No other is stored until its last step."""

    @property
    def due(self) -> float:
        """When to call `play` next, on the engine's clock. Infinite after the last step."""

    @property
    def nodes_have_moved(self) -> bool:
        """Whether what is in force was found for the links as the latest step left them."""

    def play(self, now: float) -> None:
        """Change the collector's network by the steps that are due."""

    def hear(self, node: str, stamped: Stamped, now: float) -> None: ...

    def stop(self) -> None:
        """Make no more steps, and leave the collector's network fit to be stored."""

"""Messages and ticks in, messages out: epochs, resends, write-offs and the wire format."""

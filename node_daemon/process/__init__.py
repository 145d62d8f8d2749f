"""The node as a process: its config files, its sockets, and its talk with the collector."""

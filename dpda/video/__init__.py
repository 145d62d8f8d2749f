"""Serving HLS video to stock players, with a flow for each viewer. Start at `server.py`."""

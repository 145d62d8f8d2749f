"""Stock GStreamer players in labs, with dpda and without. It needs what `make video` needs."""

"""Stock GStreamer players in labs, with dpda and without. It needs what `make video` needs."""


def main() -> None:
    from benchmarks.video.report import benchmark  # here, so that a server's start stays quick

    benchmark()

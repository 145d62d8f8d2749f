"""The `dpda` command."""

import sys


def main() -> None:
    # A node is one of hundreds of processes, so it skips the command line's libraries.
    match sys.argv[1:]:
        case ["node", config] if not config.startswith("-"):
            from node_daemon.__main__ import main as run_node

            sys.exit(run_node([config]))
        case _:
            from dpda.cli import cli

            cli(prog_name="dpda")


if __name__ == "__main__":
    main()

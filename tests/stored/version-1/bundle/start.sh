#!/bin/sh
# Starts this machine's part of the run. Set DPDA if the dpda command is not on the PATH.
exec "${DPDA:-dpda}" deploy start -- "$(dirname -- "$0")"

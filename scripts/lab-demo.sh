#!/bin/sh
# Abilene as Linux routers, measured with its allocation and without. The argument is `dpda`.
set -eu
dpda=$1
folder=runs/lab-$(date +%Y%m%d-%H%M%S)-$$

"$dpda" run abilene --engine lab --rate-scale 0.1 --keep-running --out "$folder" > /dev/null &
lab=$!
trap 'kill "$lab" 2> /dev/null && wait' EXIT
trap 'exit 130' INT TERM

until [ -e "$folder/result.json" ]; do
    kill -0 "$lab" 2> /dev/null || exit 1  # it has said why
    sleep 0.2
done
"$dpda" traffic "$folder" > /dev/null
tables=$("$dpda" traffic "$folder" --unmanaged)
"$dpda" stop "$folder" > /dev/null
wait "$lab"
trap - EXIT
printf '\n%s\n' "$tables"

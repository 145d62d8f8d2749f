#!/bin/sh
# Build the image. Without a registry, build it on a stand-in for the base, from Debian's packages.
#
#   DPDA_IMAGE  the tag to give it (dpda:local)
#   DPDA_BASE   the base image (the Dockerfile's), or `stand-in` to ask no registry
#   PYTHON      an interpreter with pip, to download the wheels (python3)
set -eu
cd "$(dirname "$0")/.."

image=${DPDA_IMAGE:-dpda:local}
base=${DPDA_BASE:-$(sed -n 's/^ARG BASE=//p' Dockerfile)}
python=${PYTHON:-python3}

say() { printf '%s\n' "$*" >&2; }
fail() { say "error: $*"; exit 1; }
have_image() { docker image inspect "$1" > /dev/null 2>&1; }

# This machine's own release, so that the wheels that pip picks here also fit there.
make_base() {
    [ "$(id -u)" = 0 ] || fail "making the stand-in base needs root"
    command -v debootstrap > /dev/null || fail "making the stand-in base needs debootstrap"
    # shellcheck disable=SC2016  # apt expands it
    mirror=$(apt-get indextargets --format '$(REPO_URI)' "Release: $release" 'Component: main' | head -n 1)
    [ -n "$mirror" ] || fail "apt knows no mirror for $release; run apt-get update"
    say "making $1 with debootstrap"
    root=$scratch/root
    debootstrap --variant=minbase --include="$packages" \
        "$release" "$root" "$mirror" > "$scratch/log" 2>&1 \
        || fail "debootstrap failed: $(tail -n 5 "$scratch/log")"
    # Documents and apt's caches go, and so does what describes this machine.
    tar -C "$root" -c \
        --exclude='./usr/share/doc/*' --exclude='./usr/share/man/*' --exclude='./usr/share/locale/*' \
        --exclude='./var/cache/apt/*' --exclude='./var/lib/apt/lists/*' --exclude='./var/log/*' \
        --exclude=./etc/apt/sources.list --exclude=./etc/resolv.conf --exclude=./etc/hostname \
        -f "$scratch/root.tar" .
    docker import --change 'ENV PATH=/usr/local/bin:/usr/bin:/bin LANG=C.UTF-8' \
        "$scratch/root.tar" "$1" > /dev/null
}

# The base with a folder of wheels, and pip told to look nowhere else.
make_builder() {
    say "making $1 from downloaded wheels"
    version=$(docker run --rm --network none "$base" python3 -c \
        'import platform; print(platform.python_version())')
    "$python" -m pip download --quiet --only-binary :all: --python-version "$version" \
        --dest "$scratch/builder/wheels" --requirement "$scratch/requirements.txt" setuptools
    printf '%s\n' "FROM $base" 'COPY wheels /wheels' 'ENV PIP_NO_INDEX=1 PIP_FIND_LINKS=/wheels' \
        > "$scratch/builder/Dockerfile"
    docker build --quiet --force-rm --tag "$1" "$scratch/builder" > /dev/null
}

docker info > /dev/null 2>&1 || fail "no Docker engine answers; is it installed, running and yours to use?"

if [ "$base" != stand-in ]; then
    if have_image "$base" || docker pull "$base"; then
        exec docker build --force-rm --build-arg "BASE=$base" --tag "$image" .
    fi
    say "cannot pull $base, so a stand-in takes its place"
fi

command -v apt-get > /dev/null || fail "the stand-in base can be made only where apt is"
scratch=$(mktemp -d)
trap 'rm -rf --one-file-system "$scratch"' EXIT
trap 'exit 130' INT TERM

release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
# Python, and the tools with which nodes carry packets.
packages=python3-venv,python3-pip,iproute2,nftables,iperf3,iputils-ping,traceroute
base=dpda-stand-in:$release-$(echo "$packages" | cksum | cut -d " " -f 1)
have_image "$base" || make_base "$base"

"$python" scripts/image_requirements.py > "$scratch/requirements.txt"
builder=$base-wheels-$(cksum < "$scratch/requirements.txt" | cut -d ' ' -f 1)
have_image "$builder" || make_builder "$builder"

docker build --force-rm --network none --build-arg "BASE=$base" --build-arg "BUILDER=$builder" \
    --tag "$image" .

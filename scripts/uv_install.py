"""`pip install ARGUMENTS`, done by uv, which takes half the time but does not read pip's settings.

They are handed on. If one has no counterpart here, or uv is not to be had, pip does the work.
"""

import ast
import os
import subprocess
import sys
from importlib.util import find_spec

PIP = [sys.executable, "-m", "pip"]
# uv's variable for each of pip's settings, and what stands between several values.
VARIABLES = {
    "index-url": ("UV_DEFAULT_INDEX", " "),
    "extra-index-url": ("UV_EXTRA_INDEX_URL", " "),
    "find-links": ("UV_FIND_LINKS", ","),
    "constraint": ("UV_CONSTRAINT", " "),
    "trusted-host": ("UV_INSECURE_HOST", " "),
    "cert": ("SSL_CERT_FILE", " "),
    "client-cert": ("SSL_CLIENT_CERT", " "),
}
HARMLESS = {"disable-pip-version-check", "progress-bar", "require-virtualenv", "root-user-action"}


def pip_settings() -> dict[str, str]:
    listing = subprocess.check_output([*PIP, "config", "list"], text=True)
    entries = [line.split("=", 1) for line in listing.splitlines()]
    return {
        key.removeprefix(section): ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")  # the last wins
        for key, value in entries
        if key.startswith(section)
    }


def uv_variables(settings: dict[str, str]) -> dict[str, str] | None:
    variables = {"UV_INDEX_STRATEGY": "unsafe-best-match"}  # as pip treats several indexes
    for name, value in settings.items():
        if name in VARIABLES:
            variable, between = VARIABLES[name]
            variables[variable] = between.join(map(os.path.expanduser, value.split()))
        elif name in ("timeout", "default-timeout"):
            variables["UV_HTTP_TIMEOUT"] = str(max(round(float(value)), 1))
        elif name == "no-cache-dir":
            variables["UV_NO_CACHE"] = "1"
        elif name not in HARMLESS:
            return None
    return variables


def has_uv() -> bool:
    return bool(find_spec("uv")) or not subprocess.call([*PIP, "install", "--quiet", "uv"])


def main(arguments: list[str]) -> int:
    variables = uv_variables(pip_settings())
    if variables is None or not has_uv():
        return subprocess.call([*PIP, "install", "--quiet", "--no-compile", *arguments])
    uv = [sys.executable, "-m", "uv", "pip", "install", "--python", sys.executable]
    return subprocess.call([*uv, *arguments], env=os.environ | variables)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

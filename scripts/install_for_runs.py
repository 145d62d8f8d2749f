"""Make a virtual environment in which dpda can run networks, as quickly as pip allows.

`make demo` calls this with the environment's folder. `make install` adds everything else.
"""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from image_requirements import run_requirements

# No other library that a run needs depends on these, so the two sets can be installed at once.
NUMERICAL = ("numpy", "scipy", "scs")


def main(folder: Path) -> None:
    began = time.monotonic()
    python = folder / "bin" / "python"

    def install(what: str, *arguments: str) -> None:
        pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        # pip would call the libraries that are left out on purpose a conflict.
        subprocess.run([*pip, "--no-compile", "--no-warn-conflicts", *arguments], check=True)
        print(f"  installed {what} ({time.monotonic() - began:.0f} s)", flush=True)

    print(f"Installing what a run needs into {folder}. This happens once.", flush=True)
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    numerical = [each for each in run_requirements() if each.startswith(NUMERICAL)]
    others = [each for each in run_requirements() if each not in numerical]
    with ThreadPoolExecutor() as pool:
        jobs = [
            pool.submit(install, ", ".join(NUMERICAL), *numerical),
            pool.submit(install, "the other libraries", *others),
            pool.submit(install, "dpda", "--no-deps", "--editable", "."),
        ]
        for job in jobs:
            job.result()
        # Compiling every module would take longer than all the rest. Importing compiles just
        # those that are used, once, where each node's process would otherwise do so at its start.
        compiling = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
        for modules in ("dpda.cli.run", "node_daemon.process.daemon, scs, scipy.sparse"):
            command = [python, "-c", f"import {modules}"]
            jobs.append(pool.submit(subprocess.run, command, env=compiling, check=True))
        for job in jobs:
            job.result()


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]))
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)  # the command has said why

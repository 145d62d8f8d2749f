"""Make a virtual environment in which dpda can run networks, as quickly as pip allows.

`make demo` calls this with the environment's folder. `make install` adds everything else.
"""

import os
import subprocess
import sys
import time
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from image_requirements import run_requirements

# The large libraries. No group shares a dependency with another or with the remaining libraries,
# so a pip for each can work at the same time.
GROUPS = [("numpy", "scipy", "scs"), ("plotly",)]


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
    remaining = run_requirements()
    with ThreadPoolExecutor() as pool:
        jobs: list[Future[object]] = [pool.submit(install, "dpda", "--no-deps", "--editable", ".")]
        for group in GROUPS:
            wanted = [each for each in remaining if each.startswith(group)]
            remaining = [each for each in remaining if each not in wanted]
            jobs.append(pool.submit(install, ", ".join(group), *wanted))
        jobs.append(pool.submit(install, "the smaller libraries", *remaining))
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

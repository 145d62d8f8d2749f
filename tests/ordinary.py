"""Running dpda as an ordinary user, though the tests may run as root."""

import contextlib
import os
import sys
import sysconfig
import tempfile
from pathlib import Path

from tests.coordinator.deploy.support import DPDA, ROOT

NOBODY = 65534


@contextlib.contextmanager
def ordinary_dpda(*privileges):
    """The command that runs dpda, and a folder that it may write. `privileges` are setpriv's."""
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        if os.geteuid():
            yield DPDA, home
            return
        os.chown(home, NOBODY, NOBODY)
        # Root's Python and checkout may lie where nobody else can look, so they are lent.
        lent = {"python": sys.base_prefix, "site": sysconfig.get_path("purelib"), "code": ROOT}
        script = ""
        for place, folder in enumerate(lent, 1):
            (home / folder).mkdir()
            script += f'mount --bind -o ro "${place}" "$0/{folder}" && '
        python = home / "python" / Path(sys.executable).resolve().relative_to(sys.base_prefix)
        dpda = [
            *("unshare", "--mount", "sh", "-c", f'{script} shift 3 && exec "$@"', name),
            *map(str, lent.values()),
            *("setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"),
            *privileges,
            *("env", "--ignore-environment", "--chdir", name, "PATH=/usr/bin:/bin", f"HOME={name}"),
            *(f"PYTHONPATH={name}/code:{name}/site", f"LD_LIBRARY_PATH={name}/python/lib"),
            *(str(python), *DPDA[1:]),
        ]
        yield dpda, home

"""`dpda import --churn`."""

import dpda
from dpda.scenario.churn import with_churn
from tests.dpda.importers.samples import LINKS, SLOTS
from tests.dpda.scenario import helpers


def test_the_imported_flows_come_and_go(imported, tmp_path):
    still = imported(LINKS, flows=4, seed=3).scenario
    options = "--flows", 4, "--seed", 3, "--churn", "2min", "--duration", "1h"
    done = helpers.dpda("import", tmp_path / "net", *options, "-o", tmp_path / "net.yaml")
    assert dpda.load(tmp_path / "net.yaml") == with_churn(still, 120, 3600, seed=3)
    assert "two copies of each flow" in done.stderr
    assert "over 3,600 s" in helpers.dpda("check", tmp_path / "net.yaml").stdout


def test_options_that_do_not_go_together_are_refused(refused):
    assert "the demands have one" in refused(LINKS, SLOTS, churn=60)
    assert "give both" in refused(LINKS, duration=60)

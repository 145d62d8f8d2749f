"""From a scenario to a running network, and changing it while it runs."""

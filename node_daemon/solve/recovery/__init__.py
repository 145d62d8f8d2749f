"""From the relaxation to an allocation that can be installed. Both methods share it."""

"""One solve by one component: the relaxation, its certificate, and recovery."""

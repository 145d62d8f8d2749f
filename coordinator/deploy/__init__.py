"""Deployments: the files for Compose, Swarm and plain machines, and what starts from them."""

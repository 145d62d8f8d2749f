"""The methods that solve the relaxation: the paper's, and a faster one."""

from node_daemon.model.plan import Method
from node_daemon.solve.methods.dpda import Dpda
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iteration

METHODS: dict[Method, type[Iteration]] = {"fast": Fast, "dpda": Dpda}

"""The methods that solve the relaxation: the paper's, and a faster one."""

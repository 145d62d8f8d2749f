"""What makes a flow valid, whether a scenario lists it or an application opens it at a node."""

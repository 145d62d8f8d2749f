"""An application's side of a node's socket: opening a flow, and holding it open."""

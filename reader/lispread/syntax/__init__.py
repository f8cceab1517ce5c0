"""The tree and what describes it: kinds, nodes, positions and diagnostics."""

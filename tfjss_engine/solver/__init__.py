"""The solvers. Internal: call them through `tfjss_engine.solve`."""

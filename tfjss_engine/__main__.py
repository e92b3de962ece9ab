"""`python -m tfjss_engine` is the `tfjss` command."""

from tfjss_engine.cli import main

if __name__ == "__main__":
    raise SystemExit(main())

#!/usr/bin/env python3
"""The `cvpweb` command, for a checkout."""

import importlib.util
import sys

if __name__ == "__main__":
    # The last is new since 1.0.0, and so tells an environment that predates an upgrade.
    if not all(map(importlib.util.find_spec, ("ortools", "environ", "mpmath"))):
        from scripts.environment import run_in_environment

        run_in_environment([__file__, *sys.argv[1:]])

    from cvpweb.cli import main

    main()

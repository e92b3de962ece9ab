@rem Builds dist\tfjss-planner, which needs no Python, and an archive of it.
@"%~dp0launch.cmd" bundle %*

@rem Sets everything up and opens the planner. With arguments, runs the command line.
@"%~dp0launch.cmd" run %*

@rem Sets everything up and runs the tests. Arguments go to pytest.
@"%~dp0launch.cmd" test %*

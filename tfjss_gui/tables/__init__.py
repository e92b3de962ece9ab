"""The job and class tables, the pins and the list of faults."""

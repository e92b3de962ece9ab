"""What-if questions, each answered by solving variants of one problem."""

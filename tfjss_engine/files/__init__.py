"""Readers and writers of timetables, plans and projects."""

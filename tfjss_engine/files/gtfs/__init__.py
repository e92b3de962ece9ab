"""GTFS Schedule feeds as timetables: one job for each trip of a service day."""

"""On which dates each service runs, by calendar.txt and calendar_dates.txt."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from tfjss_engine.files.gtfs.archive import Archive

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# Feeds with no end in sight give the year 2099 or 9999. Days past this are not offered.
_DAYS_COUNTED = 30 * 366


@dataclass
class Service:
    """Days are ordinals. An exception says that a day is added (True) or removed (False)."""

    periods: set[tuple[int, int, tuple[bool, ...]]] = field(default_factory=set)
    exceptions: dict[int, bool] = field(default_factory=dict)

    def runs_on(self, day: date) -> bool:
        ordinal = day.toordinal()
        usual = any(a <= ordinal <= b and week[day.weekday()] for a, b, week in self.periods)
        return self.exceptions.get(ordinal, usual)

    def days(self) -> set[int]:
        days = {day for day, added in self.exceptions.items() if added}
        for first, last, week in self.periods:
            for start in range(first, first + 7):
                if week[(start - 1) % 7]:
                    days.update(range(start, min(last, first + _DAYS_COUNTED) + 1, 7))
        return days - {day for day, added in self.exceptions.items() if not added}


def read_services(archive: Archive) -> dict[str, Service]:
    services: dict[str, Service] = defaultdict(Service)
    file = "calendar.txt"
    for row, cells in archive.rows(file, ("service_id", "start_date", "end_date", *_WEEKDAYS)):
        name, first, last, *week = map(str.strip, cells)
        for weekday, flag in zip(_WEEKDAYS, week, strict=True):
            if flag not in ("0", "1"):
                raise archive.fault(file, row, weekday, f"“{flag}” is not 0 or 1. Correct it.")
        period = (
            _ordinal(archive, file, row, "start_date", first),
            _ordinal(archive, file, row, "end_date", last),
            tuple(flag == "1" for flag in week),
        )
        services[name].periods.add(period)
    file = "calendar_dates.txt"
    for row, cells in archive.rows(file, ("service_id", "date", "exception_type")):
        name, day, kind = map(str.strip, cells)
        if kind not in ("1", "2"):
            raise archive.fault(file, row, "exception_type", f"“{kind}” is not 1 or 2. Correct it.")
        services[name].exceptions[_ordinal(archive, file, row, "date", day)] = kind == "1"
    return dict(services)


def _ordinal(archive: Archive, file: str, row: int, column: str, text: str) -> int:
    try:
        return date.fromisoformat(text).toordinal()
    except ValueError:
        cause = f"“{text}” is not a date. Write it as YYYYMMDD."
        raise archive.fault(file, row, column, cause) from None


def trips_per_day(services: Mapping[str, Service], trips: Mapping[str, int]) -> dict[date, int]:
    """`trips` counts each service's trips. Days without any are left out."""
    totals: Counter[int] = Counter()
    for name, count in trips.items():
        if name in services and count:
            totals.update(dict.fromkeys(services[name].days(), count))
    return {date.fromordinal(day): totals[day] for day in sorted(totals)}

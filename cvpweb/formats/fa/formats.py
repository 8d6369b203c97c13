"""Dates that Django writes by itself, as in the admin, are marked so that they end up Jalali."""

from planning.domain.common.dates import DAY_MARK

DATE_FORMAT = SHORT_DATE_FORMAT = f"{DAY_MARK}Y-m-d"
DATETIME_FORMAT = SHORT_DATETIME_FORMAT = f"{DATE_FORMAT}، H:i"

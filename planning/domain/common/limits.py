"""The sizes that the planner accepts. Anything larger is refused before solving starts."""

from decimal import Decimal

MAX_BANDS = 20
MAX_DEGREES = 10
MAX_CATEGORIES = 50
MAX_GROUPS = 500
MAX_STUDENTS = 10_000
MAX_UNITS = 500
# A front keeps each group's sessions in one byte.
MAX_SESSIONS = 200
# Maximum less minimum, over all groups. The time and memory to add fronts up grow with its square.
MAX_OPEN_SESSIONS = 20_000
MAX_WEIGHT = 1_000_000
MAX_PLANS = 100_000
MAX_GRID_ROWS = 10_000
MAX_AMOUNT = Decimal(10) ** 24
MAX_DECIMAL_PLACES = 20
MAX_NAME_LENGTH = 200

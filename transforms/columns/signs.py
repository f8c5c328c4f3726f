"""Every sign by which a reading is judged: its weight, and what it says.

All weights are on one scale, the natural logarithm of odds: a sign of weight 2 makes a reading about seven
times as likely. To leave a role empty weighs 0, unless a sign says otherwise. `benchmarks/reading.py` checks
the weights against real registers.
"""

from enum import Enum

# Two readings are close where the odds between them are less than about seven to one.
CLOSE = 2.0


class Sign(Enum):
    # The header, for any role.
    SETTINGS = 0.0, "site.yaml names it"
    HEADER_NAMES = 5.0, "its header names the role"
    HEADER_SUGGESTS = 3.2, "its header suggests the role"
    HEADER_HINTS = 1.6, "its header hints at the role"
    HEADER_STRAYS = -0.8, "its header has other words too"
    HEADER_AGAINST = -8.0, "a word of its header speaks against the role"
    HEADER_UNKNOWN = -1.5, "its header is not understood"
    HEADER_OTHER = -4.5, "its header says that it is something else"
    BLANKS = -5.0, "many of its cells are blank"
    FEW_FILLED = -1.5, "it is not always filled in"
    DESCRIBES_ASSET = -4.0, "it never changes for one asset, so it describes the asset"

    # When a stop began.
    DATES = 3.0, "it holds dates"
    TIME_OF_FAILURE = 2.5, "it is the time of the failure or stop"
    TIME_OF_WORK = 1.6, "it is the time of the work"
    TIME_PLAIN = 1.5, "it is the row's own date"
    TIME_OF_REPORT = 0.8, "it is the time of the report"
    TIME_OF_ENTRY = 0.2, "it is when the row was entered"
    TIME_PLANNED = -1.5, "it is a planned time"
    TIME_WAITING = -1.0, "it is when the job was taken up"
    TIME_ASIDE = -4.5, "it is the date of something other than a stop"
    SAYS_START = 0.6, "its header says start"
    AFTER_FAILURE = -2.0, "another column gives the time of the failure itself"
    START_IS_END = -3.5, "its header says end"
    HAS_CLOCK = 2.2, "it gives the time of day"
    CLOCK_UNNAMED = -1.0, "nothing names it a time of day"
    CLOCK_IS_LENGTH = -4.0, "its times are too small to be times of day"
    NO_DATE = -6.0, "many rows have no date"
    DATE_FALLS_BACK = -1.5, "many rows need another column's date"
    ONE_DAY = -3.0, "every row has the same date"

    # When it ended.
    SAYS_END = 3.0, "its header says end"
    SAYS_RESTORED = 4.2, "its header says that the machine was back"
    STOP_AND_START = 3.0, "one header says stop and the other start"
    END_UNNAMED = -1.2, "nothing names it an end"
    END_NOT_LAST = -1.0, "another time follows it"
    END_IS_OTHER = -4.5, "its header says that it is another time"
    END_PLANNED = -9.0, "a planned end is no end"
    END_OF_ORDER = -2.8, "it is when the order was closed, which may be long after the machine ran"
    END_OF_WORK = -0.8, "it is the end of the work, which leaves out any waiting"
    ORDER_OPEN_TO_CLOSED = -1.0, "it is the time for which an order was open"
    DAYS_ENTERED_TO_CLOSED = -2.5, "the days from entering an order to closing it are no downtime"
    OPEN_FOR_DAYS = -2.0, "orders stay open for days on average"
    SAME_SUBJECT = 0.5, "start and end are times of the same thing"
    END_FOLLOWS = 1.2, "the end follows the start"
    END_PRECEDES = -9.0, "the end often comes before the start"
    BOTH_CLOCKS = 1.2, "start and end both give the time of day"
    WEEKS_APART = -1.5, "start and end are mostly over a week apart"
    SPAN_IS_DURATION = 4.0, "end less start equals the duration"
    SPAN_OFTEN_DURATION = 1.2, "end less start equals the duration in most rows"
    SPAN_OVER_DOWNTIME = (
        -2.0,
        "the other rows make it far more than the stated downtime, as late or mistyped ends do",
    )
    DOWNTIME_ELSEWHERE = -3.5, "another column is headed as the downtime"
    DURATION_FITS_DATES = 0.5, "the duration fits between the dates"

    # How long it lasted.
    WRITTEN_AS_LENGTHS = 1.5, "its values are written as lengths of time"
    NO_WORK_ORDERS = 1.0, "the rows are no work orders, whose hours would be labour"
    ROUND_LENGTHS = 0.8, "its values are round, as typed minutes are"
    SKEWED = 1.0, "it has many short values and a few long ones, as stops do"
    RECORD_NUMBERS = -9.0, "its values are record numbers"
    TICKS = -9.0, "it holds only ticks"
    CONSTANT = -2.0, "it is the same in every row"
    FEW_SMALL_NUMBERS = -2.5, "it holds a few small whole numbers, as a shift or a grade does"
    NEGATIVE = -5.0, "many of its values are negative"
    SPREAD_OVER_DAY = -8.0, "its values are spread over the day, as times of day are"
    WITH_WAITING = -0.5, "it adds the wait for the repair to the repair"
    TIMES_CREW = -4.0, "it is another column's time multiplied by the size of a crew"
    HOURS_BY_KIND = 8.0, "each row has its hours under the header of its kind"

    # The unit of a duration.
    UNIT_STATED = 0.0, "its header or its cells give the unit"
    UNIT_RARE = -2.0, "few registers count in this unit"
    UNIT_ODD_LENGTHS = -1.0, "stops of such a length are unusual"
    UNIT_ROUND_MINUTES = -3.0, "values like 5, 10 and 15 are minutes"
    UNIT_FRACTIONS = -2.5, "values like 0.25 and 1.5 are hours"
    UNIT_WHOLE = -0.8, "hours are seldom all whole"
    UNIT_DAY_FRACTIONS = -7.0, "values like 0.1042 are whole minutes as fractions of a day"

    # Lives, ages and gaps.
    LIFE_DATES = 9.0, "a part is fitted, and removed long after"
    STATED_LIFE = 3.0, "it states how long each part lasted"
    UNDATED = -1.0, "the rows have no date"
    METER_FALLS = -4.0, "it falls as often as it rises, so it is no meter"

    # The asset.
    NO_ASSET = -1.2, "nearly every register names the machine"
    SHEET_FOR_EACH = 3.0, "each sheet is named like a machine"
    NUMBER_OF_SOMETHING = 2.5, "it is the number or name of something that comes back in many rows"
    NAMES_REPEAT = 0.6, "its names come back again and again"
    MORE_NAMES = 0.1, "it tells more machines apart"
    LIKE_TAGS = 0.8, "its values look like machines' tags or names"
    NAMES_MACHINES = 2.5, "its values are words for machines"
    ALL_DIFFERENT = -3.5, "nearly every row has its own value"
    CLUSTERED_IN_TIME = -4.0, "each of its values is seen for a day or two, as an order or a batch is"
    SENTENCES = -4.0, "its values are sentences"
    SAYS_KINDS = -4.0, "its values are kinds of stop"
    MACHINE_MADE = -2.0, "its values are a database's own keys"
    GROUPS_MACHINES = -1.5, "it groups the values of another column that names machines"
    SPELT_MORE_WAYS = -0.5, "it names the same machines as another column, in more spellings"
    TAG_TELLS_APART = -3.2, "it names a sort of machine, and the tag beside it says which"
    NUMBERED_WITHIN = 3.0, "the number starts again for each name"
    NAME_IN_EACH_LINE = -1.2, "the same name appears under several lines or plants"

    # The kind.
    ANY_COLUMN = -2.8, "most columns are not the kind"
    VALUES_NAME_ROLE = 3.6, "its values say only planned or unplanned, whatever its header"
    KNOWN_KINDS = 2.5, "its values are known kinds"
    SORTS_PLAINLY = 4.0, "it parts failures from other stops in so many words"
    SORTS_LOOSELY = 2.6, "it parts faults from other stops"
    SORTS_BY_ROWS = 4.0, "the rows of its values differ as failures and services do"
    REMARKS_DISAGREE = -5.5, "the remarks of its failures read like those of its other rows"
    SORTED_ELSEWHERE = -2.5, "a column of kinds tells the same rows apart"
    SORTS_FURTHER = 1.5, "its second column takes stops that are no fault out of the unplanned ones"
    OWN_WORDS = 12.0, "it holds the values that site.yaml lists under `kinds`"
    TICKS_KIND = 6.0, "it ticks the rows that are failures, or planned"
    NO_FAILURE_VALUE = -1.5, "none of its values is a failure"
    SORTS_NOTHING = -2.5, "every one of its values is a failure"
    DOUBTS_LEFT_OUT = -0.5, "values that lean towards failure are left out"
    PLANNED_REMARKS = 6.0, "many remarks read like planned work"
    MOSTLY_BLANK = -4.0, "it is filled in for few rows"
    LOG_OF_FAILURES = -2.5, "a header says that every row is a fault"
    DOWN_THOUGH_NOT_STOPPED = -7.0, "the rows that it marks as running have downtime of their own"
    YES_OR_NO = 1.0, "it says yes or no"
    TICK_OR_BLANK = -4.5, "a blank may mean no, or not filled in"
    ZERO_WITHOUT_TIMES = 2.0, "rows with no downtime have no times either"
    ZERO_MAY_BE_BLANK = -6.0, "a zero may mean no stop, or not filled in"

    # One value of a kind column. These weigh for its being a failure.
    WORD_SURE = 7.0, "the word says so"
    WORD_CODE = 3.6, "it is a usual code"
    WORD_LIKELY = 3.5, "the word suggests it"
    WORD_MAINTENANCE = 1.0, "among delays, those charged to maintenance are the breakdowns"
    WORD_MIXED = 1.0, "planned corrective work mends a fault, but is no breakdown"
    NAMES_PART = 2.5, "it names a part"
    UNDER_FAILURE_HEADER = 3.0, "the header says that every value is a sort of failure"
    BESIDE_FAILURE_WORD = -1.7, "the column has its own word for a failure"
    IN_A_REGISTER = 0.3, "most rows of a breakdown register are failures"
    AMONG_FAULTS = 1.8, "the column's known values are mostly faults"
    REMARKS_OF_FAULTS = 4.0, "its rows' remarks speak of faults, and not of services"
    TICKED_BESIDE = 4.0, "another column marks its rows as failures"
    REGULAR = -3.0, "its rows come at regular intervals"

    # Labels.
    FREE_TEXT = 3.0, "it is free text"
    VARIED = 1.5, "it changes from row to row"
    NOT_A_LIST = -7.0, "it is free text, and no list of names"
    CODES_ONLY = -1.0, "it holds codes, where words read better"
    GRADES = -7.0, "its values are grades, like A, B and C"
    UNIQUE = 1.5, "no two rows share a value"
    HAS_CANCELLED = 3.0, "it marks some orders as cancelled"

    # The sheet.
    SIDE_BY_SIDE = -6.0, "it has tables side by side, of which only one can be read"
    TENFOLD_RECORDS = 7.0, "it has ten times the records"

    # What a reading makes of the rows.
    OVERFULL_DAYS = -5.0, "machines would be down for more than 24 hours in a day"
    FAILS_WHILE_DOWN = -3.0, "machines would often fail while they were still down"
    ALWAYS_DOWN = -3.5, "the machines would hardly ever have run"
    MONTHS_TO_REPAIR = -4.0, "a repair would take months"
    SECONDS_TO_REPAIR = -2.0, "stops would last under a minute"
    ROWS_VANISH = -6.0, "many rows would be set aside as faulty"
    ROWS_MERGE = -1.5, "most rows would merge with others"
    NO_FAILURES = -1.5, "no row would be a failure"

    @property
    def weight(self) -> float:
        return self.value[0]

    @property
    def reason(self) -> str:
        return self.value[1]

* A workshop has orders for more tables and chairs than its hours allow.
* It has integer columns, a range, an equality and an objective to maximise.
NAME          WORKSHOP
OBJSENSE
    MAX
ROWS
 N  profit
 L  saw
 L  finish
 G  orders
 E  sets
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    tables    profit    70             saw       4
    tables    finish    2.5            orders    1
    tables    sets      4
    chairs    profit    20             saw       1.5
    chairs    finish    0.5            orders    1
    chairs    sets      -1
    MARKER    'MARKER'                 'INTEND'
    overtime  profit    -15            saw       -1
RHS
    rhs       saw       120            finish    60
    rhs       orders    75
RANGES
    range     finish    40
BOUNDS
 LO bound     tables    14
 UP bound     tables    30
 UP bound     chairs    100
 UP bound     overtime  10
ENDATA

"""Tables: `delimited`, `workbook` and `frame` give rows, and `parsing` makes ballots of them.

On the way, `header` finds the headings, `extra_rows` drops what is no ballot, `fields` tells what
each column holds, and `layout` chooses among `grid`, `lists` and `long_form`.
"""

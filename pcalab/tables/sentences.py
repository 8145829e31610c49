"""The words for each thing that the reader and the workbench notice, under what happens then."""

# One reading is plainly meant. It is done, and noted.
DONE = {
    "encoding": "The text was read as {encoding}.",
    "separator": "Cells are separated by {name}.",
    "decimal": "The decimal mark is a {name}.",
    "sheet": "The sheet {title:quote} was read. The workbook has {titles:#sheet}: {titles:list}.",
    "merged": "The value of a merged cell was used for each cell that it covers: {places:list}.",
    "formulas": "No result is stored for {places:#formula} ({places:list}). "
    "To compute them, open the workbook in a spreadsheet program and save it.",
    "ditto": "A quotation mark that stands alone was read as a copy of the cell above it, in {cells:#cell}.",
    "header": "The column names are on line {line}.",
    "no header": "The table has no header, so its columns are numbered.",
    "lines": "Left out {lines:#line} {place}: {lines:list}.",
    "short rows": "Rows that end early were completed with empty cells: {lines:list}.",
    "name column": "The {role} names are in column {column}.",
    "no names": "The samples have no names, so they are numbered.",
    "new names": "Each {noun} whose name was missing or repeated was given a new one: {names:list}.",
    "transposed": "The table was transposed: each column of the file is a sample.",
    "spare columns": "Left out {columns:#column} that only numbered or repeated the names of the variables.",
    "words": "Left out text that stands in place of numbers, such as units or a repeated header: {texts:list}.",
    "totals": "These are totals or other summaries of the rest of the table, and were left out: {names:list}.",
    "labels": "These columns are labels, and are not used in the PCA: {names:list}.",
    "declared": "Line {line} declares that these columns are categories, so they are labels: {names:list}.",
    "filled down": "Each group was repeated in the empty cells below it, in {names:list}.",
    "empty columns": "Left out the columns that hold no values: {names:list}.",
    "presence": "TRUE was read as 1, and FALSE as 0.",
    "formatted": "Only the number was used from {cells:#cell} with a sign, a letter or another mark: {cells:list}.",
    "above limit": "The value was too high to measure, so the upper limit was used, in {cells:#cell}: {cells:list}.",
    "below limit": "The value is below a detection limit in {cells:#cell}: {cells:list}.",
    "missing": "The value is marked as missing or infinite in {cells:#cell}: {cells:list}.",
    "gap code": "{code} is a code for a gap, in {cells:#cell}: {cells:list}.",
    "blanks": "Empty cells ({cells:,}) were read as {reading}. "
    "The first is in row {first.row:quote}, column {first.column:quote}.",
    "spread": "The long list was turned into a table of {n:#sample} and {p:#variable}.",
    "left out": "{role} left out, as you asked: {names:list}.",
    "size": "Read {n:#sample} and {p:#variable}.",
    "information": "The samples were matched on the column {column:quote}, and these labels were added: {names:list}.",
    # The preparation
    "low values": "Values below a detection limit ({cells:,}) were set to {value}.",
    "unstated limits": "Where a cell states no limit, the smallest limit in its column was used. "
    "If the column states none, its smallest positive value was used as the limit.",
    "gappy": "Dropped {names:#{noun}} with gaps: {names:list}.",
    "valueless": "{role} without any value were dropped: {names:list}.",
    "filled": "Gaps ({cells:,}) were filled with {value}.",
    "refilled": "Gaps ({cells:,}, or {part:.1%} of the cells) were refilled from the axes. "
    "The number of axes used was {k}. The shares of those axes are therefore a little too high (lesson 13).",
    "clipped": "Filled counts below zero were set to zero.",
    "zeros as gaps": "Zeros ({cells:,}) were treated as gaps.",
    "zeros as low": "Zeros ({cells:,}) were treated as not detected, and set to half their column's smallest value.",
    "logarithms": "Logarithms (base 10) were taken of {names:list}.",
    "logarithms of 1 + x": "Because of zeros, logarithms (base 10) were taken of 1 + the value, in {names:list}.",
    "empty samples": "Nothing was counted in {names:list}. Such a sample has no proportions, so it was left out.",
    "hellinger": "Each value was divided by the total of its row, and then the square root was taken.",
    "constants": "Constant variables cannot be standardized, and were left out ({names:#variable}): {every}.",
}

# Two readings give different numbers. There is no result yet, and each reading has its remedy.
QUESTIONS = {
    "which sheet": "Several sheets hold a table: {titles:list}.",
    "which decimal": "The decimal mark is not clear: {text:quote} may mean {point:g} or {comma:g}.",
    "which header": "Line {line}, {text:quote}, may be the column names or the first sample.",
    "second table": "A second table seems to begin on line {line}: {text:quote}.",
    "which way": "The samples may be in the columns, because {reason}.",
    "square matrix": "This looks like a {matrix} matrix, because each row is the same as the matching column. "
    "A PCA needs the table of samples from which the matrix was computed.",
    "long list": "This may be a long list, with one line for each {sample:quote} and {variable:quote}.",
    "blocks": "Each sample seems to have several columns, in blocks of different kinds: {blocks:list}.",
    "cover codes": "The table holds cover codes, such as Braun-Blanquet's: {codes:list}. What do they mean?",
    "not detected": "{code:quote} in {names:list} may mean not detected (very low), or not determined (unknown).",
    "percent": "{code:quote} stands among plain numbers in {names:list}. Those may be fractions or percentages.",
    "maybe gap code": "{code} does not fit the other values, and may be a code for a gap. It is in {names:list}.",
    "negatives": "Negative values in {names:list} may be a way to write that a value is below a detection limit.",
    "exponents": "{names:list} holds cells such as {text:quote}, which may be names or numbers.",
    "text": "There is text among the numbers in {cells:#cell}: {cells:list}. "
    "Say what it means. If no answer fits, as for a typing error or a value in another unit, correct the file.",
    "qualifiers": 'The sign "<" stands alone in {signs:#cell}. It may mark the value beside it as a detection limit.',
    "unmeasured": "The numbers in {names:list} may be codes, dates or reference values, "
    "and not measurements for the PCA. A label stays out of the PCA, and can colour the plot.",
    "maybe summary": "{names:list} may not belong among the {role}. "
    "Such a row or column can hold totals, means, errors, limits or a description. The numbers alone cannot settle it.",
    "two headers": "Line {line}, {text:quote}, has a cell for each variable, so it may name the columns. "
    "If it says which columns are categories, make those columns labels.",
    "hidden rows": "The sheet has {lines:#hidden row}, perhaps because of a filter: {lines:list}.",
    "blocks of rows": "In {names:list}, a group seems to be written only on the first row of each block.",
    "which key": "Several columns of the sample information may hold the samples' names: {names:list}.",
    "many gaps": "Dropping the samples with gaps would lose {lost:,} of the {n:,}. Most gaps are in {gappy:list}.",
    "zeros": "Zero has no logarithm, and there are zeros in {names:list}. What do they mean?",
}

# The result is true, but worth a remark.
REMARKS = {
    "mostly low": "Most values of {names:list} are below the detection limit, so they say little about the samples.",
    "empty samples kept": "Nothing was counted in {names:list}. A row of zeros lies far from every other sample.",
    "absent names": "You chose {names:list} to be {fate}, but there is no such name in the table now.",
    "codes": "{names:list} may be an identifier or a code, not a measurement (lesson 11, the practice run).",
    "dominant variable": "The variable {name:quote} alone holds {part:.0%} of the variance. "
    "So PC1 shows almost only this variable. If the units differ, standardize (lesson 06). "
    "For counts, try Hellinger (lesson 07).",
    "dominant sample": "The sample {name:quote} alone makes {part:.0%} of PC{axis}. Check it for a typing error, "
    "and compare the result without it (outliers: lessons 02 and 09).",
    "font": "No installed font can write {names:list}, so the figures show boxes. Install {font}.",
    "rebuilt": "The saved settings no longer give the saved result. "
    "So the prepared table was taken from the saved results, and the data file was not read.",
}

# There is no reading at all.
ERRORS = {
    "cannot open": 'Cannot open "{path}": {cause}. Check the path.',
    "bad source": 'Give a path, bytes, or a file opened in binary mode ("rb").',
    "bad argument": "{name}= must be {allowed}, not {value!r}.",
    "unknown names": "{names:list} was chosen for {purpose}, but the table has only {known:list}.",
    "too large": "The {what} is too large: the limit is {limit}. Save a part of the table as CSV.",
    "side by side": "Two tables stand side by side: {names:list} begin again in column {column}. "
    "Move the second table below the first, or to another file.",
    "stray cell": "The sheet is too large: its cells reach to {place}. Delete any cells far from the table.",
    "other format": "The file is {what}. Save the data as a plain table, in CSV or in an Excel workbook (.xlsx).",
    "binary": "The file is binary, or line {line} holds a control character. "
    "Delete that character, or save the table as CSV.",
    "wrong encoding": "The file is not text in the encoding {encoding:quote}.",
    "password": "The workbook has a password. Save a copy without one.",
    "damaged": "The {what} is damaged and cannot be read. Save the table as CSV or as a workbook (.xlsx).",
    "no sheet": "There is no sheet {sheet:quote}, only {titles:list}.",
    "empty": "The file is empty, or holds only comments.",
    "no numbers": "The file has no rows of numbers.",
    "no variables": "No variable was found among the columns {names:list}.",
    "open quote": "A quotation mark on line {line} is never closed. Close or remove it.",
    "unsplittable": "Cells cannot be told apart at or below the line {text:quote}. Check the quotation marks.",
    "uneven row": "Line {line} has {cells} cells where the table has {width}: {text:quote}. "
    "Correct it: put quotes around a cell that holds the separator, and write NA where a value is missing.",
    "own scales": "Each sample has its own column {name:quote}, and these differ. Export all on one common scale.",
    "many values": "A long list has one column of values, not {names:list}.",
    "repeated pair": "The list has several lines for {sample:quote} and {variable:quote}. Combine them into one.",
    "thin information": "The sample information needs a column of names, and at least one column beside it.",
    "own information": "That sheet holds the table itself. Choose the one with the groups.",
    "differing information": "The sample information has differing lines for {names:list}. Keep one for each.",
    "no information": "The sample information has no line for {names:#sample}: {every}. "
    "Spell the names alike in both tables, and check that the samples are not read as variables.",
    "too little left": "Only {n:#sample} and {p:#variable} are left. Fill the gaps, or leave out less.",
    "no mean": "{names:list} has no values, so it has no mean with which to fill its gaps.",
    "too small to refill": "Refilling needs at least 3 samples and 2 variables.",
    "unsettled": "The refilled values kept changing from one round to the next, so they cannot be trusted.",
    "negative logarithm": "Negative values have no logarithm, and there are some in {names:list}.",
    "no folder": "{name:quote} is a file, so nothing can be saved inside it. Choose another name for the folder.",
    "not saved": "{name:quote} holds no saved analysis. Give the path of a data file, or of a saved folder.",
    "damaged folder": "This saved analysis is incomplete or damaged ({cause}). Open its data file instead.",
    "newer folder": "This analysis was saved by a newer pcalab. Update the course, or open its data file instead.",
    "not repeatable": "The data file no longer gives the saved eigenvalues. Open the data file as a new table.",
}
EVERY = DONE | QUESTIONS | REMARKS | ERRORS

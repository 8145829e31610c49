"""Find the lines on which a learner's function only checks its own result.

Comparing one's own result with a library's is a good habit, so a barred call is allowed on such a line:

    expected = np.cov(Y.T)            # allowed: only the next line reads `expected`
    assert np.allclose(C, expected)   # allowed
    return C
"""

import ast
import linecache

REPORTING = ("print", "display", "warn", "assert_")  # how the names of such functions begin


def checking_lines(filename: str) -> set[int]:
    """Return their numbers, for all the functions in a file or a notebook's cell."""
    try:
        tree = ast.parse("".join(linecache.getlines(filename)))
    except (SyntaxError, ValueError):
        return set()
    lines: set[int] = set()
    for function in ast.walk(tree):
        if isinstance(function, ast.FunctionDef):
            lines |= checking_lines_of(function)
    # A line such as `print(1); return a @ b` does more than check.
    returning = {node.lineno for node in ast.walk(tree) if isinstance(node, ast.Return)}
    return lines - returning


def checking_lines_of(function: ast.FunctionDef) -> set[int]:
    statements = [node for node in ast.walk(function) if isinstance(node, ast.stmt)]
    statements.sort(key=lambda statement: statement.lineno)
    lines: set[int] = set()
    for statement in reversed(statements):  # A check stands below the lines that prepare it.
        if is_report(statement) or is_read_only_on(lines, statement, function):
            last = statement.end_lineno or statement.lineno
            lines.update(range(statement.lineno, last + 1))
    return lines


def is_report(statement: ast.stmt) -> bool:
    """Is it an `assert`, a `raise`, a call such as `print`, or an `if` that holds nothing else?"""
    if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Call):
        called = ast.unparse(statement.value.func).rpartition(".")[2]
        return called.startswith(REPORTING)
    if isinstance(statement, ast.If):
        return all(is_report(inner) for inner in statement.body + statement.orelse)
    return isinstance(statement, ast.Assert | ast.Raise)


def is_read_only_on(lines: set[int], statement: ast.stmt, function: ast.FunctionDef) -> bool:
    """Does the statement set names that the function reads on these lines, and nowhere else?"""
    if not isinstance(statement, ast.Assign):
        return False
    names = set()
    for target in statement.targets:
        for part in target.elts if isinstance(target, ast.Tuple | ast.List) else [target]:
            if not isinstance(part, ast.Name):
                return False  # It writes into an array, as in C[i, j] = ...
            names.add(part.id)
    reads = [node for node in ast.walk(function) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)]
    return all(node.lineno in lines for node in reads if node.id in names)

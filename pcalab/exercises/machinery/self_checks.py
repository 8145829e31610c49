"""Find the lines on which a learner only checks a result. Whatever is called there does not compute the answer."""

import ast
import linecache

REPORTING = ("print", "display", "warn", "assert_")


def is_report(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Call):
        return ast.unparse(statement.value.func).rpartition(".")[2].startswith(REPORTING)
    if isinstance(statement, ast.If):
        return all(map(is_report, statement.body + statement.orelse))
    return isinstance(statement, ast.Assert | ast.Raise)


def lines_of(node: ast.stmt) -> set[int]:
    return set(range(node.lineno, (node.end_lineno or node.lineno) + 1))


def only_feeds(lines: set[int], statement: ast.stmt, function: ast.AST) -> bool:
    """Whether the statement sets a name that is read on these lines and nowhere else."""
    if not isinstance(statement, ast.Assign):
        return False
    parts = [node for target in statement.targets for node in getattr(target, "elts", [target])]
    names = {part.id for part in parts if isinstance(part, ast.Name)}
    if len(names) < len(parts):  # It writes into an array.
        return False
    reads = [node for node in ast.walk(function) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)]
    return all(node.lineno in lines for node in reads if node.id in names)


def checking_lines(filename: str) -> set[int]:
    try:
        tree = ast.parse("".join(linecache.getlines(filename)))
    except (SyntaxError, ValueError):
        return set()
    lines: set[int] = set()
    for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        statements = [node for node in ast.walk(function) if isinstance(node, ast.stmt)]
        for statement in sorted(statements, key=lambda node: -node.lineno):  # From the end, where the checks are.
            if is_report(statement) or only_feeds(lines, statement, function):
                lines |= lines_of(statement)
    # A line such as `print(1); return a @ b` does more than check.
    return lines - {node.lineno for node in ast.walk(tree) if isinstance(node, ast.Return)}

"""Every program that differs from a given one by one small change."""

import ast
import copy
import itertools

OPERATORS = {
    ast.Add: [ast.Sub, ast.Mult],
    ast.Sub: [ast.Add, ast.Div],
    ast.Mult: [ast.Div, ast.Add, ast.MatMult],
    ast.Div: [ast.Mult, ast.FloorDiv, ast.Sub],
    ast.MatMult: [ast.Mult],
    ast.Pow: [ast.Mult],
    ast.And: [ast.Or],
}
COMPARISONS = [ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.NotEq]
LOOKALIKES = [
    {"mean", "sum", "max", "std", "var"},
    {"argmax", "argmin"},
    {"sqrt", "square", "abs"},
    {"eigh", "eig"},
    {"eigvalsh", "eigvals"},
    {"zeros", "ones"},
    {"outer", "dot", "multiply"},
    {"column_stack", "vstack", "hstack"},
]
WRAPPERS = ["-({})", "abs({})", "np.transpose({})", "({})[::-1]", "({})[0]", "np.asarray({}).astype(int)"]


def changed(node, **fields):
    twin = copy.copy(node)
    twin.__dict__.update(fields)
    return twin


def expression(text):
    return ast.parse(text, mode="eval").body


def replacements(node, arguments):
    if isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp):
        yield from (changed(node, op=op()) for op in OPERATORS.get(type(node.op), []))
    if isinstance(node, ast.BinOp):
        yield from (node.left, node.right, changed(node, left=node.right, right=node.left))
    if isinstance(node, ast.AugAssign):
        yield ast.Assign([node.target], node.value, lineno=0)
    if isinstance(node, ast.Compare):
        yield from (changed(node, ops=[op()]) for op in COMPARISONS)
    if isinstance(node, ast.Constant) and type(node.value) is bool:
        yield ast.Constant(not node.value)
    if isinstance(node, ast.Constant) and type(node.value) is int:
        yield from (expression(str(value)) for value in sorted({node.value - 1, node.value + 1, node.value // 20}))
    if isinstance(node, ast.Attribute):
        names = [name for group in LOOKALIKES if node.attr in group for name in sorted(group)]
        yield from [node.value] if node.attr == "T" else (changed(node, attr=name) for name in names)
    if isinstance(node, ast.Subscript):
        yield node.value
    if isinstance(node, ast.Tuple):
        yield from (changed(node, elts=elements) for elements in (node.elts[::-1], node.elts[:1], node.elts[1:]))
    if isinstance(node, ast.Call):
        yield from (
            changed(node, keywords=node.keywords[:j] + node.keywords[j + 1 :]) for j in range(len(node.keywords))
        )
        yield from node.args[:1]
        if ast.unparse(node.func) == "np.zeros":
            yield changed(node, keywords=[ast.keyword("dtype", expression(f"{arguments[0]}.dtype"))])
        if ast.unparse(node.func) == "len":
            yield expression(f"np.shape({ast.unparse(node.args[0])})[-1]")
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        yield from map(expression, arguments if node.id not in ("np", "pcalab", "range", "len") else [])
    is_value = isinstance(node, ast.Name | ast.Subscript) and isinstance(node.ctx, ast.Load)
    if is_value or isinstance(node, ast.BinOp | ast.Call):
        yield from (expression(wrapper.format(ast.unparse(node))) for wrapper in WRAPPERS)
        yield expression(f"np.asarray({ast.unparse(node)}).astype({arguments[0]}.dtype)")


class Swap(ast.NodeTransformer):
    def __init__(self, old, new):
        self.old, self.new = old, new

    def visit(self, node):
        return self.new if node is self.old else self.generic_visit(node)


def mutants(source):
    """Return the mutants' sources. A while loop gets a bound, as a mutant may make it endless."""
    tree = ast.parse(source)
    arguments = [argument.arg for argument in tree.body[0].args.args]
    found = {}
    for place, node in enumerate(ast.walk(tree)):
        for new in replacements(node, arguments):
            twin = copy.deepcopy(tree)
            old = next(itertools.islice(ast.walk(twin), place, None))
            found[ast.unparse(Swap(old, new).visit(twin))] = None
    found.pop(ast.unparse(tree), None)
    bounded = "turns = iter(range(1, 99))\n    while next(turns) and "
    return [text.replace("while ", bounded) for text in found]

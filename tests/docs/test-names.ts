import ts from 'typescript';

/** `test` or `describe`, for a call of either that runs what it is given. */
function kindOf(callee) {
  if (ts.isIdentifier(callee)) return callee.text;
  if (ts.isCallExpression(callee)) return kindOf(callee.expression);
  const runs =
    ts.isPropertyAccessExpression(callee) && /^(each|concurrent)$/.test(callee.name.text);
  return runs ? kindOf(callee.expression) : undefined;
}

/** The full name of each test in a file's source, with `%s` and the like not filled in. */
export function testNamesIn(source) {
  const names = [];
  function visit(node, around) {
    const [name, body] = ts.isCallExpression(node) ? node.arguments : [];
    const kind = body && ts.isStringLiteralLike(name) && kindOf(node.expression);
    if (kind === 'test') names.push([...around, name.text].join(' '));
    else
      ts.forEachChild(node, (child) =>
        visit(child, kind === 'describe' ? [...around, name.text] : around),
      );
  }
  visit(ts.createSourceFile('test.ts', source, ts.ScriptTarget.Latest), []);
  return names;
}

/** `include` and `cond-expand`, which choose source before it is expanded. */
import { SchemeString } from '../../runtime/scheme/strings.ts';
import type { SourceFile } from '../source/file.ts';
import type { Expander } from './expander.ts';
import { Shape } from './forms/shapes.ts';
import { libraryExists } from './libraries.ts';
import { readSource } from './reading.ts';
import { spelling, type List, type Syntax } from './syntax.ts';

export function includedForms(expander: Expander, form: List, foldCase: boolean): Syntax[] {
  const { world } = expander;
  const shape = new Shape(expander, form, '(include "file" ...)');
  return shape.operands(1).flatMap((operand) => {
    if (operand.kind !== 'literal' || !(operand.value instanceof SchemeString)) {
      return shape.fail(operand);
    }
    const path = operand.value.toString();
    const includer = expander.spanOf(operand).file;
    const file = world.findFile([path], includer);
    if (!file) {
      expander.refuse(
        'missing-file',
        `cannot find the file ${path}`,
        operand,
        world.searchHint(includer),
      );
    }
    for (let outer: SourceFile | undefined = includer; outer; outer = world.includers.get(outer)) {
      if (outer.name === file.name) {
        expander.refuse('import-cycle', `${path} includes itself`, operand);
      }
    }
    world.includers.set(file, includer);
    return readSource(file, { nesting: world.limits.nesting, foldCase });
  });
}

function holds(expander: Expander, shape: Shape, requirement: Syntax): boolean {
  const feature = spelling(requirement);
  if (feature !== undefined) return feature === 'else' || expander.world.features.has(feature);
  const [head, ...operands] = shape.items(requirement, 1);
  const each = (operand: Syntax): boolean => holds(expander, shape, operand);
  switch (spelling(head)) {
    case 'and':
      return operands.every(each);
    case 'or':
      return operands.some(each);
    case 'not':
      return !each(shape.items(requirement, 2, 2)[1]);
    case 'library':
      return libraryExists(expander, shape.items(requirement, 2, 2)[1]);
    default:
      return shape.fail(requirement);
  }
}

export function selectedForms(expander: Expander, form: List): Syntax[] {
  const shape = new Shape(expander, form, '(cond-expand (feature-requirement form ...) ...)');
  const clauses = shape.operands(0).map((clause) => shape.items(clause, 1));
  return clauses.find(([requirement]) => holds(expander, shape, requirement))?.slice(1) ?? [];
}

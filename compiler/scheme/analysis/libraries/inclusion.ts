/** `include` and `cond-expand`, which choose source before it is expanded. */
import { FEATURES } from '../../../../runtime/scheme/features.ts';
import { SchemeString } from '../../../../runtime/scheme/data/strings.ts';
import type { SourceFile } from '../../../source/file.ts';
import { spelling, type List, type Syntax } from '../../syntax/objects.ts';
import type { Expander } from '../expander.ts';
import { Shape } from '../forms/shapes.ts';
import { libraryExists } from './names.ts';

/** The forms have no scopes yet. */
export function includedForms(expander: Expander, form: List, foldCase: boolean): Syntax[] {
  const { faults } = expander;
  const { files } = expander.world;
  const shape = new Shape(expander, form, '(include "file" ...)');
  return shape.operands(1).flatMap((operand) => {
    if (operand.kind !== 'literal' || !(operand.value instanceof SchemeString)) {
      return shape.fail(operand);
    }
    const path = operand.value.toString();
    const includer = faults.spanOf(operand).file;
    const file = files.find([path], includer);
    if (!file) {
      const hint = files.searchHint(includer);
      return faults.refuse('missing-file', `cannot find the file ${path}`, operand, hint);
    }
    for (let outer: SourceFile | undefined = includer; outer; outer = files.includers.get(outer)) {
      if (outer.name === file.name) {
        faults.refuse('import-cycle', `${path} includes itself`, operand);
      }
    }
    files.includers.set(file, includer);
    return files.read(file, faults, foldCase);
  });
}

function hasFeature({ world }: Expander, feature: string): boolean {
  return FEATURES.split(' ').includes(feature) || world.settings.features.includes(feature);
}

function holds(expander: Expander, shape: Shape, requirement: Syntax): boolean {
  const feature = spelling(requirement);
  if (feature !== undefined) return feature === 'else' || hasFeature(expander, feature);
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

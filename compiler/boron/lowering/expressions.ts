/** One node of the tree, in the form that is wanted of it. */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { isGivenBlock } from '../analysis/bodies.ts';
import type { Expression, ExpressionOf, Step } from '../analysis/tree.ts';
import { wordAt } from '../syntax/blocks.ts';
import { fileConstant } from './blocks.ts';
import * as control from './control.ts';
import { callInstance, lowerFunction } from './definitions.ts';
import type { Frame, Lower } from './frame.ts';
import { lowerGuard } from './guards.ts';
import { charCode, literalCode, lowerConstant, lowerDouble, wordCode } from './literals.ts';
import { lowerBreak, lowerLoop } from './loops.ts';
import { contextCode, importCode, lowerMake, lowerNative } from './natives.ts';
import { op, runtime } from './operations.ts';
import { assignBoxed, checkSet, lowerIncrement, lowerLoad, lowerStore } from './places.ts';
import { parseCode } from './rules.ts';
import { lowerReduction, lowerSequence } from './sequences.ts';
import { fieldConstant } from './slots.ts';
import { textCode } from './text.ts';
import { fromBoxed, nothing, type Want } from './values.ts';

function lowerStep(frame: Frame, step: Step): ir.Statement {
  switch (step.kind) {
    case 'bind': {
      const variable = new ir.Variable(step.temporary.name);
      frame.temporaries.set(step.temporary, variable);
      return build.bind(variable, frame.boxed(step.value));
    }
    case 'check-set':
      return checkSet(frame, step.place);
    case 'guard':
      return lowerGuard(frame, step);
    case 'distribute': {
      const share = (at: number): ir.Expression =>
        runtime('shareOf', [frame.boxed(step.value), build.constant(at)]);
      const stores = step.to.map((each, at) => assignBoxed(frame, each, () => share(at)));
      return build.block(stores.slice(0, -1), stores.at(-1) ?? nothing());
    }
    default:
      return frame.lower(step, 'effect');
  }
}

function lowerCall(frame: Frame, node: ExpressionOf<'call'>, want: Want): ir.Expression {
  const { instance, site } = node;
  const operands = node.operands.map((operand, position) =>
    frame.lower(operand, instance.isRaw[position] ? 'raw' : 'boxed'),
  );
  return callInstance(frame, instance, operands, want, frame.originOf(site));
}

/** Each run of a file reads it anew, so each has its own literals. */
function fileCode(frame: Frame, { routine, site }: ExpressionOf<'do-file'>): ir.Expression {
  const { output } = frame;
  const isGiven = isGivenBlock(output.program, routine);
  const operands = isGiven ? [runtime('deepCopyOf', [fileConstant(frame, routine.block)])] : [];
  return build.call(build.reference(output.functionOf(routine)), operands, frame.originOf(site));
}

/** For the nodes whose value is always boxed. */
function boxedCode(frame: Frame, node: Expression): ir.Expression {
  switch (node.kind) {
    case 'operation':
      return runtime(
        node.name,
        frame.allBoxed(node.operands),
        node.site && frame.originOf(node.site),
      );
    case 'temporary':
      return build.reference(frame.temporaries.get(node.temporary)!);
    case 'literal':
      return literalCode(frame, node);
    case 'char':
      return charCode(frame, node.code);
    case 'word':
      return wordCode(frame, node);
    case 'field':
    case 'store-field': {
      const operands = [
        frame.boxed(node.container),
        fieldConstant(frame.output, wordAt(node.site)),
      ];
      if (node.kind === 'store-field') operands.push(frame.boxed(node.value));
      const name = node.kind === 'field' ? 'getField' : 'setField';
      return runtime(name, operands, frame.originOf(node.site));
    }
    case 'invoke': {
      const operands = frame.allBoxed([node.callee, ...node.operands]);
      const call = op('invoke', operands, frame.originOf(node.site));
      return node.isClosed ? call : runtime('orElse', [call, build.constant(null)]);
    }
    case 'is-set':
      return op('isSet', [frame.boxed(node.value)]);
    case 'reduction':
      return lowerReduction(frame, node);
    case 'text':
      return textCode(frame, node);
    case 'context':
      return contextCode(frame, node);
    case 'parse':
      return parseCode(frame, node);
    case 'do-file':
      return fileCode(frame, node);
    case 'js-import':
      return importCode(frame, node);
    default:
      throw new Error(`a ${node.kind} has no boxed form of its own`);
  }
}

const lowerOwn: Lower = (frame, node, want, previous) => {
  switch (node.kind) {
    case 'constant':
      return lowerConstant(node.value, want);
    case 'double':
      return lowerDouble(frame, node.value, want);
    case 'load':
      return lowerLoad(frame, node, want);
    case 'store':
      return lowerStore(frame, node, want);
    case 'increment':
      return lowerIncrement(frame, node, want);
    case 'native':
      return lowerNative(frame, node, want);
    case 'make':
      return lowerMake(frame, node, want);
    case 'call':
      return lowerCall(frame, node, want);
    case 'function':
      return lowerFunction(frame, node, want);
    case 'sequence':
      return lowerSequence(frame, node, want);
    case 'after': {
      const steps = node.steps.map((step) => lowerStep(frame, step));
      return build.block(steps, frame.lower(node.value, want));
    }
    case 'if':
      return build.conditional(
        frame.lower(node.test, 'test'),
        frame.lower(node.consequent, want),
        frame.lower(node.alternative, want),
      );
    case 'logical':
      return control.lowerLogical(frame, node, want);
    case 'case':
      return control.lowerCase(frame, node, want);
    case 'switch':
      return control.lowerSwitch(frame, node, want);
    case 'handler':
      return control.lowerHandler(frame, node, want);
    case 'traced':
      return control.lowerTraced(frame, node, want);
    case 'lines':
      return control.lowerLines(frame, node, want);
    case 'loop':
      return lowerLoop(frame, node, want, previous);
    case 'break':
      return lowerBreak(frame, node, previous);
    case 'return':
      return frame.returning!.leave(frame.lower(node.value, frame.returning!.want));
    default:
      return fromBoxed(boxedCode(frame, node), node.type, want);
  }
};

/** An operand that a guard may hand to the evaluator is kept in a variable. */
export const lowerExpression: Lower = (frame, node, want, previous) => {
  if (!node.isHeld) return lowerOwn(frame, node, want, previous);
  const variable = frame.temporaries.get(node)!;
  const kept = build.assign(variable, lowerOwn(frame, node, 'boxed'));
  return build.block([kept], fromBoxed(build.reference(variable), node.type, want));
};

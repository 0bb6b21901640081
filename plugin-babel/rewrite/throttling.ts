// The parts of a throttled function. An untimed call runs no helper, only a counter and branches:
//
//   var _tmSpan = _tmSite0 !== void 0 && --_tmSite0.left > _tmSite0.books.floor
//     ? void 0 : _tmBegin(_tmSite0 || (_tmSite0 = _tmThrottledSite({ … }))), _tmResult;
//   try { return _tmResult = … } catch (_tmError) { _tmMiss(_tmSpan, _tmError, _tmSite0); throw _tmError; }
//   finally { if (_tmSpan !== void 0) _tmLeave(_tmSpan, _tmResult); }
import type { Expression, Statement } from '@babel/types';
import { isClass, isFunction, t, unwrap } from '../source/ast.js';
import type { RuntimeImports } from './runtime-imports.js';

const nothing = () => t.unaryExpression('void', t.numericLiteral(0));
const isSet = (value: Expression) => t.binaryExpression('!==', value, nothing());
const dot = (object: Expression, name: string) => t.memberExpression(object, t.identifier(name));

export function countOrBegin(record: Expression, runtime: RuntimeImports): Expression {
  const begin = runtime.call('begin', runtime.lazySite(record, 'throttledSite'));
  const left = t.updateExpression('--', dot(runtime.latestSite(), 'left'), true);
  const floor = dot(dot(runtime.latestSite(), 'books'), 'floor');
  const isUntimed = t.logicalExpression(
    '&&',
    isSet(runtime.latestSite()),
    t.binaryExpression('>', left, floor),
  );
  return t.conditionalExpression(isUntimed, nothing(), begin);
}

export function keepResult(
  value: Expression = nothing(),
  awaits: boolean,
  runtime: RuntimeImports,
): Expression {
  const bare = unwrap(value);
  // It is no promise, and would take the variable's name for its own.
  if (isFunction(bare) || isClass(bare)) return value;
  const result = awaits ? runtime.onSpan('awaited', runtime.latestSite(), value) : value;
  return t.assignmentExpression('=', runtime.name('result'), result);
}

export function countError(runtime: RuntimeImports): Expression {
  return runtime.onSpan('miss', runtime.name('error'), runtime.latestSite());
}

export function leaveIfTimed(hasResult: boolean, runtime: RuntimeImports): Statement {
  const leave = runtime.onSpan('leave', ...(hasResult ? [runtime.name('result')] : []));
  return t.ifStatement(isSet(runtime.name('span')), t.expressionStatement(leave));
}

// `node --import tracemark/register app.js`: traces files as Node loads them.
import { traceCommonJs } from './register/commonjs.js';
import { isFirstTime, isHooksThread } from './register/host.js';
import { traceModules } from './register/modules.js';
import { readOptions } from './register/options.js';
import { createTracer } from './register/tracer.js';

if (!isHooksThread() && isFirstTime('register')) {
  const options = readOptions();
  const tracer = createTracer(options);
  traceCommonJs(tracer);
  traceModules(tracer, options);
}

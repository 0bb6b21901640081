export { sendToOtel, type OtelOptions } from './otel/bridge.js';
